import { DateTime } from 'luxon';
import type { Expression, ScalarCall } from '../../formula/ast';
import { GRAINS, isSubDaily, parseGrain, type Grain } from '../../formula/data-type';
import { didYouMean } from '../../formula/suggest';
import { parseTemporalLiteral } from '../../formula/temporal-literal';
import { DATE_STEPS, tick } from '../../formula/time-limit';
import { wholeNumberOf } from '../../formula/walk';
import type { Duration } from '../../model/definition';
import { findCustomGrain, grainNames } from '../../model/grains';
import type { ColumnGrain, Field, IntervalGrain, VersionGraph } from '../../model/graph';
import { refuse } from '../refusal';
import { arithmetic, call, compare, number, text } from '../tree/expressions';
import type { PlanContext } from '../context';

/** A way to cut time into periods. */
export type DateGrain = RegularGrain | ColumnGrain;

/** Periods of one length. A standard grain has no origin; a fiscal one is some months from its own. */
export interface RegularGrain extends Duration {
  readonly name: string;
  readonly origin?: DateTime;
}

/** `DATETRUNC` by a column of a calendar table. Reading it joins that table. */
export interface CalendarLookup extends ScalarCall {
  readonly grain: ColumnGrain;
}

/** A Monday, and the first day of a year. */
const DEFAULT_ORIGIN = '2001-01-01';
const MONTHS: Partial<Record<Grain, number>> = { month: 1, quarter: 3, year: 12 };
const SECONDS: Partial<Record<Grain, number>> = {
  second: 1,
  minute: 60,
  hour: 3600,
  day: 86_400,
  week: 604_800,
};

export function standardGrain(unit: Grain): RegularGrain {
  return { name: unit, count: 1, unit };
}

export function resolveGrain(
  graph: VersionGraph,
  field: Field | undefined,
  name: string,
): DateGrain {
  const custom = findCustomGrain(graph, field, name);
  if (custom) return 'table' in custom ? custom : intervalGrain(custom);
  const standard = parseGrain(name);
  if (standard) return standardGrain(standard);
  const unit = /^fiscal_(year|quarter)$/i.exec(name)?.[1]?.toLowerCase();
  if (unit === undefined) {
    const names = grainNames(graph, field);
    refuse(
      `There is no granularity "${name}".`,
      field,
      didYouMean(name, names) ?? `Use one of ${names.join(', ')}.`,
    );
  }
  const origin = DateTime.utc(2001, graph.definition.version.calendar?.fiscalYearStart ?? 1);
  return { name: `fiscal_${unit}`, count: 1, unit: unit === 'year' ? 'year' : 'quarter', origin };
}

function intervalGrain({ name, every, origin = DEFAULT_ORIGIN }: IntervalGrain): RegularGrain {
  const sizes = every.every(({ unit }) => unit in MONTHS) ? MONTHS : SECONDS;
  const total = every.reduce((sum, { count, unit }) => sum + count * (sizes[unit] ?? NaN), 0);
  const unit = GRAINS.findLast((candidate) => total % (sizes[candidate] ?? NaN) === 0);
  if (unit === undefined)
    refuse(
      `The grain "${name}" mixes months with shorter units, so its periods have no one length.`,
      { name },
      'Use a calendar table.',
    );
  const start = DateTime.fromISO(origin.replace(' ', 'T'), { setZone: true, zone: 'UTC' }).setZone(
    'UTC',
    { keepLocalTime: true },
  );
  return { name, count: total / (sizes[unit] ?? 1), unit, origin: start };
}

export function isRegular(grain: DateGrain): grain is RegularGrain {
  return 'unit' in grain;
}

/** Whether a period can begin at another time than midnight. */
export function splitsDays(grain: DateGrain): boolean {
  return isRegular(grain) && (isSubDaily(grain.unit) || secondOfDay(grain.origin) > 0);
}

/** The start of the period that a date falls in, or a calendar table's name for it. */
export function truncate(grain: DateGrain, date: Expression): Expression {
  if (!isRegular(grain)) {
    const lookup: CalendarLookup = {
      kind: 'call',
      name: 'DATETRUNC',
      args: [text(grain.name), date],
      grain,
    };
    return lookup;
  }
  const { origin, unit, count } = grain;
  if (origin === undefined) return call('DATETRUNC', text(unit), date);
  const months = MONTHS[unit];
  if (months === undefined) {
    const fits = (size = NaN): boolean =>
      secondsOf(grain) % size === 0 && secondOfDay(origin) % size === 0;
    const step = GRAINS.findLast((one) => one !== 'week' && fits(SECONDS[one])) ?? 'second';
    return stepsFrom(origin, step, secondsOf(grain) / (SECONDS[step] ?? 1), date);
  }
  if (count > 1 || !origin.equals(origin.startOf('month')))
    return stepsFrom(origin, 'month', months * count, date);
  const offset = (origin.month - 1) % months;
  const start = call('DATETRUNC', text(unit), moved(date, { count: -offset, unit: 'month' }));
  return moved(start, { count: offset, unit: 'month' });
}

/** The last time, not after the date, that lies a whole number of periods from the origin. */
function stepsFrom(origin: DateTime, unit: Grain, length: number, date: Expression): Expression {
  const start = literalOf(origin, secondOfDay(origin) > 0);
  const after = (units: Expression): Expression => call('DATEADD', text(unit), units, start);
  const crossed = call('DATEDIFF', text(unit), start, date);
  // DATEDIFF counts the starts of months, and a month that begins on the 15th may not be over yet.
  const whole = origin.equals(origin.startOf(unit))
    ? crossed
    : arithmetic(
        crossed,
        '-',
        call('IF', compare(date, '<', after(crossed)), number(1), number(0)),
      );
  return after(
    length === 1
      ? whole
      : arithmetic(call('FLOOR', arithmetic(whole, '/', number(length))), '*', number(length)),
  );
}

/** A date so much later. The end of a month stays in its month, and a literal stays a literal. */
export function moved(date: Expression, { count, unit }: Duration): Expression {
  if (count === 0) return date;
  const literal = date.kind === 'text' ? parseTemporalLiteral(date.value) : undefined;
  if (literal === undefined) return call('DATEADD', text(unit), number(count), date);
  tick(DATE_STEPS);
  const [clock = '', fraction] = literal.value.split('.');
  const time = DateTime.fromSQL(clock, { zone: 'UTC' }).plus({ [unit]: count });
  if (!(time.year >= 1 && time.year <= 9999))
    refuse(`Moving ${literal.value} by ${count} ${unit}s leaves the years 1 to 9999.`);
  const { value } = literalOf(time, literal.type === 'datetime' || isSubDaily(unit));
  return text(fraction === undefined ? value : `${value}.${fraction}`);
}

/** Works out the parts of an expression that only cut or move a literal date. */
export function folded(node: Expression): Expression {
  if (node.kind !== 'call') return node;
  const args = node.args.map(folded);
  const [name, date] = [args[0], args.at(-1)];
  const unit =
    name?.kind === 'text' && !isCalendarLookup(node) ? parseGrain(name.value) : undefined;
  const literal = date?.kind === 'text' ? parseTemporalLiteral(date.value) : undefined;
  const count = wholeNumberOf(args[1]);
  if (unit && literal && node.name === 'DATEADD' && count !== undefined)
    return moved(text(literal.value), { count, unit });
  // Where a week starts is the calendar's to say.
  if (unit && literal && node.name === 'DATETRUNC' && unit !== 'week')
    return literalOf(
      DateTime.fromSQL(literal.value, { zone: 'UTC' }).startOf(unit),
      isSubDaily(unit),
    );
  return { ...node, args };
}

export function times({ count, unit }: Duration, factor: number): Duration {
  return { count: count * factor, unit };
}

/** Whether moving by a duration takes each period's start to another's. */
export function isAligned(by: Duration, grain: DateGrain): boolean {
  if (!isRegular(grain)) return false;
  const keepsDay = (grain.origin?.day ?? 1) <= 28;
  return (
    (monthsOf(by) % monthsOf(grain) === 0 && keepsDay) || secondsOf(by) % secondsOf(grain) === 0
  );
}

/** Whether each period of one grain lies within a period of another. */
export function liesWithin(fine: DateGrain, coarse: DateGrain): boolean {
  if (fine.name === coarse.name) return true;
  if (!isRegular(fine)) return false;
  const startsAtMidnight = secondOfDay(fine.origin) % secondsOf(fine) === 0;
  if (86_400 % secondsOf(fine) === 0 && startsAtMidnight && !splitsDays(coarse)) return true;
  if (
    !isRegular(coarse) ||
    !isAligned(coarse, fine) ||
    (fine.unit === 'week' && !fine.origin) ||
    (coarse.unit === 'week' && !coarse.origin)
  )
    return false;
  const [inner, outer] = [fine, coarse].map(
    ({ origin }) => origin ?? DateTime.fromISO(DEFAULT_ORIGIN, { zone: 'UTC' }),
  ) as [DateTime, DateTime];
  const unit = fine.unit in MONTHS ? 'months' : 'seconds';
  return (
    outer.diff(inner, unit)[unit] % (unit === 'months' ? monthsOf(fine) : secondsOf(fine)) === 0
  );
}

/** The least that a duration can last. */
export function shortestSeconds(duration: Duration): number {
  return secondsOf(duration) || monthsOf(duration) * 28 * 86_400;
}

/** NaN for a duration of the other family, so that no test of divisibility holds. */
function monthsOf({ count, unit }: Duration): number {
  return count * (MONTHS[unit] ?? NaN);
}

function secondsOf({ count, unit }: Duration): number {
  return count * (SECONDS[unit] ?? NaN);
}

function secondOfDay(time: DateTime | undefined): number {
  return time ? time.hour * 3600 + time.minute * 60 + time.second : 0;
}

function literalOf(time: DateTime, withClock: boolean): ReturnType<typeof text> {
  return text(time.toFormat(withClock ? 'yyyy-MM-dd HH:mm:ss' : 'yyyy-MM-dd'));
}

/** A node of a formula with its parameters filled in, and a `DATETRUNC` by the model's own grain written out. */
export function expandNode(given: Expression, { graph, parameters }: PlanContext): Expression {
  const node = parameters.fill(given);
  if (node.kind !== 'call' || node.name !== 'DATETRUNC' || 'grain' in node) return node;
  const [name, date] = node.args;
  // In a formula a standard name keeps its meaning, so that a grain that replaces it can be built on it.
  if (name?.kind !== 'text' || date === undefined || parseGrain(name.value)) return node;
  const field = date.kind === 'reference' ? graph.element(date.name) : undefined;
  return truncate(
    resolveGrain(graph, field?.kind === 'measure' ? undefined : field, name.value),
    date,
  );
}

export function isCalendarLookup(node: Expression): node is CalendarLookup {
  return node.kind === 'call' && 'grain' in node;
}
