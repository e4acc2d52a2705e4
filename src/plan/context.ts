import type { Calculation } from '../formula/ast';
import { formulaLimits, maxExpandedDepth } from '../formula/limits';
import { tick } from '../formula/time-limit';
import type { Element, Table, VersionGraph } from '../model/graph';
import type { Grouping } from '../model/measures/measure-tree';
import type { ResolvedCalendar } from './calendar';
import { refuse } from './refusal';
import type { Request } from './request';
import type { Column } from './tree/expressions';
import type { Plan } from './tree/nodes';
import type { Calendar } from '../model/definition';
import type { GivenParameters, ParameterValues } from './parameters';

/** What all the parts of one plan are made for. */
export interface PlanContext {
  readonly graph: VersionGraph;
  readonly calendar: ResolvedCalendar;
  readonly budget: Budget;
  readonly parameters: ParameterValues;
  /** Plans the measure of a FIXED that `owner` uses in `table`, by the dimensions that it lists and then by the keys of `around`. */
  planFixed(
    fixed: Calculation,
    owner: Element | undefined,
    table: Table,
    around: Pick<Request, 'keys' | 'filters'>,
  ): FixedValues;
}

/** A FIXED whose measure is grouped by other dimensions than those that it is matched to on each row. */
export interface FixedAcross extends Calculation {
  readonly groupings?: readonly Grouping[];
}

export interface FixedValues {
  readonly plan: Plan;
  readonly keys: readonly Column[];
  readonly value: Column;
}

/** What a caller may say of a plan besides what it is for. */
export interface PlanOptions {
  /** Overrides the version's calendar. */
  readonly calendar?: Calendar;
  readonly parameters?: GivenParameters;
  /** The time from which relative ranges count when the calendar has no anchor. */
  readonly now?: Date;
  /** Lets a query name private elements. */
  readonly unrestricted?: boolean;
}

/** Holds the expansion of references to the limits on size and depth. */
export class Budget {
  #nodes = 0;
  #depth = 0;

  get isSpent(): boolean {
    return this.#nodes > formulaLimits.maxExpandedNodes;
  }

  /** Runs one step of an expansion. */
  descend<T>(step: () => T): T {
    tick();
    checkExpandedSize(++this.#nodes);
    const limit = maxExpandedDepth();
    if (this.#depth >= limit)
      refuse(`With its references expanded, it nests deeper than the limit of ${limit} levels.`);
    this.#depth++;
    try {
      return step();
    } finally {
      this.#depth--;
    }
  }
}

export function checkExpandedSize(nodes: number): void {
  const limit = formulaLimits.maxExpandedNodes;
  if (nodes > limit)
    refuse(`With its references expanded, it is larger than the limit of ${limit} nodes.`);
}
