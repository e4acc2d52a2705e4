import type { DateTime } from 'luxon';
import { DATE_STEPS, tick } from '../../formula/time-limit';

type Unit = 'day' | 'week' | 'month' | 'quarter' | 'year';

const UNIT = '(day|week|month|quarter|year)';
const NAMED_DAYS = new Map([
  ['yesterday', 'last day'],
  ['today', 'this day'],
  ['tomorrow', 'next day'],
]);

export const RELATIVE_RANGES =
  'today, yesterday, this week, last month, next quarter, last 7 days, year to date';

/**
 * The first and last day of a range such as `last month`. `last N` is the N whole periods before
 * the current one, and `next N` those after it.
 */
export function relativeRange(
  text: string,
  now: DateTime,
  weekStart: number,
): [first: string, last: string] | undefined {
  tick(DATE_STEPS);
  const written = text
    .trim()
    .toLowerCase()
    .replace(/[\s_]+/g, ' ');
  const phrase = NAMED_DAYS.get(written) ?? written;
  const today = now.setZone('UTC', { keepLocalTime: true }).startOf('day');
  const startOf = (unit: Unit): DateTime =>
    unit === 'week'
      ? today.minus({ days: (today.weekday - weekStart + 7) % 7 })
      : today.startOf(unit);

  const toDate = new RegExp(`^${UNIT} to date$`).exec(phrase)?.[1];
  if (toDate !== undefined) return days(startOf(toDate as Unit), today);

  const [, direction, digits = '1', unit] =
    new RegExp(`^(this(?! \\d)|last|next) (?:([1-9]\\d{0,4}) )?${UNIT}s?$`).exec(phrase) ?? [];
  if (unit === undefined) return undefined;
  const count = Number(digits);
  const first = direction === 'last' ? -count : direction === 'next' ? 1 : 0;
  const at = (periods: number): DateTime => startOf(unit as Unit).plus({ [unit]: periods });
  return days(at(first), at(first + count).minus({ days: 1 }));
}

function days(first: DateTime, last: DateTime): [string, string] | undefined {
  return first.year < 1 || last.year > 9999
    ? undefined
    : [first.toFormat('yyyy-MM-dd'), last.toFormat('yyyy-MM-dd')];
}
