import type { VersionGraph } from '../../model/graph';
import { lineageIndex } from './lineage-index';
import {
  EDGE_REASONS,
  NODE_KINDS,
  type EdgeReason,
  type LineageEdge,
  type LineageNode,
  type NodeKind,
} from './lineage-node';
import type { Link, Reading, Vertex } from './reading';
import { each } from '../../slices/loops';
import { atOnce, sliceable, type Steps } from '../../slices/steps';

/** Upstream is lineage: what a node reads. Downstream is impact: what reads it. */
export type Direction = 'upstream' | 'downstream';

export interface TraceOptions {
  /** The most steps from the root. Default: no limit. */
  readonly depth?: number;
  /** Lists only these. The walk still passes through the others. */
  readonly kinds?: readonly NodeKind[];
}

export interface Trace {
  readonly root: LineageNode;
  readonly direction: Direction;
  /** Nearest first, without the root. */
  readonly entries: readonly TraceEntry[];
  /** Of the entries, for each kind that has any. */
  readonly counts: readonly { readonly kind: NodeKind; readonly count: number }[];
  /** Whether more lies beyond the depth limit. */
  readonly deeper: boolean;
}

export interface TraceEntry {
  readonly node: LineageNode;
  /** The fewest steps from the root. */
  readonly depth: number;
  /** Those by which the walk came to it, shortest way first. Each edge is in one entry. */
  readonly edges: readonly LineageEdge[];
}

/** The lineage or the impact of a node. Its cost follows the size of the answer, not of the model. */
export const trace = sliceable(function* (
  graph: VersionGraph,
  root: LineageNode,
  direction: Direction,
  { depth: maxDepth = Infinity, kinds }: TraceOptions = {},
): Steps<Trace> {
  const index = yield* lineageIndex.steps(graph);
  const found = new Map<Vertex, TraceEntry & { edges: LineageEdge[] }>();
  const drawn = new Set<number>();
  let deeper = false;

  yield* walk(index.get(root)?.readings ?? [], direction, ({ source, reader, reason }, depth) => {
    const { vertex } = direction === 'upstream' ? source : reader;
    const { node } = vertex;
    if (depth > maxDepth) {
      deeper ||= node !== root && !found.has(vertex);
      return false;
    }
    const pair = source.vertex.index * index.size + reader.vertex.index;
    const key = pair * EDGE_REASONS.length + EDGE_REASONS.indexOf(reason);
    if (node === root || drawn.has(key)) return true;
    drawn.add(key);
    const entry = found.get(vertex) ?? { node, depth, edges: [] };
    entry.edges.push({ from: source.vertex.node, to: reader.vertex.node, reason });
    found.set(vertex, entry);
    return true;
  });

  const entries = [...found.values()].filter(({ node }) => kinds?.includes(node.kind) ?? true);
  return { root, direction, entries, counts: countKinds(entries.map(({ node }) => node)), deeper };
});

/**
 * How the root and a node of its trace are tied: one's `value` is made of the other's; `indirect`, by a
 * join, a filter or a table's rows; or only `possible`, past SQL that is ambiguous or cannot be followed.
 */
export type Tie = 'value' | 'indirect' | 'possible';

const VALUE_REASONS = new Set<EdgeReason>(['column', 'value', 'formula', 'member', 'view']);

export function tiesOf(
  graph: VersionGraph,
  root: LineageNode,
  direction: Direction,
): (node: LineageNode) => Tie {
  const reached = (follows: (reason: EdgeReason) => boolean): Set<LineageNode> => {
    const nodes = new Set<LineageNode>();
    const starts = lineageIndex(graph).get(root)?.readings ?? [];
    atOnce(
      walk(starts, direction, ({ source, reader, reason }) => {
        if (follows(reason)) nodes.add((direction === 'upstream' ? source : reader).vertex.node);
        return follows(reason);
      }),
    );
    return nodes;
  };
  const values = reached((reason) => VALUE_REASONS.has(reason));
  const certain = reached((reason) => reason !== 'possible');
  return (node) => (values.has(node) ? 'value' : certain.has(node) ? 'indirect' : 'possible');
}

export function countKinds(nodes: readonly LineageNode[]): Trace['counts'] {
  const counts = new Map<NodeKind, number>();
  for (const { kind } of nodes) counts.set(kind, (counts.get(kind) ?? 0) + 1);
  return NODE_KINDS.map((kind) => ({ kind, count: counts.get(kind) ?? 0 })).filter(
    ({ count }) => count > 0,
  );
}

/** Breadth first, each reading once. `follow` sees every link and says whether to go on past it. */
function walk(
  starts: readonly Reading[],
  direction: Direction,
  follow: (link: Link, depth: number) => boolean,
): Steps<void> {
  const isUpstream = direction === 'upstream';
  // A map visits what is added to it on the way.
  const depths = new Map(starts.map((start) => [start, 1]));
  return each(depths, ([reading, depth]) => {
    for (const link of isUpstream ? reading.upstream : reading.downstream) {
      const next = isUpstream ? link.source : link.reader;
      if (follow(link, depth) && !depths.has(next)) depths.set(next, depth + 1);
    }
  });
}
