import { tick } from './time-limit';

const TEMPORAL =
  /^(\d{4}-\d{2}-\d{2})(?:[T ]([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(\.\d{1,6})?)?Z?)?$/;

export interface TemporalLiteral {
  readonly type: 'date' | 'datetime';
  /** `2026-01-31` or `2026-01-31 08:30:00`, with any fraction of a second as written. */
  readonly value: string;
}

/** Reads the text of a literal that stands where a date is wanted. Only ISO forms are unambiguous. */
export function parseTemporalLiteral(text: string): TemporalLiteral | undefined {
  const [, date, hour, minute, second = '00', fraction = ''] = TEMPORAL.exec(text) ?? [];
  if (date === undefined) return undefined;
  tick();
  if (!isDay(date)) return undefined;
  if (hour === undefined || minute === undefined) return { type: 'date', value: date };
  return { type: 'datetime', value: `${date} ${hour}:${minute}:${second}${fraction}` };
}

/** `Date` takes any day up to the 31st, and carries it into the next month. */
function isDay(date: string): boolean {
  return new Date(date).getUTCDate() === Number(date.slice(8));
}

/** Undefined after the last day that has four digits to its year. */
export function dayAfter(date: string): string | undefined {
  return date === '9999-12-31'
    ? undefined
    : new Date(Date.parse(date) + 86_400_000).toISOString().slice(0, 10);
}
