import type { ReactNode } from 'react';
import { useMayRun } from '../../api/shell-query';
import { useVersionQuery } from '../../api/use-version-query';
import { SqlCard, useDialect } from '../../code/sql-card';
import { QuerySqlDocument } from '../../generated/operations';
import { useSettled } from '../../ui/controls/use-settled';
import { Card } from '../../ui/layout/card';
import { Properties } from '../../ui/layout/properties';
import { ServerText } from '../../ui/marks/server-text';
import { ObjectLinks } from '../../ui/objects/object-links';
import { Notice } from '../../ui/states/notice';
import { useWords } from '../../words/use-words';
import { ResultCard } from '../result/result-card';
import { queryOf, type Draft } from './draft';

/** The SQL of a draft and, for those who may run it, its rows. Only what compiles is run. */
export function QueryResult({ draft }: { draft: Draft }): ReactNode {
  const words = useWords();
  const mayRun = useMayRun();
  const typed = JSON.stringify(queryOf(draft));
  const settled = useSettled(typed, mayRun ? 400 : 120);
  const query = JSON.parse(settled) as object;
  // A relative period counts from now, so yesterday's SQL is not today's.
  const { data, error, refetch, isPlaceholderData } = useVersionQuery(
    QuerySqlDocument,
    { query, dialect: useDialect() },
    { keepsLast: true, isFleeting: true },
  );
  const result = data?.sql;
  const isPending = isPlaceholderData || settled !== typed;
  return (
    <div className="stack">
      {result?.warnings.map((warning) => (
        <Notice key={warning} tone="warn">
          <p>
            <ServerText text={warning} />
          </p>
        </Notice>
      ))}
      {mayRun && result?.sql && <ResultCard {...{ draft, query, isPending }} />}
      <SqlCard query={{ error, refetch, isPlaceholderData: isPending }} result={result} />
      {result?.sql && (
        <Card title={words.query.plan}>
          <Properties
            of={[
              [words.query.columns, result.columns.map(({ name }) => name).join(', ')],
              ...(['factTables', 'joins', 'rollups'] as const).map(
                (list) =>
                  [
                    words.fields[list],
                    result[list].length > 0 && <ObjectLinks objects={result[list]} />,
                  ] as const,
              ),
            ]}
          />
        </Card>
      )}
    </div>
  );
}
