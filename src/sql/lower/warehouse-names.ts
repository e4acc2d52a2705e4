import { untimed } from '../../formula/time-limit';
import type { VersionGraph } from '../../model/graph';
import { perGraph } from '../../model/per-graph';

/** Names, in lower case, that the statement's own would hide from the SQL around them. */
export interface WarehouseNames {
  /** The words of passed-through expressions, whose subqueries may have aliases of their own. */
  readonly inExpressions: ReadonlySet<string>;
  /** Those, the words of `sql` tables, and the names of tables. */
  readonly all: ReadonlySet<string>;
  /** The schemas and databases that the tables lie in. */
  readonly places: ReadonlySet<string>;
}

export const warehouseNames = perGraph((graph) => untimed(() => findNames(graph)));

function findNames(graph: VersionGraph): WarehouseNames {
  const wordsOf = (text: string): string[] => text.toLowerCase().match(/[\p{L}\p{N}_]+/gu) ?? [];
  const inExpressions = new Set<string>();
  for (const { all } of [graph.measures, graph.dimensions, graph.facts])
    for (const { bindings } of all)
      for (const { value } of bindings)
        if (value?.kind === 'sql')
          for (const part of value.parts)
            if (part.kind === 'text')
              for (const word of wordsOf(part.text)) inExpressions.add(word);
  const datasets = [...graph.factTables.all, ...graph.dimensionGroups.all];
  const tables = datasets.flatMap(({ physical, definition }) =>
    physical ? [physical.name.toLowerCase()] : wordsOf(definition.sql ?? ''),
  );
  const places = new Set(
    datasets.flatMap(({ physical }) =>
      [physical?.database, physical?.schema].flatMap((name) => name?.toLowerCase() ?? []),
    ),
  );
  return { inExpressions, places, all: new Set([...inExpressions, ...tables]) };
}
