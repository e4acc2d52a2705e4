import type { ReactNode } from 'react';
import { Link } from '../../navigation/link';
import { addressIn, useScope } from '../../navigation/scope';
import { oneOf, setParameters, useParameters } from '../../navigation/use-parameters';
import { Page } from '../../ui/layout/page';
import { EmptyState } from '../../ui/states/empty-state';
import { Notice } from '../../ui/states/notice';
import { explainError } from '../../words/explain-error';
import { useWords } from '../../words/use-words';
import { Chosen } from './chosen';
import { readDraft, type Draft } from './draft';
import { FilterRows } from './filter-rows';
import { MeasurePicker } from './measure-picker';
import { MemberPicker } from './member-picker';
import { ParameterField, useParametersOf } from './parameter-fields';
import { QueryResult } from './query-result';
import { TimeFields } from './time-fields';
import { useMembers } from './use-members';
import { useOffers } from './use-offers';

export function QueryView(): ReactNode {
  const words = useWords();
  const blank = addressIn(useScope(), 'query');
  const written = readDraft(useParameters());
  const parameters = useParametersOf(written);
  const draft = {
    ...written,
    parameters: parameters ? valuesFor(parameters, written) : written.parameters,
  };
  const { measures, dimensions } = draft;
  const members = useMembers(measures);
  const isStarted = measures.length + dimensions.length > 0;
  return (
    <Page
      title={words.views.query}
      lead={words.leads.query}
      actions={
        isStarted && (
          <Link className="action" href={blank}>
            {words.query.clear}
          </Link>
        )
      }
    >
      <div className="split split-left">
        <div className="card builder">
          <fieldset>
            <legend>{words.views.measures}</legend>
            <Chosen kind="MEASURE" parameter="measure" names={measures} />
            <MeasurePicker draft={draft} members={members} />
          </fieldset>
          {parameters !== undefined && parameters.length > 0 && (
            <fieldset>
              <legend>{words.query.parameters}</legend>
              {parameters.map((parameter) => (
                <ParameterField
                  key={parameter.name}
                  parameter={parameter}
                  given={draft.parameters}
                />
              ))}
            </fieldset>
          )}
          <fieldset>
            <legend>{words.views.dimensions}</legend>
            <Chosen
              kind="DIMENSION"
              parameter="dimension"
              names={dimensions}
              isUnfit={(name) =>
                measures.length > 0 && members.all !== undefined && !members.named(name)
              }
            />
            <MemberPicker
              label={words.query.addDimension}
              members={members}
              except={dimensions}
              draftOf={({ name }) => ({ ...draft, dimensions: [...dimensions, name] })}
              onPick={({ name }) => setParameters({ dimension: [...dimensions, name] })}
            />
            {members.error ? (
              <Notice tone="bad">{explainError(members.error, words)}</Notice>
            ) : (
              <p className="faint">{words.query.compatibleOnly}</p>
            )}
          </fieldset>
          <fieldset disabled={measures.length === 0}>
            <legend>{words.query.time}</legend>
            <TimeFields draft={draft} members={members} />
          </fieldset>
          <fieldset disabled={!isStarted}>
            <legend>{words.query.filters}</legend>
            <FilterRows draft={draft} members={members} />
          </fieldset>
          <fieldset disabled={!isStarted}>
            <legend>{words.result.rows}</legend>
            <TotalField draft={draft} />
            <label className="inline-label">
              <span className="line-main">{words.query.limit}</span>
              <input
                className="control control-short"
                inputMode="numeric"
                maxLength={9}
                value={draft.limit}
                onChange={({ target }) =>
                  setParameters({ limit: target.value.replace(/\D/g, '').replace(/^0+/, '') })
                }
              />
            </label>
          </fieldset>
        </div>
        {isStarted ? (
          <QueryResult draft={draft} />
        ) : (
          <div className="card">
            <EmptyState
              icon="MEASURE"
              tone="brand"
              title={words.query.start}
              hint={words.query.startHint}
            />
          </div>
        )}
      </div>
    </Page>
  );
}

/** A value that is left in the address from an earlier query has no input, so it must not count. */
function valuesFor(
  needed: readonly { name: string }[],
  { parameters }: Draft,
): Draft['parameters'] {
  const names = needed.map(({ name }) => name);
  return new Map([...parameters].filter(([name]) => oneOf(names, name)));
}

function TotalField({ draft }: { draft: Draft }): ReactNode {
  const isGrouped =
    draft.measures.length > 0 && (draft.dimensions.length > 0 || draft.grain !== undefined);
  const { refused } = useOffers(isGrouped ? ['total'] : [], () => [{ ...draft, hasTotal: true }]);
  return (
    <label className="tick">
      <input
        type="checkbox"
        checked={draft.hasTotal}
        disabled={!draft.hasTotal && (!isGrouped || refused.length > 0)}
        onChange={({ target }) => setParameters({ total: target.checked ? 'true' : undefined })}
      />
      {useWords().query.total}
    </label>
  );
}
