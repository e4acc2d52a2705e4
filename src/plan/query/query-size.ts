import { formulaLimits } from '../../formula/limits';
import type { Budget } from '../context';
import { Refusal } from '../refusal';
import type { QueryFilter, SemanticQuery } from './parse-query';
import { invalid } from './query-error';

/** Refuses a query that is too large by its own lists, before any name in it is looked up. */
export function checkQuerySize(query: SemanticQuery): void {
  const { maxQueryMembers, maxExpandedNodes } = formulaLimits;
  const { measures = [], dimensions = [], time_dimensions = [], order = [] } = query;
  const listed = [...measures, ...dimensions, ...time_dimensions];
  const named = listed.length > maxQueryMembers ? new Set(listed).size : listed.length;
  const members = Math.max(named, order.length);
  if (members > maxQueryMembers)
    invalid(
      'INVALID_QUERY',
      `The query names ${members} measures and dimensions, and the limit is ${maxQueryMembers} (MEASUREGRAPH_MAX_QUERY_MEMBERS). Split it into several.`,
    );
  if (countValues(query.filters) >= maxExpandedNodes) refuseValues(query);
}

/** Plans a query. Filters are read once for each table, so they may be what exhausts the budget. */
export function blamingFilters<T>(query: SemanticQuery, budget: Budget, plan: () => T): T {
  try {
    return plan();
  } catch (error) {
    const isMany = countValues(query.filters) * LARGE_SHARE > formulaLimits.maxExpandedNodes;
    if (error instanceof Refusal && budget.isSpent && isMany) refuseValues(query);
    throw error;
  }
}

/** Values that take more than one part in so many of the limit are worth naming. */
const LARGE_SHARE = 20;

function countValues(filters: readonly QueryFilter[] = []): number {
  return filters.reduce(
    (sum, { values = [], and, or }) => sum + values.length + countValues(and) + countValues(or),
    0,
  );
}

function refuseValues({ filters }: SemanticQuery): never {
  const count = countValues(filters);
  return invalid(
    'INVALID_FILTER',
    `The filters list ${count} values, which makes the query larger than the limit of ${formulaLimits.maxExpandedNodes} nodes (MEASUREGRAPH_MAX_FORMULA_NODES). List fewer, or filter on a dimension that groups them.`,
    { details: { provided_values: count } },
  );
}
