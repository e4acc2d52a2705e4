import { DateTime } from 'luxon';
import type { Calendar } from '../model/definition';

/** The calendar that one statement is written for. */
export interface ResolvedCalendar {
  readonly timezone: string;
  /** 0 is Sunday. */
  readonly weekStart: number;
  /** The time that stands for now, in `timezone`, when one is fixed. */
  readonly anchor?: DateTime;
}

/** Each preference is the first that is given: the query's, the version's, the default. */
export function resolveCalendar(version: Calendar = {}, query: Calendar = {}): ResolvedCalendar {
  const timezone = canonicalZone(query.timezone ?? version.timezone ?? 'UTC');
  const anchor = query.anchor ?? version.anchor ?? 'now';
  return {
    timezone,
    weekStart: query.weekStart ?? version.weekStart ?? 1,
    anchor: anchor === 'now' ? undefined : DateTime.fromISO(anchor, { zone: timezone }),
  };
}

export function isSameCalendar(a: ResolvedCalendar, b: ResolvedCalendar): boolean {
  return (
    a.timezone === b.timezone &&
    a.weekStart === b.weekStart &&
    a.anchor?.toMillis() === b.anchor?.toMillis()
  );
}

const spellings = new Map<string, string>();

/** Intl still gives these old names, which a PostgreSQL without the legacy zone files refuses. */
const RENAMED: Readonly<Record<string, string>> = {
  'Africa/Asmera': 'Africa/Asmara',
  'America/Buenos_Aires': 'America/Argentina/Buenos_Aires',
  'America/Catamarca': 'America/Argentina/Catamarca',
  'America/Cordoba': 'America/Argentina/Cordoba',
  'America/Godthab': 'America/Nuuk',
  'America/Indianapolis': 'America/Indiana/Indianapolis',
  'America/Jujuy': 'America/Argentina/Jujuy',
  'America/Louisville': 'America/Kentucky/Louisville',
  'America/Mendoza': 'America/Argentina/Mendoza',
  'Asia/Calcutta': 'Asia/Kolkata',
  'Asia/Katmandu': 'Asia/Kathmandu',
  'Asia/Rangoon': 'Asia/Yangon',
  'Asia/Saigon': 'Asia/Ho_Chi_Minh',
  'Atlantic/Faeroe': 'Atlantic/Faroe',
  'Europe/Kiev': 'Europe/Kyiv',
  'Pacific/Enderbury': 'Pacific/Kanton',
  'Pacific/Ponape': 'Pacific/Pohnpei',
  'Pacific/Truk': 'Pacific/Chuuk',
};

/** Engines know zones by their proper case only. */
function canonicalZone(zone: string): string {
  if (zone === 'UTC' || /^(etc\/)?(utc|gmt)$/i.test(zone)) return 'UTC';
  const key = zone.toLowerCase();
  const spelling =
    spellings.get(key) ??
    new Intl.DateTimeFormat('en', { timeZone: zone }).resolvedOptions().timeZone;
  spellings.set(key, spelling);
  return RENAMED[spelling] ?? spelling;
}
