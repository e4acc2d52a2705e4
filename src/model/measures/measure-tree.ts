import type { Aggregate, Calculation, Expression } from '../../formula/ast';
import type { Grain } from '../../formula/data-type';
import { tick } from '../../formula/time-limit';
import type { SqlPart } from '../../sqltext/scan-sql';
import type { Dimension, DimensionMatch, Element, FactTable, Field, Measure } from '../graph';
import { remembered } from '../remembered';
import { PERIOD_VALUES, type Duration, type TimeWindow } from '../schema/time';

/** What a measure means, with every reference followed. A measure that is named twice is one node. */
export type MeasureTree =
  AggregateRows | Calculate | InContext | Reaggregate | Rank | GroupValue | Unresolved;

interface Node<Kind extends string> {
  readonly kind: Kind;
  /** The element whose formula or setting says so. */
  readonly owner: Element;
}

/** One aggregate over the rows of one table. */
export interface AggregateRows extends Node<'aggregate'> {
  readonly table: FactTable;
  readonly source: Aggregate | { readonly kind: 'sql'; readonly parts: readonly SqlPart[] };
}

/** Operators and scalar functions on the results of other nodes. */
export interface Calculate extends Node<'calculate'> {
  readonly expression: Expression;
  /** What each reference, aggregate and calculation of `expression` stands for. */
  readonly terms: ReadonlyMap<Expression, MeasureTree>;
  /** The table that it is bound in, if any. */
  readonly table?: FactTable;
  /** Set when it only combines plain aggregates of one table, and so is NULL where that has no rows. */
  readonly within?: FactTable;
  /** It is NULL where none of its terms has rows. */
  readonly sparse?: boolean;
}

/** Its operand, with another grouping, filter or date. */
export interface InContext extends Node<'inContext'> {
  readonly change: ContextChange;
  /** Set for a calculation whose arguments may be parameters, which only a query fills in. */
  readonly written?: Calculation;
  readonly operand: MeasureTree;
}

export type ContextChange =
  /** Only the rows that meet the condition count. */
  | { readonly kind: 'filter'; readonly condition: Expression }
  /** What `metric_time` means. The outermost one holds. */
  | { readonly kind: 'date'; readonly date: Dimension }
  | { readonly kind: 'pick'; readonly rule: NonNullable<Measure['semiAdditive']> }
  | { readonly kind: 'window'; readonly window: WindowSpan }
  /** Each date of the time spine has the rows of an earlier date, or of a window that ends with it. */
  | {
      readonly kind: 'offset';
      readonly back?: Interval;
      readonly startOf?: Grain;
      readonly withinRange?: boolean;
    }
  | {
      readonly kind: 'spineWindow';
      readonly window: WindowSpan;
      readonly periodValue: (typeof PERIOD_VALUES)[number];
    }
  /** Each period of the time spine is a row. */
  | { readonly kind: 'fill' }
  /** Each row counts under the dimensions of the latest row of `base` that it matches and follows. */
  | {
      readonly kind: 'attribute';
      readonly base: MeasureTree;
      readonly match: readonly DimensionMatch[];
      readonly within?: Duration;
    }
  | { readonly kind: 'shift'; readonly by: Interval }
  /** Each row counts as if its date were later. `by` is a length of time, or one of a calendar's moves. */
  | { readonly kind: 'move'; readonly by: string; readonly date?: Grouping }
  | ({ readonly kind: 'exclude' } & Listed)
  | FilterChange;

/** Some dimensions or, with `except`, all the others. */
export interface Listed {
  readonly dimensions: readonly Grouping[];
  readonly except?: boolean;
}

/** Drops the query's filters on some dimensions. */
export interface FilterChange extends Listed {
  readonly kind: 'unfilter';
  /** A condition that then counts as one of the query's own. */
  readonly adds?: Expression;
  /** Whether it undoes the changes around it. */
  readonly resets?: boolean;
}

/** A model file's window, in which a formula may also name the model's own grains. */
export type WindowSpan =
  | { readonly kind: 'running' }
  | { readonly kind: 'toDate'; readonly grain: string }
  /** `range` reaches back to the start of the query's date range. */
  | {
      readonly kind: 'between';
      readonly trailing: Interval | 'unbounded' | 'range';
      readonly leading: Interval | 'unbounded';
      readonly offset: 'start' | 'end';
    }
  | (Omit<Extract<TimeWindow, { kind: 'rolling' }>, 'trailing' | 'leading'> & {
      readonly trailing?: Interval;
      readonly leading?: Interval;
    });

/** `unit` names a grain. */
export interface Interval {
  readonly count: number;
  readonly unit: string;
}

/** Something that rows are grouped by. */
export interface Grouping {
  /** Absent for `metric_time`. */
  readonly field?: Field;
  readonly role?: string;
  readonly grain?: string;
}

/** Its operand for each value of more dimensions, aggregated again. */
export interface Reaggregate extends Node<'reaggregate'> {
  readonly aggregate: Pick<Aggregate, 'name' | 'fraction'>;
  /** Only the value for the first or last value of the last dimension is aggregated. */
  readonly pick?: 'first' | 'last';
  readonly dimensions: readonly Grouping[];
  readonly operand: MeasureTree;
}

/** The place of its operand among the rows that share the dimensions, largest first. */
export interface Rank extends Node<'rank'>, Listed {
  /** Where it is given, all of the operand's rows are ranked, and NULL is the largest value. */
  readonly order?: 'ascending' | 'descending';
  readonly operand: MeasureTree;
}

/** The value that a group has for one of its dimensions. */
export interface GroupValue extends Node<'value'> {
  readonly dimension: Grouping;
}

/** A part that has no meaning here. The rest of the tree still serves lineage. */
export interface Unresolved extends Node<'unresolved'> {
  readonly message: string;
  readonly suggestion?: string;
}

export function operandsOf(node: MeasureTree): readonly MeasureTree[] {
  tick();
  if (node.kind === 'calculate') return [...node.terms.values()];
  return 'operand' in node ? [node.operand] : [];
}

/** Every node of a tree once, the root first. */
export function nodesOf(root: MeasureTree): Set<MeasureTree> {
  const nodes = new Set([root]);
  for (const node of nodes) for (const operand of operandsOf(node)) nodes.add(operand);
  return nodes;
}

/** How many nodes a tree has when a measure that is named twice counts twice. */
export const expandedSize = remembered((node: MeasureTree): number =>
  operandsOf(node).reduce((sum, operand) => sum + expandedSize(operand), 1),
);
