import type { ReactNode } from 'react';
import { Link } from '../../navigation/link';
import { addressIn, useScope } from '../../navigation/scope';
import { setParameters, useParameters } from '../../navigation/use-parameters';
import { EmptyState } from '../../ui/states/empty-state';
import { Notice } from '../../ui/states/notice';
import { Page } from '../../ui/layout/page';
import { explainError } from '../../words/explain-error';
import { useWords } from '../../words/use-words';
import { Chosen } from './chosen';
import { readDraft } from './draft';
import { FilterRows } from './filter-rows';
import { MeasurePicker } from './measure-picker';
import { MemberPicker } from './member-picker';
import { ParameterField, useParametersOf } from './parameter-fields';
import { QueryResult } from './query-result';
import { TimeFields } from './time-fields';
import { useMembers } from './use-members';

export function QueryView(): ReactNode {
  const words = useWords();
  const blank = addressIn(useScope(), 'query');
  const draft = readDraft(useParameters());
  const { measures, dimensions, filters } = draft;
  const members = useMembers(measures);
  const isStarted = measures.length > 0;
  const isTimed = (draft.grain ?? draft.period) !== undefined;
  const used = [
    ...dimensions,
    ...filters.map(([member]) => member),
    ...(isTimed && draft.date ? [draft.date] : []),
  ].flatMap((name) => members.named(name)?.input ?? []);
  const parameters = useParametersOf([...measures, ...used.map(({ name }) => name)]);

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
            <MeasurePicker
              chosen={measures}
              dimensions={used}
              isDated={isTimed && draft.date === undefined}
            />
          </fieldset>
          {parameters.length > 0 && (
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
              isUnfit={(name) => members.all !== undefined && !members.named(name)}
            />
            <MemberPicker
              label={words.query.addDimension}
              members={members}
              except={dimensions}
              disabled={!isStarted}
              onPick={({ name }) => setParameters({ dimension: [...dimensions, name] })}
            />
            {members.error ? (
              <Notice tone="bad">{explainError(members.error, words)}</Notice>
            ) : (
              <p className="faint">{words.query.compatibleOnly}</p>
            )}
          </fieldset>
          <fieldset disabled={!isStarted}>
            <legend>{words.query.time}</legend>
            <TimeFields draft={draft} members={members} />
          </fieldset>
          <fieldset disabled={!isStarted}>
            <legend>{words.query.filters}</legend>
            <FilterRows filters={filters} members={members} />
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
