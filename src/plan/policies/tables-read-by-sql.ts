import { tick } from '../../formula/time-limit';
import { dialectOf } from '../../model/engines';
import type { Table, VersionGraph } from '../../model/graph';
import { nameKey } from '../../model/name-index';
import { identifierOf, sqlTokens } from '../../sqltext/sql-tokens';
import type { Scan } from '../tree/nodes';

/**
 * The datasets whose tables a scan's own SQL may read: in the query that is its source, or in a
 * subquery of an element. Any word that is such a table's name counts, so none is missed.
 */
export function tablesReadBySql(
  { table, columns }: Scan,
  graph: VersionGraph,
): { table: Table; isSource: boolean }[] {
  if (table.definition.sql === undefined && columns.every(({ source }) => source.kind !== 'sql'))
    return [];
  const expressions = columns.flatMap(({ source }) =>
    source.kind === 'sql'
      ? [source.parts.map((part) => (part.kind === 'text' ? part.text : 'x')).join('')]
      : [],
  );
  const named = (
    sql: string | undefined,
    isSource: boolean,
  ): { table: Table; isSource: boolean }[] => {
    if (sql === undefined || !/\b(from|table)\b/i.test(sql)) return [];
    const dialect = dialectOf(table);
    const tokens = sqlTokens(sql, dialect).filter(
      ({ kind }) => kind === 'word' || kind === 'quoted',
    );
    const words = new Set(
      tokens.flatMap((token) => nameKey(identifierOf(token, dialect)).split('.')),
    );
    tick(tokens.length + graph.datasets.length);
    return graph.datasets
      .filter(
        ({ physical, connection }) =>
          physical &&
          connection?.name === table.connection?.name &&
          words.has(nameKey(physical.name)),
      )
      .map((other) => ({ table: other, isSource }));
  };
  return [...named(table.definition.sql, true), ...expressions.flatMap((sql) => named(sql, false))];
}
