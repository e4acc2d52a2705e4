import { mapReferences, referencesOf } from '../../formula/walk';
import type { Measure, VersionGraph } from '../../model/graph';
import { mentionFirst } from '../../model/kinds';
import { resolveMeasure } from '../../model/measures/resolve-measure';
import type { PlanContext, PlanOptions } from '../context';
import { createContext, planRequest } from '../measures/plan-request';
import type { Planned } from '../planned';
import { refuse } from '../refusal';
import type { MeasureRequest, Request } from '../request';
import { tablesHolding } from '../rows/join-tree';
import { listSpine } from '../spine/list-spine';
import { newColumn, NULL, number, type Computed } from '../tree/expressions';
import { filtered, projected, sorted, type Order, type Plan } from '../tree/nodes';
import { contradictionsIn } from './contradictions';
import { dimensionTable } from './dimension-table';
import { parseQuery } from './parse-query';
import { readQuery, type ResolvedQuery } from './read-query';
import { formerNamesIn } from './resolve-member';
import { isAdHoc } from '../../model/measures/ad-hoc-measures';
import { comparedMeasures } from './compare-periods';
import { withQueryMeasures } from './query-measures';
import { listingOf } from '../../model/policies/listing';
import { blamingFilters, checkQuerySize } from './query-size';

/** The plan of an ad hoc query, given as parsed JSON. */
export function planQuery(model: VersionGraph, input: unknown, options: PlanOptions = {}): Planned {
  const { now, unrestricted = false } = options;
  const query = parseQuery(input);
  checkQuerySize(query);
  const { limit, offset, compare, ungrouped = false, total = false } = query;
  const { graph, own, warnings: doubts } = withQueryMeasures(model, query, unrestricted);
  const context = createContext(graph, {
    now,
    parameters: { ...options.parameters, ...query.parameters },
    calendar: { timezone: query.timezone, weekStart: query.week_start, anchor: query.anchor },
  });
  const { calendar } = context;
  const resolved = readQuery(query, { own, graph, calendar, now, unrestricted });
  const { named, dateRanges, keys, rowFilters, measureFilters, ranges, paths, sortKeys } = resolved;

  const { shown, unshown, byMeasure } = requestMeasures(resolved, graph);
  const compared = compare ? comparedMeasures(shown, compare, keys, dateRanges) : [];
  const isMeasured = [...byMeasure.keys()].some(({ sourceTables }) => sourceTables.length > 0);
  const asked: Request = {
    grouped: !ungrouped,
    tables: [],
    keys: [...keys, ...sortKeys],
    ranges,
    paths,
    root: shown.length === 0 ? tablesHolding(keys)[0] : undefined,
    filters: rowFilters.map((condition) => ({ condition })),
    measures: [...shown, ...compared, ...unshown],
    fillsGaps: query.fill_gaps,
  };
  const periods = listSpine(asked, context);
  const request =
    isMeasured || periods
      ? asked
      : { ...asked, tables: [dimensionTable(graph, keys, rowFilters, paths)] };

  const columnOf = (measure: Measure | undefined): Order['by'] =>
    (measure && byMeasure.get(measure)?.column) ?? NULL;
  const conditions = measureFilters.map((filter) =>
    mapReferences(filter, ({ name }) => columnOf(graph.measures.get(name))),
  );
  const planned = (plan: () => Plan): Plan => blamingFilters(query, context.budget, plan);
  const rows = filtered(periods ?? planned(() => planRequest(request, context)), conditions);

  // The keys break ties, so that pages do not overlap.
  const isPaged = limit !== undefined || (offset ?? 0) > 0;
  const order = [
    ...resolved.order.map(({ by, descending }) => ({
      by: 'column' in by ? by.column : columnOf(by),
      descending,
    })),
    ...(isPaged ? keys.map(({ column }) => ({ by: column })) : []),
  ];
  const page: Plan | undefined = isPaged
    ? { kind: 'limit', input: sorted(rows, order), limit, offset }
    : undefined;
  const hasTotal = total && (keys.length > 0 || ungrouped);
  const root = hasTotal
    ? planned(() => withTotal(page ?? rows, order, request, context))
    : (page ?? sorted(rows, order));
  const warnings = [
    ...doubts,
    ...formerNamesIn(named),
    ...contradictionsIn([...rowFilters, ...measureFilters], [...byMeasure.keys()]),
  ];
  const columns = [
    ...keys,
    ...shown,
    ...compared.map(({ column }) => ({ column, comparison: compare })),
  ];
  const elements = [...named.values()];
  for (const { references } of own.values()) elements.push(...references);
  const listings = resolved.viewed.map(({ view, member }) => listingOf(view, member, graph));
  return {
    root,
    columns,
    calendar,
    elements: elements.filter((element) => !isAdHoc(element)),
    listings,
    warnings,
    dateRanges,
    hasTotal,
  };
}

/** Those asked for, and those that only a filter or the order names. */
function requestMeasures(
  { measures, measureFilters, order }: ResolvedQuery,
  graph: VersionGraph,
): { shown: MeasureRequest[]; unshown: MeasureRequest[]; byMeasure: Map<Measure, MeasureRequest> } {
  const request = (label: string, element: Measure): MeasureRequest => {
    if (element.problem !== undefined)
      refuse(`${mentionFirst(element)} has no SQL. ${element.problem}`, element);
    return {
      column: newColumn(label, element.dataType, element),
      element,
      tree: resolveMeasure(graph, element),
    };
  };
  const byMeasure = new Map<Measure, MeasureRequest>();
  const shown = measures.map(({ label, measure }) => {
    const asked = request(label, measure);
    byMeasure.set(measure, asked);
    return asked;
  });
  const unshown: MeasureRequest[] = [];
  const add = (measure: Measure | undefined): void => {
    if (measure === undefined || byMeasure.has(measure)) return;
    const needed = request(measure.name, measure);
    byMeasure.set(measure, needed);
    unshown.push(needed);
  };
  for (const filter of measureFilters)
    for (const { name } of referencesOf(filter)) add(graph.measures.get(name));
  for (const { by } of order) if (!('column' in by)) add(by);
  return { shown, unshown, byMeasure };
}

/** The page's rows and then one more, which is the request without its keys. */
function withTotal(
  page: Plan,
  order: readonly Order[],
  request: Request,
  context: PlanContext,
): Plan {
  const isTotal = newColumn('is_total', 'numeric');
  const mark = (value: number): Computed[] => [{ column: isTotal, value: number(value) }];
  const total = { ...request, grouped: true, keys: [], fillsGaps: false, totalOf: request.keys };
  const last: Plan =
    request.measures.length === 0
      ? { kind: 'project', columns: mark(1) }
      : projected(planRequest(total, context), mark(1));
  const columns = [...request.keys, ...request.measures].map(({ column }) => column);
  const all: Plan = {
    kind: 'union',
    name: 'stacked',
    inputs: [projected(page, mark(0)), last],
    columns: [...columns, isTotal],
  };
  return sorted(all, [{ by: isTotal }, ...order]);
}
