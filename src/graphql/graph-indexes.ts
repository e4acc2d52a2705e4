import type * as model from '../model/graph';
import { columnsOf, type Columns } from '../analysis/lineage/columns';
import { perGraph } from '../model/per-graph';
import { groupIdOf, isServedAsGroup } from '../model/dimension-groups';
import { KINDS } from '../model/kinds';
import { NameIndex } from '../model/name-index';
import { andThen, inSlices, type Later } from '../slices/steps';

/** The lists and back edges that GraphQL serves and a graph does not hold. Each is made on first need. */

export const allElements = perGraph((graph): readonly model.Element[] => [
  ...graph.measures.all,
  ...graph.dimensions.all,
  ...graph.facts.all,
]);

export const allPhysicalViews = perGraph(KINDS.physicalView.nodes);

export const relationshipIndex = perGraph((graph) => new NameIndex(graph.relationships));

/** The groups, then the fact tables that are served as groups too. */
export const servedGroups = perGraph((graph) => {
  const all = [...graph.dimensionGroups.all, ...graph.factTables.all.filter(isServedAsGroup)];
  const index = new NameIndex(
    all.map((dataset) => ({ id: groupIdOf(dataset), name: dataset.name, dataset })),
  );
  return {
    all,
    get: (name: string) => index.get(name)?.dataset,
    byId: (id: number) => index.byId(id)?.dataset,
  };
});

export const viewsByElement = perGraph((graph) =>
  inverse(graph.views.all, ({ members }) => [...new Set(members.map(({ element }) => element))]),
);

export const measuresBySourceTable = perGraph((graph) =>
  inverse(graph.measures.all, ({ sourceTables }) => sourceTables),
);

export const tablesByPrimaryDate = perGraph((graph) =>
  inverse(graph.factTables.all, ({ primaryDate }) => (primaryDate ? [primaryDate] : [])),
);

export const columnsByTable = perGraph((graph) =>
  inverse(columnsOf(graph).all, ({ tables }) => tables),
);

export const bindingsByTable = perGraph((graph) =>
  inverse(
    allElements(graph).flatMap(({ bindings }) => bindings),
    ({ table }) => (table ? [table] : []),
  ),
);

/** An edge the other way round: for a target, the sources that lead to it, in order. */
export function inverse<From, To>(
  sources: readonly From[],
  targetsOf: (source: From) => readonly To[],
): (target: To) => readonly From[] {
  const lists = new Map<To, From[]>();
  for (const source of sources) {
    for (const target of targetsOf(source)) {
      const list = lists.get(target) ?? [];
      list.push(source);
      lists.set(target, list);
    }
  }
  return (target) => lists.get(target) ?? [];
}

/** Calls `use` once a graph's columns are known. Finding them reads the SQL of every SQL model. */
export function withColumns<T>(
  graph: model.VersionGraph,
  use: (columns: Columns) => Later<T>,
): Later<T> {
  return andThen(inSlices(columnsOf.steps(graph)), use);
}
