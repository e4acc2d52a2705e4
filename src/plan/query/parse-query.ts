import { DateTime, IANAZone } from 'luxon';
import { z } from 'zod';
import { didYouMean } from '../../formula/suggest';
import { tick } from '../../formula/time-limit';
import { remembered } from '../../model/remembered';
import { type SqlError, Refusal } from '../refusal';
import { COMPARISONS } from './compare-periods';

export type SemanticQuery = Omit<z.infer<typeof query>, 'filters'> & { filters?: QueryFilter[] };
export type FilterValue = string | number | boolean | null;

export interface QueryFilter {
  member?: string;
  operator?: string;
  values?: FilterValue[];
  per?: string[];
  ignore_case?: boolean;
  and?: QueryFilter[];
  or?: QueryFilter[];
}

/** Checks a query's shape. Keys may be in snake_case or camelCase, and a null is an absent value. */
export function parseQuery(input: unknown): SemanticQuery {
  const result = parsed(quickQuery, normalise(input, 0), []);
  return Object.assign(result, {
    filters: result.filters && withGroups(result.filters, ['filters']),
  });
}

/** Zod compiles no schema that refers to itself, so the filters in a group are checked level by level. */
function withGroups(filters: readonly Filter[], path: readonly PropertyKey[]): QueryFilter[] {
  return filters.map((one, at) => {
    for (const key of GROUPS) {
      if (one[key] === undefined) continue;
      const inner = [...path, at, key];
      one[key] = withGroups(parsed(group, one[key], inner), inner);
    }
    return one as QueryFilter;
  });
}

const GROUPS = ['and', 'or'] as const;

function parsed<T>(schema: z.ZodType<T>, given: unknown, path: readonly PropertyKey[]): T {
  const result = schema.safeParse(given);
  if (result.success) return result.data;
  const issues = result.error.issues.slice(0, 20);
  throw new Refusal(issues.map((issue) => describe({ ...issue, path: [...path, ...issue.path] })));
}

const lowerCase = (value: unknown): unknown =>
  typeof value === 'string' ? value.toLowerCase() : value;
const SHORT_LIST = 100;
const compiled = remembered((item: z.ZodType) => z.compile(item));

/** A long list is checked only as far as its first bad item, since a report on each would take seconds. */
function upToFault(given: unknown, item: z.ZodType): unknown {
  if (!Array.isArray(given)) return given;
  tick(given.length);
  if (given.length <= SHORT_LIST) return given;
  const quick = compiled(item);
  const fault = given.findIndex((one) => !z.validate(quick, one));
  return fault < 0 ? given : given.slice(0, fault + 1);
}

function listOf<Item extends z.ZodType>(item: Item, least = 0): z.ZodType<z.output<Item>[]> {
  return z.preprocess((given) => upToFault(given, item), z.array(item).min(least));
}

const names = listOf(z.string().min(1)).optional();
const count = z.number().int().max(Number.MAX_SAFE_INTEGER);
const isPlain = (given: unknown): boolean =>
  typeof given === 'string' || typeof given === 'boolean' || Number.isFinite(given);
const value = z.custom<FilterValue>(
  (given) => given === null || isPlain(given),
  'expected text, a number or a boolean',
);

const filter = z.strictObject({
  member: z.string().optional(),
  operator: z.string().optional(),
  values: z
    .preprocess((given) => (Array.isArray(given) ? (given as unknown[]) : [given]), listOf(value))
    .optional(),
  per: listOf(z.string()).optional(),
  ignore_case: z.boolean().optional(),
  and: z.unknown().optional(),
  or: z.unknown().optional(),
});
type Filter = z.infer<typeof filter>;
const group = z.compile(listOf(filter, 1));

const timeDimension = z.strictObject({
  dimension: z.string(),
  granularity: z.string().min(1).optional(),
  date_range: z
    .union([z.string(), listOf(z.string())], 'expected two dates, or a range such as "last month"')
    .optional(),
});

const ordering = z.strictObject({
  member: z.string(),
  direction: z.preprocess(lowerCase, z.enum(['asc', 'desc'])).optional(),
});

const query = z.strictObject({
  measures: listOf(
    z.union(
      [z.string().min(1), z.strictObject({ name: z.string().trim().min(1), formula: z.string() })],
      'expected a name, or a name and a formula',
    ),
  ).optional(),
  dimensions: names,
  time_dimensions: listOf(timeDimension).optional(),
  filters: listOf(filter).optional(),
  segments: names,
  order: listOf(ordering).optional(),
  limit: count.min(1).optional(),
  offset: count.min(0).optional(),
  ungrouped: z.boolean().optional(),
  fill_gaps: z.boolean().optional(),
  parameters: z
    .record(
      z.string(),
      z.union(
        [value, listOf(z.custom<NonNullable<FilterValue>>(isPlain))],
        'expected a value, or a list of values',
      ),
    )
    .optional(),
  compare: z
    .preprocess(
      (given) => (typeof given === 'string' ? given.toLowerCase().replaceAll('_', ' ') : given),
      z.enum(COMPARISONS),
    )
    .optional(),
  total: z.boolean().optional(),
  timezone: z
    .string()
    .refine(isZone, 'expected an IANA time zone, such as Europe/Berlin')
    .optional(),
  week_start: z.number().int().min(0).max(6).optional(),
  anchor: z
    .string()
    .refine(
      (text) => text === 'now' || DateTime.fromISO(text).isValid,
      'expected "now" or an ISO date',
    )
    .optional(),
});

const quickQuery = z.compile(query);

/** The keys of a query, and of the items of each of its lists. */
const QUERY_KEYS = [...Object.keys(query.shape), 'metrics'];
const ITEM_KEYS = new Map<PropertyKey | undefined, string[]>([
  ['time_dimensions', Object.keys(timeDimension.shape)],
  ['filters', ['member', 'operator', 'values', 'per', 'ignore_case', 'and', 'or']],
  ['order', Object.keys(ordering.shape)],
]);
const OTHER_NAMES = new Map([
  ['metrics', 'measures'],
  ['tz', 'timezone'],
  ['time_zone', 'timezone'],
  ['field', 'member'],
  ['value', 'values'],
]);
const MAX_DEPTH = 64;
/** What reading and checking one key counts as. */
const KEY_STEPS = 4;

/** Brings the accepted spellings to one. Two spellings of one key leave the second as an unknown key. */
function normalise(input: unknown, depth: number): unknown {
  if (depth > MAX_DEPTH)
    throw new Refusal([
      {
        code: 'INVALID_QUERY',
        message: `The query nests deeper than the limit of ${MAX_DEPTH}.`,
      },
    ]);
  if (Array.isArray(input)) return input.map((item) => normalise(item, depth + 1));
  if (!isRecord(input)) return input;
  const entries = Object.entries(input);
  const output: Record<string, unknown> = {};
  for (const [written, given] of entries) {
    tick(KEY_STEPS);
    if (given === null || given === undefined) continue;
    const snake =
      written === written.toLowerCase()
        ? written
        : written.replace(/(?<=[a-z])[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
    const key = OTHER_NAMES.get(snake) ?? snake;
    if (key === 'calendar_context' && isRecord(given)) {
      for (const entry of Object.entries(given)) entries.push(entry);
      continue;
    }
    // The names of parameters are the model's, and keep their spelling.
    if (key === 'parameters' && depth === 0) {
      tick(isRecord(given) ? KEY_STEPS * Object.keys(given).length : 1);
      output[key] = given;
      continue;
    }
    const earlier = Object.hasOwn(output, key) ? output[key] : undefined;
    const next =
      key === 'order'
        ? orderList(given)
        : key === 'anchor' && isRecord(given)
          ? (given.iso ?? given)
          : given;
    if (key === 'measures' && Array.isArray(earlier) && Array.isArray(next))
      output[key] = earlier.concat(next);
    // Assigning to this key would set the prototype, and hide it from the check for unknown keys.
    else if (key === '__proto__') output[`${written} (reserved)`] = next;
    else
      output[earlier === undefined ? key : `${written} (given twice)`] = normalise(next, depth + 1);
  }
  return output;
}

/** Also takes `{ "name": "desc" }` and `[["name", "desc"]]`. */
function orderList(order: unknown): unknown {
  const items = isRecord(order) ? Object.entries(order) : order;
  if (!Array.isArray(items)) return items;
  return items.map((item: unknown) =>
    Array.isArray(item) && item.length === 2
      ? { member: item[0] as unknown, direction: item[1] as unknown }
      : item,
  );
}

function isRecord(given: unknown): given is Record<string, unknown> {
  return typeof given === 'object' && given !== null && !Array.isArray(given);
}

function isZone(zone: string): boolean {
  return /^[a-z]/i.test(zone) && (zone === 'UTC' || IANAZone.create(zone).isValid);
}

function describe(issue: z.core.$ZodIssue): SqlError {
  const place = issue.path.length === 0 ? 'The query' : `"${z.core.toDotPath(issue.path)}"`;
  const code = issue.path[0] === 'filters' ? 'INVALID_FILTER' : 'INVALID_QUERY';
  if (issue.code !== 'unrecognized_keys')
    return {
      code,
      message: `${place} is invalid: ${issue.message.replace(/^Invalid \w+: /, '')}.`,
    };
  const [key = ''] = issue.keys;
  const own = ITEM_KEYS.get(issue.path[0]) ?? QUERY_KEYS;
  const [list] = [...ITEM_KEYS].find(([, keys]) => keys.includes(key)) ?? [];
  const advice =
    list !== undefined && own === QUERY_KEYS
      ? `It belongs in an item of "${String(list)}".`
      : (didYouMean(key, own) ?? `The keys here are ${own.join(', ')}.`);
  return { code, message: `${place} has an unknown key "${key}". ${advice}` };
}
