import { tick } from '../../formula/time-limit';
import type { Dimension } from '../../model/graph';
import { operandsOf, type Interval, type MeasureTree } from '../../model/measures/measure-tree';
import { remembered } from '../../model/remembered';
import type { DatedTable } from '../rows/dated-table';

/** Rows that a measure reads. */
export interface Source extends DatedTable {
  /** The shifts on the way to them, the outermost first. */
  readonly shifts: readonly Interval[];
}

/** Sources only decide which periods there are, and stacked shifts could have exponentially many. */
const MOST_SOURCES = 1000;

export const sourcesOf = remembered((node: MeasureTree): readonly Source[] =>
  distinctSources(findSources(node)),
);

export function distinctSources(sources: readonly Source[]): Source[] {
  tick(sources.length);
  const identity = ({ table, date, shifts }: Source): string =>
    `${table.kind} ${table.id} ${date?.id ?? ''} ${shifts.map(({ count, unit }) => `${count} ${unit}`).join()}`;
  return [...new Map(sources.map((source) => [identity(source), source])).values()].slice(
    0,
    MOST_SOURCES,
  );
}

function findSources(node: MeasureTree): readonly Source[] {
  if (node.kind === 'aggregate') return [{ table: node.table, shifts: [] }];
  const below = operandsOf(node).flatMap(sourcesOf);
  const change = node.kind === 'inContext' ? node.change : undefined;
  if (change?.kind === 'attribute') return sourcesOf(change.base);
  if (change?.kind === 'date') return withDate(below, change.date);
  return change?.kind === 'shift'
    ? below.map((source) => ({ ...source, shifts: [change.by, ...source.shifts] }))
    : below;
}

/** The sources as a measure above them reads them, if that one names a date. */
export function withDate(
  sources: readonly Source[],
  date: Dimension | undefined,
): readonly Source[] {
  return date ? sources.map((source) => ({ ...source, date })) : sources;
}
