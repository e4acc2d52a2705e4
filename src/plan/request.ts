import type { Expression } from '../formula/ast';
import type { DatePart } from '../formula/data-type';
import type { Element, Table, TablePath } from '../model/graph';
import type { Grouping, MeasureTree } from '../model/measures/measure-tree';
import type { Column } from './tree/expressions';
import type { Plan } from './tree/nodes';

/** The name, in keys and filters, of each measure's own primary date. */
export const METRIC_TIME = 'metric_time';

/** These measures by these keys under these filters: what marts and queries both come down to. */
export interface Request {
  /** False for one row per source row, which needs a single table. */
  readonly grouped: boolean;
  /** Read whether or not a measure needs them. */
  readonly tables: readonly Table[];
  readonly keys: readonly Key[];
  readonly filters: readonly RowFilter[];
  readonly measures: readonly MeasureRequest[];
  /** The filters that are ranges of a query's time dimensions. */
  readonly ranges?: ReadonlySet<Expression>;
  /** The ways that its joins take. Of two to one table, the first counts. */
  readonly paths?: readonly TablePath[];
  /** Of two tables that could equally be the root of its joins, the one that is. Default: the measure's. */
  readonly root?: Table;
  /** With no keys there is one row even for an empty table, unless this is set. */
  readonly needsRows?: boolean;
  /** Combinations of the keys that are in the result, whether or not anything has rows there. */
  readonly groups?: Plan;
  /** Adds the periods in which nothing has rows. */
  readonly fillsGaps?: boolean;
  /**
   * For a total row, the keys of the rows above it. Its shifts and windows follow the same dates as
   * theirs, and a measure that is left without the periods it needs is NULL.
   */
  readonly totalOf?: readonly Key[];
}

export interface Key extends Grouping {
  /** Holds its value in every node that is grouped by it. */
  readonly column: Column;
  readonly part?: DatePart;
}

export interface RowFilter {
  readonly condition: Expression;
  /** Whether it applies in a table. Default: in all. */
  readonly appliesIn?: (table: Table) => boolean;
}

export interface MeasureRequest {
  /** Holds its value in the result. */
  readonly column: Column;
  /** What a refusal names. */
  readonly element: Element;
  readonly tree: MeasureTree;
  /** Some of the request's keys, when it is aggregated by those alone and repeated on each row. */
  readonly groupBy?: readonly Key[];
}
