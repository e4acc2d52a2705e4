import type { Aggregate as AggregateCall, Expression } from '../../formula/ast';
import type { Grain } from '../../formula/data-type';
import type { DataMart, Relationship, Table } from '../../model/graph';
import type { ResolvedCalendar } from '../calendar';
import type { SqlPart } from '../../sqltext/scan-sql';
import type { Column, Computed } from './expressions';

/** A logical plan: what rows to compute, with nothing of any engine in it. A node may have several parents. */
export type Plan =
  | Scan
  | Filter
  | Project
  | Join
  | Distinct
  | Aggregate
  | Window
  | Periods
  | Merge
  | Union
  | Sort
  | Limit;

/** The rows of one table of the model. */
export interface Scan {
  readonly kind: 'scan';
  readonly table: Table;
  /** What the table is called here, which shows the role that led to it. */
  readonly name: string;
  readonly columns: readonly ScanColumn[];
  /** The table's own `sql`, where that has the actor's attributes in it. */
  readonly sql?: readonly ScanPart[];
  /** What its rows are later filtered by, as formulas over fields, for the model's own SQL to apply early. */
  readonly filters?: readonly Expression[];
  /** Set where a mart's table is read in the table's place. The columns are then named by heading. */
  readonly rollup?: StoredMart;
}

export interface StoredMart {
  readonly mart: DataMart;
  /** What gave the table its rows. */
  readonly planned: {
    readonly root: Plan;
    readonly columns: readonly { readonly column: Column }[];
    readonly calendar: ResolvedCalendar;
  };
}

export interface ScanColumn {
  readonly column: Column;
  /** A warehouse's column, or the model's own SQL. A measure's SQL can only be an Aggregate's value. */
  readonly source:
    | { readonly kind: 'column'; readonly column: string }
    | { readonly kind: 'sql'; readonly parts: readonly ScanPart[] };
}

/** A `value` is a literal, which the printer quotes. */
export type ScanPart = SqlPart | { readonly kind: 'value'; readonly value: Expression };

export interface Filter {
  readonly kind: 'filter';
  readonly input: Plan;
  readonly conditions: readonly Expression[];
}

/** Adds columns, each of which may use those before it. Without an input it is a single row. */
export interface Project {
  readonly kind: 'project';
  readonly input?: Plan;
  readonly columns: readonly Computed[];
  readonly name?: string;
}

/** With neither keys nor conditions, every row is paired with every other. */
export interface Join {
  readonly kind: 'join';
  readonly type: 'left' | 'inner';
  readonly left: Plan;
  readonly right: Plan;
  readonly keys: readonly JoinKey[];
  readonly conditions: readonly Expression[];
  readonly relationship?: Relationship;
}

export interface JoinKey {
  readonly left: Expression;
  readonly right: Expression;
  /** True between groups, where NULL is a value like any other. */
  readonly nullsMatch: boolean;
}

export interface Distinct {
  readonly kind: 'distinct';
  readonly name: string;
  readonly input: Plan;
  readonly keys: readonly Computed[];
}

export interface Aggregate {
  readonly kind: 'aggregate';
  readonly name: string;
  readonly input: Plan;
  readonly keys: readonly Computed[];
  /** Each is one aggregate call, or a Scan's column that holds a measure's SQL. */
  readonly values: readonly Computed[];
  /** Whether, with no keys, there is a row even when the input has none. */
  readonly keepsEmpty: boolean;
}

/** Adds columns that are worked out from other rows. */
export interface Window {
  readonly kind: 'window';
  readonly input: Plan;
  readonly columns: readonly WindowColumn[];
}

export interface WindowColumn {
  readonly column: Column;
  /** An aggregate over the partition, or the rank in it. */
  readonly value: AggregateCall | { readonly kind: 'rank'; readonly order: readonly Order[] };
  readonly partition: readonly Expression[];
}

/** The starts of `count` consecutive periods, for each row of the input if there is one. */
export interface Periods {
  readonly kind: 'periods';
  readonly input?: Plan;
  readonly start: Column;
  readonly first: Expression;
  readonly step: { readonly count: number; readonly unit: Grain };
  readonly count: number;
  /** Where the data says how many are needed: the most units that a start may lie after the first. */
  readonly reach?: Expression;
}

/** One row for each combination of the keys in any input. Each value comes from one input. */
export interface Merge {
  readonly kind: 'merge';
  readonly inputs: readonly Plan[];
  readonly keys: readonly Column[];
  readonly values: readonly Column[];
  readonly keepsEmpty: boolean;
}

/** The inputs' rows, one under another. A column that an input lacks is NULL there. */
export interface Union {
  readonly kind: 'union';
  readonly name: string;
  readonly inputs: readonly Plan[];
  readonly columns: readonly Column[];
}

/** NULLs come last in both directions. */
export interface Sort {
  readonly kind: 'sort';
  readonly input: Plan;
  readonly order: readonly Order[];
}

export interface Order {
  readonly by: Expression;
  readonly descending?: boolean;
}

export interface Limit {
  readonly kind: 'limit';
  readonly input: Plan;
  readonly limit?: number;
  readonly offset?: number;
}

export function filtered(input: Plan, conditions: readonly Expression[]): Plan {
  return conditions.length === 0 ? input : { kind: 'filter', input, conditions };
}

export function projected(input: Plan, columns: readonly Computed[]): Plan {
  if (columns.length === 0) return input;
  return { kind: 'project', input, columns };
}

export function sorted(input: Plan, order: readonly Order[]): Plan {
  return order.length === 0 ? input : { kind: 'sort', input, order };
}

/** Every pair of rows that meets the conditions. */
export function paired(left: Plan, right: Plan, conditions: readonly Expression[] = []): Join {
  return { kind: 'join', type: 'inner', left, right, keys: [], conditions };
}
