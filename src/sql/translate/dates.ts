import { DateTime } from 'luxon';
import { DATE_STEPS, tick } from '../../formula/time-limit';
import { as, isNull, number, type Expr } from '../tree/expression';
import { isSubDaily, type Grain } from '../../formula/data-type';
import { parseTemporalLiteral, type TemporalLiteral } from '../../formula/temporal-literal';
import { refuse } from '../../plan/refusal';
import type { DatePart } from '../dialects/dialect';
import { arithmetic } from '../tree/operators';
import { expecting, type Target } from './target';

export function temporal(literal: TemporalLiteral, { dialect }: Target): Expr {
  return as(dialect.temporal(literal), literal.type);
}

/** A value in a place that needs a date, where a text literal stands for one. */
export function asTemporal(value: Expr, target: Target): Expr {
  const literal = value.kind === 'text' ? parseTemporalLiteral(value.value) : undefined;
  requireClock(value, target);
  return literal ? temporal(literal, target) : expecting('date', value, target);
}

/** Outside UTC, a value that is used as a date must be known to be a date or a timestamp. */
export function requireClock(value: Expr, { calendar }: Target): void {
  if (value.type !== 'unknown' || isNull(value) || calendar.timezone === 'UTC') return;
  refuse(
    `${value.kind === 'column' ? `The column "${value.name}"` : 'A value used as a date'} has no type, so it is unknown whether the time zone moves it.`,
    undefined,
    'Give its element the type date or datetime.',
  );
}

/** A target that reads timestamps as they are stored. */
export function unzoned({ dialect, calendar }: Target): Target {
  return { dialect, calendar: { ...calendar, timezone: 'UTC' } };
}

/** Timestamps are stored in UTC and read on the calendar's clock. Dates are never moved. */
export function localised(stored: Expr, { dialect, calendar }: Target, columnType?: string): Expr {
  if (stored.type !== 'datetime') return stored;
  const local = dialect.inZone(stored, calendar.timezone, columnType);
  return local === stored ? stored : { ...as(local, 'datetime'), stored, zone: calendar.timezone };
}

export function today(target: Target): Expr {
  const { anchor, timezone } = target.calendar;
  return anchor
    ? temporal({ type: 'date', value: anchor.toFormat('yyyy-MM-dd') }, target)
    : as(target.dialect.today(timezone), 'date');
}

/** The start of the period that a date falls in. */
export function truncate(grain: Grain, date: Expr, target: Target): Expr {
  const start = (of: Expr): Expr =>
    as(target.dialect.truncate(grain, of), isSubDaily(grain) ? 'datetime' : 'date');
  const daysToMonday = (8 - target.calendar.weekStart) % 7;
  if (grain !== 'week' || daysToMonday === 0) return start(date);
  return addTime(
    'day',
    number(-daysToMonday),
    start(addTime('day', number(daysToMonday), date, target)),
    target,
  );
}

export function datePart(part: DatePart, date: Expr, target: Target): Expr {
  // Some engines refuse to take the hour of a date.
  const needsClock = part !== 'dow' && part !== 'doy' && isSubDaily(part);
  const value = needsClock && date.type !== 'datetime' ? truncate('second', date, target) : date;
  return as(target.dialect.datePart(part, value), 'numeric', 'whole');
}

export function addTime(grain: Grain, count: Expr, date: Expr, { dialect }: Target): Expr {
  return as(dialect.addTime(grain, count, date), isSubDaily(grain) ? 'datetime' : date.type);
}

export function timeBetween(grain: Grain, from: Expr, to: Expr, target: Target): Expr {
  const { dialect } = target;
  if (grain === 'week') {
    const days = dialect.timeBetween(
      'day',
      truncate('week', from, target),
      truncate('week', to, target),
    );
    return as(
      arithmetic(as(days, 'numeric'), '/', number(7)),
      'numeric',
      dialect.dividesToFloat ? 'fraction' : 'whole',
    );
  }
  // Hours are counted on the stored clock, which daylight saving does not move.
  const [start, end] =
    isSubDaily(grain) && from.stored && to.stored ? [from.stored, to.stored] : [from, to];
  return as(dialect.timeBetween(grain, start, end), 'numeric', 'whole');
}

/** When a day begins in a zone, as a time in UTC. */
export function startOfDayInUtc(date: string, zone: string): string {
  tick(DATE_STEPS);
  return DateTime.fromISO(date, { zone }).toUTC().toFormat('yyyy-MM-dd HH:mm:ss');
}
