import type { VersionGraph } from '../model/graph';
import type { CompiledSql } from './compile-result';

/** A result with the nodes of the caller's own graph, and without the tables and joins that the actor's lacks. */
export function asSeenIn(
  graph: VersionGraph,
  visible: VersionGraph,
  result: CompiledSql,
): CompiledSql {
  const { columns, connection, factTables, joins } = result;
  const joined = new Set(joins.map(({ id }) => id));
  const isVisible = new Set(
    visible.relationships.filter(({ id }) => joined.has(id)).map(({ id }) => id),
  );
  const own = new Map(
    graph.relationships.filter(({ id }) => isVisible.has(id)).map((step) => [step.id, step]),
  );
  return {
    ...result,
    columns: columns.map((column) => ({
      ...column,
      element: column.element && graph.element(column.element.name),
    })),
    elements: result.elements.flatMap(({ name }) => graph.element(name) ?? []),
    rollups: result.rollups.flatMap(({ id }) => graph.dataMarts.byId(id) ?? []),
    connection: connection && graph.connections.byId(connection.id),
    factTables: [
      ...new Set(
        factTables.flatMap(
          ({ id }) => (visible.factTables.byId(id) && graph.factTables.byId(id)) ?? [],
        ),
      ),
    ],
    joins: [...isVisible].flatMap((id) => own.get(id) ?? []),
  };
}
