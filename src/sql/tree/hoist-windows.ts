import { tick } from '../../formula/time-limit';
import { column, contains, isCallOf, rewrite, type Expr } from './expression';
import { namesByValue, type Output, type Select } from './statement';

export interface Stager {
  /** Adds a query to the WITH clause and returns its name. */
  define(select: Select): string;
  columnName(wanted: string): string;
}

/**
 * SQL computes window functions after aggregates, so none may stand inside one. Where the planner
 * has put one there, the rows and the innermost windows move into a query of their own, which
 * the aggregates then read. This is how "the last date of each group" costs a single scan.
 * Subqueries move the same way: SQL Server takes none in an aggregate or a GROUP BY.
 */
export function hoistWindows(select: Select, stager: Stager): Select {
  const { columns, groupBy = [], having = [], orderBy = [], paging, from, joins, where } = select;
  const roots = [...[...columns, ...orderBy].map(({ expr }) => expr), ...groupBy, ...having];
  const keys = new Set(groupBy);
  const buried = buriedWindows(roots, keys);
  if (buried.size === 0) return select;

  const outputs = new Map<Expr | string, Output>();
  const labels = namesByValue(columns);
  const hoisted = (expr: Expr): Output | undefined => {
    if (!buried.has(expr) && !keys.has(expr) && expr.kind !== 'column') return undefined;
    const identity = expr.kind === 'column' ? JSON.stringify([expr.table, expr.name]) : expr;
    const label = labels.get(expr);
    const output = outputs.get(identity) ?? {
      name: label ?? stager.columnName(expr.kind === 'column' ? expr.name : unnamed(expr)),
      expr,
    };
    outputs.set(identity, output);
    return output;
  };
  for (const root of roots) rewrite(root, (expr) => hoisted(expr)?.expr);

  const alias = stager.define({ columns: [...outputs.values()], from, joins, where });
  const done = new Map<Expr, Expr>();
  const outer = (root: Expr): Expr =>
    rewrite(
      root,
      (expr) => {
        const output = hoisted(expr);
        return output && column(alias, output.name, expr);
      },
      done,
    );
  return hoistWindows(
    {
      columns: columns.map(({ name, expr }) => ({ name, expr: outer(expr) })),
      from: { kind: 'cte', alias },
      groupBy: select.groupBy?.map(outer),
      having: having.map(outer),
      orderBy: orderBy.map((item) => ({ ...item, expr: outer(item.expr) })),
      paging,
    },
    stager,
  );
}

function unnamed(expr: Expr): string {
  if (expr.kind === 'template' && expr.phase === 'subquery') return 'looked_up';
  if (isCallOf('MIN', expr)) return 'first_date';
  return isCallOf('MAX', expr) ? 'last_date' : 'median';
}

/** The windows and subqueries that stand inside an aggregate or a key, and hold no other. */
function buriedWindows(roots: readonly Expr[], keys: ReadonlySet<Expr>): Set<Expr> {
  const isWindow = (expr: Expr): boolean =>
    expr.kind === 'template' && (expr.phase === 'window' || expr.phase === 'subquery');
  const found = new Set<Expr>();
  const [seenOutside, seenInside] = [new Set<Expr>(), new Set<Expr>()];
  const visit = (expr: Expr, inside: boolean): void => {
    const seen = inside ? seenInside : seenOutside;
    tick();
    if ((expr.kind !== 'template' && expr.args.length === 0) || seen.has(expr)) return;
    seen.add(expr);
    if (inside && isWindow(expr) && !expr.args.some((argument) => contains(argument, isWindow)))
      found.add(expr);
    else
      for (const argument of expr.args)
        visit(argument, inside || (expr.kind === 'template' && expr.phase === 'aggregate'));
  };
  for (const root of roots) visit(root, keys.has(root));
  return found;
}
