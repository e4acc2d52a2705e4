import { GRAINS } from '../formula/data-type';
import type { CustomGrain, Field, VersionGraph } from './graph';
import { nameKey } from './name-index';
import type { Duration } from './schema/time';
import { FISCAL_GRAINS } from './vocabulary';

type Calendar = Pick<VersionGraph, 'grains'>;

/** The model's own grain of that name: the field's before the calendar's. It wins over a standard one. */
export function findCustomGrain(
  calendar: Calendar,
  field: Field | undefined,
  name: string,
): CustomGrain | undefined {
  return customGrains(calendar, field).find((grain) => nameKey(grain.name) === nameKey(name));
}

/** The name of every grain that a date can be cut to. */
export function grainNames(calendar: Calendar, field?: Field): string[] {
  const custom = customGrains(calendar, field).map(({ name }) => name);
  return [...new Set([...GRAINS, ...FISCAL_GRAINS, ...custom])];
}

/** Whether a length such as `1 month 15 days` gives periods of no one length, which SQL is not written for. */
export function mixesMonths(every: readonly Duration[]): boolean {
  const isMonths = ({ unit }: Duration): boolean => GRAINS.indexOf(unit) >= GRAINS.indexOf('month');
  return every.some(isMonths) && !every.every(isMonths);
}

const known = new WeakMap<object, readonly string[]>();

/** The name of every grain that some date of the model can be cut to. */
export function allGrainNames(graph: VersionGraph): readonly string[] {
  const { dimensions } = graph;
  const names = known.get(dimensions) ?? [
    ...new Set(
      [undefined, ...dimensions.all.filter(({ grains }) => grains)].flatMap((field) =>
        grainNames(graph, field),
      ),
    ),
  ];
  known.set(dimensions, names);
  return names;
}

function customGrains({ grains }: Calendar, field?: Field): readonly CustomGrain[] {
  return field?.kind === 'dimension' && field.grains ? [...field.grains, ...grains] : grains;
}
