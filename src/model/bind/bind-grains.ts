import { DateTime } from 'luxon';
import { GRAINS, isTemporal } from '../../formula/data-type';
import type { ModelDefinition } from '../definition';
import { mixesMonths } from '../grains';
import type { ColumnGrain, CustomGrain, Dimension, IntervalGrain, TimeSpine } from '../graph';
import { mentionFirst } from '../kinds';
import { nameKey } from '../name-index';
import type {
  ColumnGrainDefinition,
  GrainDefinition,
  IntervalGrainDefinition,
} from '../schema/time';
import type { Elements } from './elements/bind-elements';
import { mutable } from './mutable';
import { placeOf, type Place, type Reporter } from './reporter';

interface Context {
  readonly elements: Elements;
  readonly report: Reporter;
  readonly place: Place;
}

/** Gives each dimension its own grains, and returns the calendar's. */
export function bindGrains(
  { version }: ModelDefinition,
  elements: Elements,
  report: Reporter,
): CustomGrain[] {
  for (const dimension of elements.dimensions.all) {
    const { grains, invalidReason } = dimension.definition;
    if (grains === undefined || grains.length === 0 || invalidReason !== undefined) continue;
    const place = placeOf(dimension, 'grains');
    if (!mayBeDate(dimension))
      report.error(place, 'Only a date has grains.', 'Make its type date or datetime.');
    mutable(dimension).grains = bindList(grains, { elements, report, place });
  }
  const node = { kind: 'version', name: version.name } as const;
  const place = { node, origin: version.origin, key: 'calendar' };
  return bindList(version.calendar?.grains ?? [], { elements, report, place });
}

export function bindSpines(
  { version }: ModelDefinition,
  { dimensions }: Elements,
  report: Reporter,
): TimeSpine[] {
  const place = {
    node: { kind: 'version', name: version.name } as const,
    origin: version.origin,
    key: 'calendar',
  };
  const spines = (version.calendar?.spines ?? []).flatMap((name): TimeSpine[] => {
    const date = report.find(dimensions, 'dimension', name, place);
    const table = date?.bindings[0]?.table;
    if (date && table && mayBeDate(date))
      return [{ table, date, grain: date.definition.granularity ?? 'day' }];
    if (date)
      report.error(
        place,
        `${mentionFirst(date)} is no date of a table, so it cannot be a time spine.`,
        'Name the date column of a calendar table.',
      );
    return [];
  });
  return spines.sort((a, b) => GRAINS.indexOf(a.grain) - GRAINS.indexOf(b.grain));
}

function bindList(grains: readonly GrainDefinition[], context: Context): CustomGrain[] {
  const { report, place } = context;
  const names = new Set<string>();
  return grains.flatMap((grain) => {
    // A query writes a grain after a dot or two underscores.
    if (!/^[\p{L}\p{N}_]+$/u.test(grain.name) || grain.name.includes('__')) {
      report.error(
        place,
        `"${grain.name}" cannot be the name of a grain.`,
        'Use letters, digits and single underscores.',
      );
    }
    if (names.has(nameKey(grain.name)))
      report.error(place, `It has two grains named "${grain.name}".`, 'Rename one of the two.');
    names.add(nameKey(grain.name));
    return ('every' in grain ? bindInterval(grain, context) : bindColumn(grain, context)) ?? [];
  });
}

function bindInterval(
  { name, every, startsAt }: IntervalGrainDefinition,
  { report, place }: Context,
): IntervalGrain | undefined {
  if (!every.some(({ count }) => count > 0)) {
    report.error(place, `The grain "${name}" has no length.`, 'Write, say, "every: 2 weeks".');
    return undefined;
  }
  if (startsAt !== undefined && !(/^\d{4}/.test(startsAt) && DateTime.fromISO(startsAt).isValid)) {
    report.error(
      place,
      `The origin "${startsAt}" of the grain "${name}" is not a date.`,
      'Write it as in 2024-04-01 or 2024-04-01T06:00:00.',
    );
    return undefined;
  }
  if (mixesMonths(every))
    report.warning(
      place,
      `The grain "${name}" mixes months with shorter units, so its periods have no one length and no query can use it.`,
      'Use a calendar table.',
    );
  return { name, every, origin: startsAt };
}

function bindColumn(
  grain: ColumnGrainDefinition,
  { elements, report, place }: Context,
): ColumnGrain | undefined {
  const date = report.find(elements.dimensions, 'dimension', grain.date, place);
  const value = report.find(elements.dimensions, 'dimension', grain.value, place);
  if (date === undefined || value === undefined) return undefined;
  if (!mayBeDate(date))
    report.error(place, `${mentionFirst(date)} is not a date.`, 'Name the calendar table’s date.');
  const table = date.bindings.find(
    (one) => one.table && value.bindings.some((other) => other.table === one.table),
  )?.table;
  if (table) return { name: grain.name, table, date, value };
  report.error(
    place,
    `The grain "${grain.name}" needs "${date.name}" and "${value.name}" in one table.`,
    'Bind both in the calendar table.',
  );
  return undefined;
}

function mayBeDate({ dataType }: Dimension): boolean {
  return dataType === 'unknown' || isTemporal(dataType);
}
