import type { Table, VersionGraph } from '../../model/graph';
import { lineageIndex } from '../lineage/lineage-index';
import type { LineageNode } from '../lineage/lineage-node';
import { perGraphInSteps } from '../../model/per-graph';
import { each, flatMap, map } from '../../slices/loops';
import type { Reading } from '../lineage/reading';

/**
 * What lies downstream of any of `roots`, nearest first. Given `within`, only what reads a root as
 * it is bound in one of those tables.
 */
export function affectedBy(
  graph: VersionGraph,
  roots: readonly LineageNode[],
  within?: readonly Table[],
): LineageNode[] {
  const flat = flatLineage(graph);
  const { numbers, nodes, nodeOf, firstLink, readers, queue, found, seen, listed } = flat;
  const mark = ++flat.walks;
  let [end, count] = [0, 0];
  for (const reading of roots.flatMap((root) => lineageIndex(graph).get(root)?.readings ?? [])) {
    const start = numbers.get(reading) ?? 0;
    if (seen[start] === mark || (within && reading.table && !within.includes(reading.table)))
      continue;
    seen[start] = listed[nodeOf[start] ?? 0] = mark;
    queue[end++] = start;
  }
  for (let at = 0; at < end; at++) {
    const from = queue[at] ?? 0;
    for (let link = firstLink[from] ?? 0; link < (firstLink[from + 1] ?? 0); link++) {
      const reader = readers[link] ?? 0;
      if (seen[reader] === mark) continue;
      seen[reader] = mark;
      queue[end++] = reader;
      const node = nodeOf[reader] ?? 0;
      if (listed[node] !== mark) found[count++] = node;
      listed[node] = mark;
    }
  }
  const affected = new Array<LineageNode>(count);
  for (let at = 0; at < count; at++) affected[at] = nodes[found[at] ?? 0] as LineageNode;
  return affected;
}

/**
 * The downstream links, by number. A diff walks them once for each change, which for a long chain
 * that has changed throughout is millions of steps.
 */
export const flatLineage = perGraphInSteps(function* (graph) {
  const vertices = [...(yield* lineageIndex.steps(graph)).values()];
  const readings = yield* flatMap(vertices, (vertex) => vertex.readings);
  const numbers = new Map<Reading, number>();
  yield* each(readings, (reading, at) => numbers.set(reading, at));
  let links = 0;
  return {
    numbers,
    nodes: vertices.map(({ node }) => node),
    nodeOf: new Int32Array(yield* map(readings, ({ vertex }) => vertex.index)),
    firstLink: new Int32Array([
      0,
      ...(yield* map(readings, ({ downstream }) => (links += downstream.length))),
    ]),
    readers: new Int32Array(
      yield* flatMap(readings, ({ downstream }) =>
        downstream.map(({ reader }) => numbers.get(reader) ?? 0),
      ),
    ),
    queue: new Int32Array(readings.length),
    found: new Int32Array(vertices.length),
    /** The number of the last walk that came to each reading, and that listed each node. */
    seen: new Float64Array(readings.length),
    listed: new Float64Array(vertices.length),
    walks: 0,
  };
});
