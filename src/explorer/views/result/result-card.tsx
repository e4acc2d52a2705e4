import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useMemo, type ReactNode } from 'react';
import { versionQuery } from '../../api/use-version-query';
import { RunQueryDocument } from '../../generated/operations';
import { useScope } from '../../navigation/scope';
import { Card } from '../../ui/layout/card';
import { Icon } from '../../ui/marks/icon';
import { EmptyState } from '../../ui/states/empty-state';
import { Loaded } from '../../ui/states/loaded';
import { Notice } from '../../ui/states/notice';
import { ServerText } from '../../ui/marks/server-text';
import { useWords } from '../../words/use-words';
import type { Draft } from '../query/draft';
import { grainOf } from '../query/member-label';
import { Charts } from './charts';
import type { Result, Row } from './result';
import { ResultTable } from './result-table';
import { writeCsv } from './write-csv';

interface Props {
  readonly draft: Draft;
  readonly query: object;
  /** The query is still being typed, or its SQL is on its way. */
  readonly isPending: boolean;
}

/** Runs a query once, and again only when asked to: each run costs the warehouse. */
export function ResultCard({ draft, query, isPending }: Props): ReactNode {
  const words = useWords();
  const running = versionQuery(useScope(), RunQueryDocument, { query });
  const { data, error, refetch, isFetching } = useQuery({
    ...running,
    // The rows stay in view while the next ones come, and are read by the draft that they answer.
    queryFn: async (context) => ({ ...(await running.queryFn(context)).run, draft }),
    enabled: !isPending,
    gcTime: 0,
    retry: false,
    structuralSharing: false,
    placeholderData: keepPreviousData,
  });
  const run = error ? undefined : data;
  const result = useMemo((): Result => {
    const { columns = [], rows, totalRow = null } = run ?? {};
    const all = (rows ?? []) as Row[];
    return totalRow === null
      ? { columns, rows: all }
      : { columns, rows: all.toSpliced(totalRow, 1), total: all[totalRow] };
  }, [run]);
  const isBusy = isPending || isFetching;
  const hasRows = result.rows.length > 0;
  const actions = (
    <>
      <button type="button" className="action" disabled={isBusy} onClick={() => void refetch()}>
        {words.result.again}
      </button>
      {hasRows && (
        <button type="button" className="action" disabled={isBusy} onClick={() => save(result)}>
          <Icon name="download" /> {words.result.csv}
        </button>
      )}
    </>
  );
  // A period that was drilled into is narrower than the range.
  const [range] = run?.draft.filters.some(([member]) => grainOf(member))
    ? []
    : (run?.dateRanges ?? []);
  const count = [
    hasRows && words.list.rows(result.rows.length),
    range && words.days(range.from, range.to),
  ]
    .filter(Boolean)
    .join(' · ');
  return (
    <Card title={words.result.title} count={count} actions={actions} isFlush>
      <Loaded query={{ data: run, error, refetch }}>
        {({ errors, truncated, draft: answered }) => (
          <div className="result" aria-busy={isBusy}>
            {errors.map(({ code, message }, index) => (
              <Notice key={index} tone="warn" title={words.errors.statements[code]}>
                <p>
                  <ServerText text={message} />
                </p>
              </Notice>
            ))}
            {truncated && <Notice tone="warn">{words.result.truncated}</Notice>}
            {errors.length === 0 && !hasRows && (
              <EmptyState icon="search" title={words.result.empty} hint={words.list.filteredHint} />
            )}
            <Charts result={result} />
            {hasRows && <ResultTable result={result} draft={answered} />}
          </div>
        )}
      </Loaded>
    </Card>
  );
}

function save(result: Result): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([writeCsv(result)], { type: 'text/csv' }));
  link.download = 'result.csv';
  link.click();
  URL.revokeObjectURL(link.href);
}
