/** How a date is to be read. This file imports nothing, so the explorer shares it. */
export interface DateOptions {
  /** The grain that it is cut to. */
  readonly grain?: string | null;
  /** Its element's pattern, which is written for `ownGrain` and holds at no other. */
  readonly pattern?: string | null;
  readonly ownGrain?: string | null;
}

/** Throws a RangeError for a locale that does not exist. */
export function formatDate(date: Date, options: DateOptions, locale: string): string {
  const grain = options.grain?.toLowerCase() ?? '';
  const isOwn = grain === '' || grain === options.ownGrain?.toLowerCase();
  const pattern = (isOwn ? options.pattern : undefined) ?? PERIODS.get(grain);
  if (pattern) return byPattern(date, pattern, locale);
  const hasTime = date.getTime() % 86_400_000 !== 0 || /^(hour|minute|second)$/.test(grain);
  return dateFormat(locale, hasTime ? { ...DAY, ...TIME } : DAY).format(date);
}

/** A result's dates are on the query's clock and have no offset, so they are read and written as UTC. */
export function readDate(text: string): Date | undefined {
  const date = new Date(/T[\d:.]+$/.test(text) ? `${text}Z` : text);
  return /^\d{4}-\d\d-\d\d/.test(text) && !Number.isNaN(date.getTime()) ? date : undefined;
}

const PERIODS = new Map([
  ['year', 'yyyy'],
  ['quarter', 'QQQ yyyy'],
  ['month', 'MMM yyyy'],
]);
const DAY = { year: 'numeric', month: 'short', day: 'numeric' } as const;
const TIME = { hour: '2-digit', minute: '2-digit', second: '2-digit', hourCycle: 'h23' } as const;

/** Writes a date, in UTC, by a pattern of Unicode date fields such as `MMM d, yyyy`. */
function byPattern(date: Date, pattern: string, locale: string): string {
  const hasDay = /d/i.test(pattern.replace(/'[^']*'/g, ''));
  const part = (options: Intl.DateTimeFormatOptions, type: string): string =>
    dateFormat(locale, options)
      .formatToParts(date)
      .find((each) => each.type === type)?.value ?? '';

  return pattern.replace(/'([^']*)'|([a-z])\2*/gi, (run, quoted?: string, letter?: string) => {
    if (quoted !== undefined) return quoted || "'";
    const padded = (value: number): string => String(value).padStart(run.length, '0');
    const width = run.length > 3 ? 'long' : 'short';
    switch (letter) {
      case 'y':
      case 'Y':
        return padded(date.getUTCFullYear() % (run.length === 2 ? 100 : Infinity));
      case 'Q':
      case 'q':
        return `${run.length > 2 ? 'Q' : ''}${Math.floor(date.getUTCMonth() / 3) + 1}`;
      case 'M':
      case 'L':
        // Next to a day, some languages put the month in another case.
        return run.length < 3
          ? padded(date.getUTCMonth() + 1)
          : part({ month: width, day: hasDay ? 'numeric' : undefined }, 'month');
      case 'd':
      case 'D':
        return padded(date.getUTCDate());
      case 'E':
        return part({ weekday: width }, 'weekday');
      case 'H':
        return padded(date.getUTCHours());
      case 'h':
        return padded(date.getUTCHours() % 12 || 12);
      case 'm':
        return padded(date.getUTCMinutes());
      case 's':
        return padded(date.getUTCSeconds());
      case 'S':
        return String(date.getUTCMilliseconds()).padStart(3, '0').slice(0, run.length);
      case 'a':
        return part({ hour: 'numeric', hour12: true }, 'dayPeriod');
      default:
        return run;
    }
  });
}

const made = new Map<string, Intl.DateTimeFormat>();

/** Making one takes far longer than using it. */
function dateFormat(locale: string, options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat {
  const key = locale + JSON.stringify(options);
  const format = made.get(key) ?? new Intl.DateTimeFormat(locale, { ...options, timeZone: 'UTC' });
  if (made.size >= 200) made.clear();
  made.set(key, format);
  return format;
}
