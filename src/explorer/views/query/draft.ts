import type { Parameters } from '../../navigation/address';
import { oneOf } from '../../navigation/use-parameters';
import { OPERATORS, type Operator } from './operators';

/** The builder's query as it is in the address, where it may still be incomplete. */
export interface Draft {
  readonly measures: readonly string[];
  readonly dimensions: readonly string[];
  readonly filters: readonly DraftFilter[];
  /** Default: each measure's own primary date. */
  readonly date: string | undefined;
  /** The name of a standard grain, a fiscal one or one of the model's own. */
  readonly grain: string | undefined;
  /** A relative range, or `custom` for `since` and `until`. */
  readonly period: string | undefined;
  readonly since: string;
  readonly until: string;
  readonly compare: (typeof COMPARISONS)[number] | undefined;
  readonly hasTotal: boolean;
  /** A member after `+` or `-`. */
  readonly sort: string;
  readonly limit: string;
  /** The values of the model's parameters, by name. */
  readonly parameters: ReadonlyMap<string, readonly string[]>;
}

export type DraftFilter = readonly [member: string, operator: Operator, values: readonly string[]];

export const COMPARISONS = ['previous period', 'previous year'] as const;

/** In the address, `with.Rate=2` gives the model's parameter Rate a value. */
export const PARAMETER_PREFIX = 'with.';

export const GRAINS = [
  'YEAR',
  'QUARTER',
  'MONTH',
  'WEEK',
  'DAY',
  'HOUR',
  'MINUTE',
  'SECOND',
  'FISCAL_YEAR',
  'FISCAL_QUARTER',
] as const;

export function readDraft(parameters: URLSearchParams): Draft {
  return {
    measures: [...new Set(parameters.getAll('measure'))],
    dimensions: [...new Set(parameters.getAll('dimension'))],
    filters: parameters.getAll('filter').flatMap(readFilter),
    date: parameters.get('date') ?? undefined,
    grain: parameters.get('grain') ?? undefined,
    period: parameters.get('period') ?? undefined,
    since: parameters.get('since') ?? '',
    until: parameters.get('until') ?? '',
    compare: oneOf(COMPARISONS, parameters.get('compare')),
    hasTotal: parameters.has('total'),
    sort: parameters.get('sort') ?? '',
    limit: parameters.get('limit') ?? '',
    parameters: new Map(
      [...parameters.keys()]
        .filter((key) => key.startsWith(PARAMETER_PREFIX))
        .map((key) => [key.slice(PARAMETER_PREFIX.length), parameters.getAll(key)]),
    ),
  };
}

function readFilter(text: string): DraftFilter[] {
  try {
    const [member, named, value] = JSON.parse(text) as unknown[];
    const operator = OPERATORS.find((each) => each === named);
    if (operator === undefined || typeof member !== 'string') return [];
    // A link may give a list as one text, with commas between its values.
    const values: unknown[] =
      typeof value === 'string' && operator.endsWith('LIST')
        ? value.split(',').map((each) => each.trim())
        : [value].flat();
    return [[member, operator, values.filter((each) => typeof each === 'string').filter(Boolean)]];
  } catch {
    return [];
  }
}

/** A change to a draft, which the builder offers once it is known to compile. */
export type Change = Partial<Pick<Draft, 'measures' | 'dimensions' | 'filters' | 'grain'>>;

/** The parameters of the address that make a change. */
export function writeChange({ measures, dimensions, filters, grain }: Change): Parameters {
  return {
    ...(measures && { measure: measures }),
    ...(dimensions && { dimension: dimensions }),
    ...(filters && { filter: filters.map((filter) => JSON.stringify(filter)) }),
    ...(grain && { grain }),
  };
}

/** The ways to add a measure: as it is, or else with the periods that a shift or a window needs. */
export function withMeasure(draft: Draft, name: string): Draft[] {
  const grains = draft.grain === undefined ? [undefined, 'month', 'day'] : [draft.grain];
  return grains.map((grain) => ({ ...draft, measures: [...draft.measures, name], grain }));
}

/** What is complete in a draft, as a query. The builder marks the filters that are left out. */
export function queryOf(draft: Draft): object {
  const { date = 'metric_time', grain, period, since, until, limit } = draft;
  const custom = since && until ? [since, until] : undefined;
  const range = period === 'custom' ? custom : period;
  const isTimed = (grain ?? range) !== undefined;
  return {
    measures: draft.measures,
    dimensions: draft.dimensions,
    timeDimensions: isTimed ? [{ dimension: date, granularity: grain, dateRange: range }] : [],
    filters: draft.filters.flatMap((filter) => filterOf(filter) ?? []),
    compare: isTimed ? draft.compare : undefined,
    total: draft.hasTotal || undefined,
    parameters: Object.fromEntries(draft.parameters),
    order: [orderOf(draft) ?? []].flat(),
    limit: /^0*[1-9]\d{0,8}$/.test(limit) ? Number(limit) : undefined,
  };
}

export function filterOf([member, named, values]: DraftFilter): object | undefined {
  const operator = named
    .toLowerCase()
    .replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
  if (named.endsWith('SET')) return { member, operator };
  if (values.length === 0) return undefined;
  return { member, operator, values: named.endsWith('LIST') ? values : values.slice(0, 1) };
}

/** The members in the order of the result's columns. */
export function membersOf(draft: Draft): string[] {
  return [...draft.dimensions, periodOf(draft) ?? [], ...draft.measures].flat();
}

/** The order chosen, or else periods from the first, or else categories from the largest. */
export function orderOf(draft: Draft): { member: string; direction: 'asc' | 'desc' } | undefined {
  const {
    sort,
    measures: [measure],
    dimensions,
  } = draft;
  const [chosen, period] = [sort.slice(1), periodOf(draft)];
  if (membersOf(draft).includes(chosen))
    return { member: chosen, direction: sort.startsWith('-') ? 'desc' : 'asc' };
  if (period !== undefined) return { member: period, direction: 'asc' };
  return measure && dimensions.length > 0 ? { member: measure, direction: 'desc' } : undefined;
}

export function periodOf({ date = 'metric_time', grain }: Draft): string | undefined {
  return grain === undefined ? undefined : `${date}.${grain}`;
}
