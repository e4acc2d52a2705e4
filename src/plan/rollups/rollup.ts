import type { Expression } from '../../formula/ast';
import { GRAINS, type Grain } from '../../formula/data-type';
import { untimed } from '../../formula/time-limit';
import type { DataMart, VersionGraph } from '../../model/graph';
import { wholeOf } from '../../model/policies/access';
import { planMart } from '../mart/plan-mart';
import type { Planned } from '../planned';
import { attempt } from '../refusal';
import type { Column } from '../tree/expressions';
import type { Aggregate, Plan } from '../tree/nodes';
import { Meanings, truncationOf, type TableRows } from './meanings';

/** What is known of a rollup's table. */
export interface RollupState {
  /** Why it cannot be read, as a clause: `its table is not in the warehouse`. */
  readonly problem?: string;
  readonly rows?: number;
}

/** A mart's table, by the meanings of what it holds. */
export interface Rollup {
  readonly mart: DataMart;
  readonly planned: Planned;
  /** The node that makes its rows. */
  readonly grouping: Aggregate;
  readonly rows: TableRows;
  /** What its filters mean, and how to name each. */
  readonly filters: ReadonlyMap<string, Expression>;
  readonly keys: ReadonlyMap<string, Column>;
  readonly values: ReadonlyMap<string, Column>;
  readonly periods: readonly StoredPeriod[];
  /** Its size for want of a count: finer periods and more keys make more rows. */
  readonly estimatedRows: number;
}

/** A key that holds the period of a date. */
export interface StoredPeriod {
  readonly column: Column;
  readonly grain: Grain;
  readonly date: Expression;
  /** Of the date itself, which the table does not hold. */
  readonly meaning: string;
}

const known = new WeakMap<DataMart, Rollup | string>();

/** What a mart's table holds, or else why it can answer no query. */
export function describeRollup(given: VersionGraph, { id }: DataMart): Rollup | string {
  // The table holds every row and the true values, whatever an actor's graph has of them.
  const graph = wholeOf(given);
  const mart = graph.dataMarts.byId(id);
  if (mart === undefined) return 'it is gone';
  const described = known.get(mart) ?? untimed(() => describe(graph, mart));
  known.set(mart, described);
  return described;
}

function describe(graph: VersionGraph, mart: DataMart): Rollup | string {
  const planned = attempt(() => planMart(graph, mart));
  if ('errors' in planned) return 'it has no SQL';
  const meanings = new Meanings(planned.calendar);
  const grouping = groupingOf(planned.root, meanings);
  const rows = grouping && meanings.read(grouping.input);
  if (grouping === undefined || rows === undefined) return NOT_ONE_GROUPING;
  meanings.define([...grouping.keys, ...grouping.values]);

  const columns = planned.columns.map(({ column }) => column);
  if (!grouping.keys.every(({ column }) => columns.includes(column))) return NOT_ONE_GROUPING;
  const keys = grouping.keys.map(({ column }) => column);
  const byMeaning = <T extends Expression>(nodes: readonly T[]): Map<string, T> =>
    new Map(nodes.map((node) => [meanings.of(node), node]));
  const periods = keys.flatMap((column) => periodOf(column, column, meanings) ?? []);
  return {
    mart,
    planned,
    grouping,
    rows,
    filters: byMeaning(rows.conditions),
    keys: byMeaning(keys),
    values: byMeaning(columns.filter((column) => !keys.includes(column))),
    periods,
    estimatedRows: keys.reduce((size, key) => {
      const grain = periods.find(({ column }) => column === key)?.grain;
      return size * (grain ? (PERIODS_IN_FIVE_YEARS[GRAINS.indexOf(grain)] ?? 1) : VALUES_OF_A_KEY);
    }, 1),
  };
}

const NOT_ONE_GROUPING = "its rows are not one table's, grouped once";
const PERIODS_IN_FIVE_YEARS = [158e6, 2.6e6, 44_000, 1826, 261, 60, 20, 5];
const VALUES_OF_A_KEY = 20;

/** The aggregate at the bottom of nodes that only add columns to its rows. */
function groupingOf(node: Plan, meanings: Meanings): Aggregate | undefined {
  if (node.kind === 'aggregate') return node;
  if (node.kind === 'project') meanings.define(node.columns);
  if (node.kind === 'project' || node.kind === 'window')
    return node.input && groupingOf(node.input, meanings);
  const addsColumns =
    node.kind === 'join' && node.type === 'left' && node.keys.every((key) => key.nullsMatch);
  return addsColumns ? groupingOf(node.left, meanings) : undefined;
}

function periodOf(column: Column, value: Expression, meanings: Meanings): StoredPeriod | undefined {
  const cut = truncationOf(value);
  if (cut) return { column, ...cut, meaning: meanings.of(cut.date) };
  const inner = value.kind === 'reference' && meanings.definitionOf(value as Column);
  return inner ? periodOf(column, inner, meanings) : undefined;
}
