import { formulaLimits } from '../../formula/limits';
import { tick } from '../../formula/time-limit';
import { refuse } from '../../plan/refusal';
import type { Dialect } from '../dialects/dialect';
import { contains, isNull, NULL, sql, tableAlias, type Expr } from '../tree/expression';
import { commonTraits } from '../tree/operators';
import type { Select, UnionAll } from '../tree/statement';
import type { StatementBuilder } from './statement-builder';

/** A UNION ALL with these columns, in which what a select lacks is NULL. */
export function stack(
  names: readonly string[],
  selects: readonly Select[],
  builder: StatementBuilder,
): UnionAll {
  const given = selects.map(
    ({ columns }) => new Map(columns.map(({ name, expr }) => [name, expr])),
  );
  const columns = names.map((name) => {
    tick(selects.length);
    const values = builder.dialect.commonType(given.map((outputs) => outputs.get(name) ?? NULL));
    const firstTyped = values.findIndex((value) => !isNull(value));
    const supplier = selects[firstTyped];
    if (supplier === undefined) return values;
    let typed: Expr | undefined;
    return values.map((value, row) =>
      isNull(value) && needsType(row, firstTyped, selects[row], builder.dialect)
        ? (typed ??=
            builder.dialect.typedNull(commonTraits(values).type) ??
            nullLike(name, supplier, builder))
        : value,
    );
  });
  const filled = (select: Select, row: number): Select => {
    tick(names.length);
    return {
      ...select,
      columns: names.map((name, at) => ({ name, expr: columns[at]?.[row] ?? NULL })),
    };
  };
  return { selects: selects.map(filled) };
}

/** Each branch lists every column, so the text grows with the square of the tables. */
export function checkStackSize(columns: number, branches: number): void {
  const { maxSqlBytes } = formulaLimits;
  if (columns * branches * SHORTEST_COLUMN.length > maxSqlBytes)
    refuse(`The SQL is longer than the limit of ${maxSqlBytes} bytes (MEASUREGRAPH_MAX_SQL_SIZE).`);
}

const SHORTEST_COLUMN = '    NULL AS "x",\n';

/** Whether the engine would give a bare NULL in this branch a type of its own choosing. */
function needsType(
  row: number,
  firstTyped: number,
  select: Select | undefined,
  dialect: Dialect,
): boolean {
  if (dialect.typesUnionsPairwise) return row === 0 && firstTyped > 1;
  if (!dialect.hasStrictTypes || select === undefined) return false;
  const isWindow = (node: Expr): boolean => node.kind === 'template' && node.phase === 'window';
  return (
    select.groupBy !== undefined || select.columns.some(({ expr }) => contains(expr, isWindow))
  );
}

/** A NULL of a type that only the engine knows. */
function nullLike(name: string, select: Select, builder: StatementBuilder): Expr {
  const sample = builder.defineQuery(`type of ${name}`, select);
  return sql`(SELECT ${sample.column(name)} FROM ${tableAlias(sample.alias)} LIMIT 0)`;
}
