import type { Paging } from '../../plan/planned';
import type { Expr } from './expression';

export interface Statement {
  /** The WITH clause, each query before those that read it. */
  readonly ctes: readonly NamedQuery[];
  readonly body: Query;
}

export interface NamedQuery {
  readonly name: string;
  readonly query: Query;
}

export type Query = Select | UnionAll;

export interface UnionAll {
  readonly selects: readonly Select[];
}

export interface Select {
  readonly columns: readonly Output[];
  readonly from?: Source;
  readonly joins?: readonly Join[];
  /** Joined by AND, as is `having`. */
  readonly where?: readonly Expr[];
  /** Present when it aggregates, and empty when it does so into one row. */
  readonly groupBy?: readonly Expr[];
  readonly having?: readonly Expr[];
  readonly orderBy?: readonly Ordering[];
  readonly paging?: Paging;
}

export interface Output {
  readonly name: string;
  readonly expr: Expr;
}

export type Source =
  | { readonly kind: 'table'; readonly path: readonly string[]; readonly alias: string }
  | { readonly kind: 'sql'; readonly text: string; readonly alias: string }
  | { readonly kind: 'cte'; readonly alias: string };

/** Without conditions it is a CROSS JOIN. */
export interface Join {
  /** `left` unless stated. */
  readonly kind?: 'left' | 'inner';
  readonly source: Source;
  readonly on: readonly Expr[];
}

/** NULLs come last in both directions, on every engine. */
export interface Ordering {
  readonly expr: Expr;
  /** The output column that `expr` is, if it is one. */
  readonly name?: string;
  readonly descending?: boolean;
}

export function selectsOf(query: Query): readonly Select[] {
  return 'selects' in query ? query.selects : [query];
}

/** The name of the first output that has each value. */
export function namesByValue(outputs: readonly Output[]): Map<Expr, string> {
  const names = new Map<Expr, string>();
  for (const { name, expr } of outputs) if (!names.has(expr)) names.set(expr, name);
  return names;
}
