import { Graph, layout, type EdgeLabel, type GraphLabel, type NodeLabel } from '@dagrejs/dagre';
import type { Drawing, DrawnEdge, Layout, Point } from './drawing';

/** Places a graph's nodes in columns, with its edges running from left to right. */
export function layOut({ nodes, edges, gap }: Drawing): Layout {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true });
  graph.setGraph({
    rankdir: 'LR',
    ranksep: gap.x,
    nodesep: gap.y,
    edgesep: 6,
    marginx: 24,
    // The zoom buttons lie over the top margin.
    marginy: 44,
  });
  for (const { id, width, height } of nodes) graph.setNode(id, { width, height });
  edges.forEach(({ from, to }, index) => {
    if (from !== to) graph.setEdge(from, to, {}, String(index));
  });
  layout(graph);
  const { width = 0, height = 0 } = graph.graph();
  if (isUpsideDown(edges, (id) => graph.node(id).y ?? 0)) {
    const bends = graph.edges().flatMap((edge) => graph.edge(edge).points ?? []);
    for (const point of [...nodes.map(({ id }) => graph.node(id)), ...bends])
      point.y = height - (point.y ?? 0);
  }

  const boxOf = (id: string): Point & { width: number; height: number } => {
    const { x = 0, y = 0, width, height } = graph.node(id);
    return { x: x - width / 2, y: y - height / 2, width, height };
  };
  const paths = edges.map(({ from, to, fromY, toY }, index) => {
    const [source, target] = [boxOf(from), boxOf(to)];
    const start = { x: source.x + source.width, y: source.y + (fromY ?? source.height / 2) };
    const end = { x: target.x, y: target.y + (toY ?? target.height / 2) };
    if (from === to)
      return `M${start.x} ${start.y}C${start.x + 22} ${start.y} ${start.x + 22} ${end.y} ${start.x} ${end.y}`;
    // Dagre gives a point in each gap and one in each column crossed. Only the latter avoid nodes.
    const { points = [] } = graph.edge(from, to, String(index));
    const crossings = points.slice(1, -1).filter((_, place) => place % 2 === 1);
    const half = Math.sign(end.x - start.x) * (source.width / 2);
    return curve([
      start,
      ...crossings.flatMap(({ x, y }) => [
        { x: x - half, y },
        { x: x + half, y },
      ]),
      end,
    ]);
  });
  return { width, height, places: new Map(nodes.map(({ id }) => [id, boxOf(id)])), paths };
}

/** Dagre does not know where on a node an edge starts, and may order the targets against that. */
function isUpsideDown(edges: readonly DrawnEdge[], yOf: (id: string) => number): boolean {
  let agreement = 0;
  for (const { from, to, fromY = 0 } of edges) {
    for (const other of edges.filter((edge) => edge.from === from))
      agreement += Math.sign((fromY - (other.fromY ?? 0)) * (yOf(to) - yOf(other.to)));
  }
  return agreement < 0;
}

/** Level at every point, so that an edge meets its nodes square on. */
function curve(points: readonly Point[]): string {
  return points
    .map(({ x, y }, index) => {
      const last = points[index - 1];
      if (last === undefined) return `M${x} ${y}`;
      const middle = (last.x + x) / 2;
      return `C${middle} ${last.y} ${middle} ${y} ${x} ${y}`;
    })
    .join('');
}
