import type { ReactNode } from 'react';
import { useVersionPages } from '../../api/use-version-pages';
import { useVersionQuery } from '../../api/use-version-query';
import { DiffDocument, DiffSummaryDocument } from '../../generated/operations';
import { earlierVersion } from '../../navigation/earlier-version';
import { useScope } from '../../navigation/scope';
import { oneOf, setParameters, useParameters } from '../../navigation/use-parameters';
import { EmptyState } from '../../ui/states/empty-state';
import { IconButton } from '../../ui/controls/icon-button';
import { Loaded } from '../../ui/states/loaded';
import { Page } from '../../ui/layout/page';
import { Segmented } from '../../ui/controls/segmented';
import { Select } from '../../ui/controls/select';
import { ShowMore } from '../../ui/controls/show-more';
import { useWords } from '../../words/use-words';
import { ChangeCard } from './change-card';
import { DiffVerdict } from './diff-verdict';

const GRADES = ['all', 'breaking', 'safe'] as const;

/** What changed from the version in `from` to the one in view. */
export function DiffView(): ReactNode {
  const words = useWords();
  const scope = useScope();
  const parameters = useParameters();
  const names = scope.project.versions.nodes.map(({ name }) => name);
  const to = scope.version.name;
  const from = parameters.get('from') ?? earlierVersion(scope) ?? names.find((name) => name !== to);
  const grade = oneOf(GRADES, parameters.get('show')) ?? 'all';
  const options = names.map((name) => [name, name] as const);
  return (
    <Page title={words.views.diff} lead={words.leads.diff}>
      {from === undefined ? (
        <EmptyState icon="diff" title={words.diff.alone} hint={words.diff.aloneHint} />
      ) : (
        <>
          <div className="toolbar">
            <label className="inline-label">
              {words.diff.from}
              <Select
                label={words.diff.from}
                value={from}
                options={options}
                onChange={(name) => setParameters({ from: name })}
              />
            </label>
            <IconButton
              icon="swap"
              label={words.diff.swap}
              onClick={() => setParameters({ from: to, version: from })}
            />
            <label className="inline-label line-main">
              {words.diff.to}
              <Select
                label={words.diff.to}
                value={to}
                options={options}
                onChange={(version) => setParameters({ from, version })}
              />
            </label>
            <Segmented
              label={words.diff.show}
              value={grade}
              options={GRADES.map((each) => [each, words.diff.grades[each]])}
              onChange={(show) => setParameters({ show: show === 'all' ? undefined : show })}
            />
          </div>
          <Changes against={from} breaking={grade === 'all' ? null : grade === 'breaking'} />
        </>
      )}
    </Page>
  );
}

function Changes({ against, breaking }: { against: string; breaking: boolean | null }): ReactNode {
  const words = useWords().diff;
  const totals = useVersionQuery(DiffSummaryDocument, { against }).data?.diff;
  const pages = useVersionPages(DiffDocument, { against, breaking, first: 25 });
  return (
    <>
      {totals && <DiffVerdict {...totals} />}
      <Loaded query={pages}>
        {({ nodes }) =>
          nodes.length === 0 ? (
            <EmptyState icon="diff" title={breaking === null ? words.same : words.noneOfThese} />
          ) : (
            <ul className="stack stack-close">
              {nodes.map((change, index) => (
                <ChangeCard
                  key={`${against} ${String(breaking)} ${index}`}
                  change={change}
                  at={{ against, breaking, place: index }}
                />
              ))}
            </ul>
          )
        }
      </Loaded>
      <ShowMore pages={pages} />
    </>
  );
}
