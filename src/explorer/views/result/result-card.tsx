import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useMemo, type ReactNode } from 'react';
import { versionQuery } from '../../api/use-version-query';
import { RunQueryDocument } from '../../generated/operations';
import { useScope } from '../../navigation/scope';
import { Card } from '../../ui/layout/card';
import { EmptyState } from '../../ui/states/empty-state';
import { Icon } from '../../ui/marks/icon';
import { Loaded } from '../../ui/states/loaded';
import { Notice } from '../../ui/states/notice';
import { ServerText } from '../../ui/marks/server-text';
import { useWords } from '../../words/use-words';
import { Charts } from './charts';
import type { Result, Row } from './result';
import { ResultTable, type Ordering } from './result-table';
import { writeCsv } from './write-csv';

interface Props extends Ordering {
  readonly query: object;
  /** The query is still being typed, or its SQL is on its way. */
  readonly isPending: boolean;
}

/** Runs a query once, and again only when asked to: each run costs the warehouse. */
export function ResultCard({ query, isPending, ...ordering }: Props): ReactNode {
  const words = useWords();
  const { data, error, refetch, isFetching } = useQuery({
    ...versionQuery(useScope(), RunQueryDocument, { query }),
    enabled: !isPending,
    gcTime: 0,
    retry: false,
    placeholderData: keepPreviousData,
  });
  const run = error ? undefined : data?.run;
  const result = useMemo(
    (): Result => ({ columns: run?.columns ?? [], rows: (run?.rows ?? []) as Row[] }),
    [run],
  );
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
  const count = hasRows ? words.list.rows(result.rows.length) : undefined;
  return (
    <Card title={words.result.title} count={count} actions={actions} isFlush>
      <Loaded query={{ data: run, error, refetch }}>
        {({ errors, truncated }) => (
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
            {hasRows && <ResultTable result={result} {...ordering} />}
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
