import type { Expression } from '../../formula/ast';
import { conjunctsOf, referencesOf } from '../../formula/walk';
import type { TablePath, VersionGraph } from '../../model/graph';
import { mention } from '../../model/kinds';
import { refuse } from '../refusal';
import type { Viewed } from './resolve-member';

/** The conditions of the views that a query names, but for those that its own filters replace. */
export function viewFilters(
  viewed: readonly Viewed[],
  filters: readonly Expression[],
  graph: VersionGraph,
): Expression[] {
  if (viewed.length === 0) return [];
  const filtered = new Set(filters.flatMap(referencesOf).map(({ name }) => graph.element(name)));
  return [...new Set(viewed.map(({ view }) => view))].flatMap((view) =>
    view.filters
      .filter(({ unless }) => !unless.some((element) => filtered.has(element)))
      .flatMap(({ condition }) =>
        conjunctsOf(condition ?? refuse(`A filter of ${mention(view)} cannot be read.`, view)),
      ),
  );
}

/** The join paths of the views that a query names, those of the members themselves first. */
export function viewPaths(viewed: readonly Viewed[]): TablePath[] {
  if (viewed.length === 0) return [];
  return [
    ...new Set([
      ...viewed.flatMap(({ member: { path } }) => (path ? [path] : [])),
      ...viewed.flatMap(({ view }) => view.paths),
    ]),
  ];
}
