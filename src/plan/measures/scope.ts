import type { Expression } from '../../formula/ast';
import { printFormula } from '../../formula/print-formula';
import { tick } from '../../formula/time-limit';
import type { Dimension, Element, Measure } from '../../model/graph';
import type {
  ContextChange,
  FilterChange,
  Grouping,
  Interval,
  WindowSpan,
} from '../../model/measures/measure-tree';
import type { PlanContext } from '../context';
import type { Key, Request } from '../request';
import type { RowRule } from '../spine/row-rules';
import type { Column } from '../tree/expressions';
import type { Plan } from '../tree/nodes';

/** The grouping, filters and dates under which a part of a measure is evaluated. */
export interface Scope {
  readonly request: Request;
  readonly keys: readonly Key[];
  /** The keys that stand for a window's periods. Inside the window they can no longer be named. */
  readonly windowKeys: readonly Key[];
  /** In a total row, the keys that the rows above it would be grouped by here. */
  readonly totalOf: readonly Key[];
  /** True in ungrouped rows, until something groups them. */
  readonly isPerRow: boolean;
  /** What has changed the rows since the request, the outermost first. */
  readonly steps: readonly Step[];
  /** The filters of the measures above. */
  readonly conditions: readonly Expression[];
  /** What the settings of those measures do to the rows, the outermost first. */
  readonly rules: readonly RowRule[];
  readonly date?: Dimension;
  readonly moves?: readonly (Extract<ContextChange, { kind: 'move' }> & {
    readonly owner: Element;
  })[];
  readonly pick?: Measure['semiAdditive'];
  /** The lists of periods that the request's windows share. */
  readonly periods: Map<string, PeriodList>;
}

export type Step = TimeStep | Unfilter;

export type TimeStep = {
  readonly owner: Element;
  /** The grouping where it stands. */
  readonly keys: readonly Key[];
  readonly totalOf: readonly Key[];
} & (
  | { readonly kind: 'shift'; readonly by: Interval }
  | { readonly kind: 'window'; readonly window: WindowSpan }
);

export type Unfilter = FilterChange;

/** A plan with a row for each period. */
export interface PeriodList {
  readonly plan: Plan;
  readonly start: Column;
  /** Only for periods of no one length. */
  readonly end?: Column;
  /** No period starts before it, where a date range says so. */
  readonly earliest?: Expression;
}

export function requestScope(request: Request): Scope {
  return {
    request,
    keys: request.keys,
    windowKeys: [],
    totalOf: request.totalOf ?? [],
    isPerRow: !request.grouped,
    steps: [],
    conditions: [],
    rules: [],
    periods: new Map(),
  };
}

/** Steps with the same identity select the same rows, so their aggregates share a scan. */
export function stepsIdentity(steps: readonly Step[]): string {
  if (steps.length === 0) return '';
  tick(steps.length);
  return JSON.stringify(
    steps.map((step) =>
      step.kind === 'unfilter'
        ? [
            step.dimensions.map(({ field, role }) => [field?.name, role]),
            step.except,
            step.resets,
            step.adds && printFormula(step.adds),
          ]
        : [
            step.kind === 'shift' ? step.by : step.window,
            keysIdentity(step.keys),
            keysIdentity(step.totalOf),
            step.owner.definition.granularity,
          ],
    ),
  );
}

export function keysIdentity(keys: readonly Key[]): string {
  tick(keys.length);
  return JSON.stringify(keys.map(({ column }) => column.name));
}

/** Whether a calculation's list of dimensions has this one. A grain in the list narrows it to that grain. */
export function isListed({ field, role, grain }: Grouping, list: readonly Grouping[]): boolean {
  tick(list.length);
  const same = (a?: string, b?: string): boolean => a?.toLowerCase() === b?.toLowerCase();
  return list.some(
    (named) =>
      named.field === field &&
      same(named.role, role) &&
      (named.grain === undefined || same(named.grain, grain)),
  );
}

/** The same for scopes that have removed the same filters. */
export function unfilters({ steps }: Scope): string {
  return stepsIdentity(steps.filter(({ kind }) => kind === 'unfilter'));
}

/** The semi-additive rule in force, if it drops the groups that have no row on its date. */
export function droppingPick({ pick }: Scope, { graph }: PlanContext): Scope['pick'] {
  return graph.conventions.measureFilters === 'drop_groups' ? pick : undefined;
}
