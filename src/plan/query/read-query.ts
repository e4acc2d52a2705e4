import type { Expression } from '../../formula/ast';
import { GRAINS, type Grain } from '../../formula/data-type';
import { conjunctsOf, rowReferencesOf } from '../../formula/walk';
import type { Field, Measure, VersionGraph, TablePath, Element } from '../../model/graph';
import { mentionFirst } from '../../model/kinds';
import type { DateRangeUsed } from '../planned';
import { allOf } from '../tree/expressions';
import type { SemanticQuery } from './parse-query';
import { Faults, invalid } from './query-error';
import { condition, rangeValues, readFilter, type FilterContext } from './read-filter';
import type { Key } from '../request';
import { newKey } from '../rows/dated-table';
import { grainNames } from '../../model/grains';
import { didYouMean } from '../../formula/suggest';
import { cutNamed, resolveMember, type Viewed } from './resolve-member';
import { viewFilters, viewPaths } from './through-views';

/** A query with its names resolved and its filters as formulas. */
export interface ResolvedQuery {
  /** Each element that it names, by what was written for it. */
  readonly named: ReadonlyMap<string, Element>;
  readonly dateRanges: readonly DateRangeUsed[];
  readonly viewed: readonly Viewed[];
  readonly keys: readonly Key[];
  readonly measures: readonly AskedMeasure[];
  readonly rowFilters: readonly Expression[];
  readonly ranges: ReadonlySet<Expression>;
  readonly paths: readonly TablePath[];
  /** Keys that only order ungrouped rows. */
  readonly sortKeys: readonly Key[];
  readonly measureFilters: readonly Expression[];
  readonly order: readonly { readonly by: Key | Measure; readonly descending: boolean }[];
}

export interface AskedMeasure {
  readonly label: string;
  readonly measure: Measure;
}

export function readQuery(
  query: SemanticQuery,
  { graph, calendar, now, own, unrestricted }: FilterContext,
): ResolvedQuery {
  const faults = new Faults();
  const context = {
    graph,
    calendar,
    now,
    own,
    unrestricted,
    measures: [] as Measure[],
    named: new Map<string, Element>(),
    viewed: [] as Viewed[],
    dateRanges: [] as DateRangeUsed[],
  };
  const { named, viewed, dateRanges } = context;
  const { conventions } = graph;

  const measures = faults.map(
    [
      ...new Set(
        query.measures?.map((measure) => (typeof measure === 'string' ? measure : measure.name)),
      ),
    ],
    (label): AskedMeasure => {
      const { element } = resolveMember(context, label);
      if (element?.kind !== 'measure')
        invalid('INVALID_QUERY', `"${label}" is not a measure. List it under dimensions.`, {
          element: label,
        });
      return { label, measure: element };
    },
  );
  context.measures = measures.map(({ measure }) => measure);
  const key = (written: string, granularity?: string): Key => {
    const member = resolveMember(context, written);
    const { element: field, role } = member;
    if (field?.kind === 'measure')
      invalid('INVALID_QUERY', `"${written}" is a measure. List it under measures.`, {
        element: written,
      });
    const cut =
      granularity === undefined
        ? undefined
        : (cutNamed(context.graph, member, granularity) ??
          unknownGrain(granularity, field, context.graph));
    const isCut = (member.grain ?? member.part) !== undefined;
    if (cut && isCut && (cut.grain !== member.grain || cut.part !== member.part))
      invalid('INVALID_QUERY', `"${written}" is also given the granularity ${granularity ?? ''}.`, {
        element: written,
      });
    const { grain, part } = cut ?? member;
    const usual = part ? undefined : field ? field.definition.granularity : defaultGrain(measures);
    const label = cut && !isCut ? `${written}.${grain ?? `extract_${part ?? ''}`}` : written;
    const made = newKey(label, { field, role, grain: grain ?? usual, part });
    const isStored =
      conventions.bareTimes === 'stored' &&
      made.column.type === 'datetime' &&
      made.grain === undefined;
    return isStored ? { ...made, column: { ...made.column, isStored } } : made;
  };
  // A time dimension with a range and no granularity only filters.
  const timeKeys = query.time_dimensions?.filter(
    ({ granularity, date_range }) =>
      granularity !== undefined ||
      (date_range === undefined && conventions.bareTimeDimension !== 'filters'),
  );
  const asked = [
    ...faults.map(query.dimensions, (name) => key(name)),
    ...faults.map(timeKeys, ({ dimension, granularity }) => key(dimension, granularity)),
  ];
  const byName = new Map<string, Key>();
  for (const one of asked) byName.set(one.column.name, one);
  const keys = [...byName.values()];

  const ranges = faults.map(
    query.time_dimensions?.filter(({ date_range }) => date_range !== undefined),
    ({ dimension, date_range = [] }) =>
      condition(
        dimension,
        resolveMember(context, dimension),
        'inDateRange',
        rangeValues(date_range, dimension, context),
        context,
      ),
  );
  const stated = conjunctsOf(
    allOf([
      ...ranges,
      ...faults.map(query.filters, (filter) => readFilter(filter, context)),
      ...faults.map(query.segments, (name) => segment(name, context)),
    ]),
  );

  const sortKeys: Key[] = [];
  const sortKey = (written: string): Key | undefined => {
    if (query.ungrouped !== true || conventions.ungrouped !== 'each_row') return undefined;
    sortKeys.push(key(written));
    return sortKeys.at(-1);
  };
  const rowFilters: Expression[] = [];
  const measureFilters: Expression[] = [];
  faults.map([...stated, ...viewFilters(viewed, stated, graph)], (filter) =>
    (isOnMeasures(filter, context) ? measureFilters : rowFilters).push(filter),
  );

  const order = faults.map(query.order, ({ member, direction }) => ({
    by: orderedBy(member, keys, context, sortKey),
    descending: direction === 'desc',
  }));
  faults.throwIfAny();
  if (keys.length + measures.length === 0)
    invalid('INVALID_QUERY', 'A query needs at least one measure or dimension.');
  return {
    named,
    dateRanges,
    keys,
    measures,
    rowFilters,
    measureFilters,
    ranges: new Set(conjunctsOf(allOf(ranges))),
    paths: viewPaths(viewed),
    viewed,
    sortKeys,
    order:
      query.order === undefined && conventions.defaultOrder === 'time_or_measure'
        ? defaultOrder(keys, measures)
        : order,
  };
}

/** By the first time with a granularity, or else by the first measure from the top, or else by the first dimension. */
function defaultOrder(
  keys: readonly Key[],
  [first]: readonly AskedMeasure[],
): ResolvedQuery['order'] {
  const [time, [key]] = [keys.find(({ grain }) => grain !== undefined), keys];
  if (key === undefined) return [];
  return [
    first && !time
      ? { by: first.measure, descending: true }
      : { by: time ?? key, descending: false },
  ];
}

/** The coarsest grain that any of the measures or their dates keeps, and otherwise the day. */
function defaultGrain(measures: readonly AskedMeasure[]): Grain {
  const grains = new Set<Grain | undefined>();
  for (const { measure: asked } of measures) {
    const pending = new Set([asked]);
    for (const measure of pending) {
      const own = measure.definition.granularity;
      const below =
        own === undefined ? measure.references.filter((named) => named.kind === 'measure') : [];
      for (const named of below) pending.add(named);
      if (below.length === 0) grains.add(own ?? 'day');
      const dates = measure.primaryDate
        ? [measure.primaryDate]
        : below.length === 0
          ? measure.sourceTables.map((table) => table.primaryDate)
          : [];
      for (const date of dates) grains.add(date?.definition.granularity);
    }
  }
  return GRAINS.findLast((grain) => grains.has(grain)) ?? 'day';
}

function unknownGrain(written: string, field: Field | undefined, graph: VersionGraph): never {
  const names = grainNames(graph, field);
  return invalid(
    'INVALID_QUERY',
    `There is no granularity "${written}". ${didYouMean(written, names) ?? `Use one of ${names.join(', ')}.`}`,
  );
}

/** Standard grains from the finest on, and then all others. */
function fineness({ grain = 'second', part }: Key): number {
  const at = GRAINS.findIndex((one) => one === grain);
  return at < 0 || part ? GRAINS.length : at;
}

function segment(name: string, context: FilterContext): Expression {
  const { element, role, grain } = resolveMember(context, name);
  if (
    element === undefined ||
    element.kind === 'measure' ||
    (element.dataType !== 'boolean' && element.dataType !== 'unknown') ||
    grain !== undefined
  ) {
    invalid('INVALID_QUERY', `"${name}" is no segment: a segment is a boolean dimension.`, {
      element: name,
    });
  }
  return { kind: 'reference', name: element.name, role };
}

function isOnMeasures(filter: Expression, { graph }: FilterContext): boolean {
  const references = rowReferencesOf(filter);
  const measures = references.filter(({ name }) => graph.element(name)?.kind === 'measure');
  if (measures.length > 0 && measures.length < references.length)
    invalid(
      'INVALID_FILTER',
      'An "or" cannot mix filters on measures with filters on dimensions, since they apply at different steps.',
    );
  return measures.length > 0;
}

function orderedBy(
  written: string,
  keys: readonly Key[],
  context: FilterContext,
  sortKey: (written: string) => Key | undefined,
): Key | Measure {
  const labelled = keys.find(({ column }) => column.name === written);
  if (labelled) return labelled;
  const { element, role, grain, part } = resolveMember(context, written);
  if (element?.kind === 'measure') return element;
  const same = keys.filter(
    (key) =>
      key.field === element &&
      key.role === role &&
      (grain === undefined || key.grain === grain) &&
      (part === undefined || key.part === part),
  );
  const [finest] = same.sort((a, b) => fineness(a) - fineness(b));
  const what = element && grain === undefined ? mentionFirst(element) : `"${written}"`;
  return (
    finest ??
    sortKey(written) ??
    invalid(
      'INVALID_QUERY',
      `${what} is not a column of the result, so it cannot order it. Add it to dimensions.`,
      { element: written },
    )
  );
}
