import type { ReactNode } from 'react';
import type {
  Kind,
  LinkReason,
  ReferenceFragment,
  TraceFragment,
} from '../../generated/operations';
import type { Drawing, DrawnEdge, DrawnNode } from '../../graph/drawing';
import { Link } from '../../navigation/link';
import { addressOf, useScope } from '../../navigation/scope';
import { Breakable } from '../../ui/layout/breakable';
import { KindIcon } from '../../ui/marks/kind-icon';
import { useWords, type Words } from '../../words/use-words';
import { isAliasOf } from '../model/distinct-groups';
import { bundledKinds } from './bundled-kinds';

/** These choose rows; the other reasons carry values. */
const INDIRECT: readonly LinkReason[] = ['FILTER', 'DATE', 'JOIN', 'KEY', 'TABLE'];

export type Side = 'lineage' | 'impact';

export function lineageDrawing(
  traces: Record<Side, TraceFragment>,
  words: Words,
  openList: (side: Side) => void,
): Drawing {
  const { root } = traces.lineage;
  /** The box that stands for each object. */
  const boxes = new Map<string, DrawnNode>();
  const bundlesOf = new Map<Side, Map<Kind, DrawnNode>>();
  for (const side of ['lineage', 'impact'] as const) {
    const { nodes, counts } = traces[side];
    const bundled = bundledKinds(traces[side]);
    const bundles = new Map(
      counts
        .filter(({ kind }) => bundled.has(kind))
        .map(({ kind, count }) => [
          kind,
          {
            id: `${side} ${kind}`,
            width: WIDTH,
            height: 42,
            content: (
              <button
                type="button"
                className="lineage-node"
                data-kind={kind}
                onClick={() => openList(side)}
              >
                <KindIcon kind={kind} />
                <strong>{words.countOf[kind](count).replace(/\s(?=\D)/, ' ')}</strong>
              </button>
            ),
          },
        ]),
    );
    bundlesOf.set(side, bundles);
    for (const object of nodes)
      boxes.set(object.id, bundles.get(object.kind) ?? boxOf(object, false));
  }
  boxes.set(root.id, boxOf(root, true));
  // A table that an import lists again as a group is drawn once.
  const tables = Object.values(traces).flatMap(({ nodes }) =>
    nodes.filter((node) => 'place' in node),
  );
  for (const group of tables.filter(({ id }) => boxes.get(id)?.id === id && id !== root.id)) {
    const same = boxes.get(tables.find((table) => isAliasOf(group, table))?.id ?? '');
    if (same) boxes.set(group.id, same);
  }

  const distinct = new Map<string, TraceLink>();
  for (const [side, bundles] of bundlesOf) {
    for (const link of traces[side].links) {
      // An object past the cut is known by its kind alone.
      const [from, to] = [link.from, link.to].map(
        ({ id, kind }) => boxes.get(id) ?? bundles.get(kind),
      );
      if (from && to && from !== to)
        distinct.set(`${from.id} ${to.id} ${link.reason}`, { reason: link.reason, from, to });
    }
  }
  const links = [...distinct.values()];
  const edges = new Map<string, DrawnEdge>();
  for (const { from, to, reason } of links.filter((link) => !isImplied(link, links))) {
    const key = `${from.id} ${to.id}`;
    if (edges.get(key)?.isDashed === false) continue;
    edges.set(key, {
      from: from.id,
      to: to.id,
      isDashed: INDIRECT.includes(reason),
      title: words.graph.reasons[reason],
    });
  }
  return {
    nodes: [...new Set(boxes.values())],
    edges: [...edges.values()],
    gap: { x: 34, y: 10 },
    centre: root.id,
  };
}

const WIDTH = 156;

/** A box grows with its name, up to seven lines. */
function boxOf(object: ReferenceFragment, isRoot: boolean): DrawnNode {
  const { id, kind, name } = object;
  const needed = linesOf(kind === 'COLUMN' ? name.slice(name.lastIndexOf('.') + 1) : name);
  const lines = needed <= 2 ? 2 : Math.min(7, needed + 1);
  return {
    id,
    width: WIDTH,
    height: 10 + 16 * lines,
    content: <LineageNode object={object} isRoot={isRoot} />,
  };
}

const LETTERS_IN_A_LINE = 13;

/** A name breaks after a space, a dot or an underscore, and elsewhere only if it must. */
function linesOf(name: string): number {
  let used = 0;
  for (const { length } of name.split(/(?<=[ ._])/)) {
    const left = LETTERS_IN_A_LINE - (used % LETTERS_IN_A_LINE || LETTERS_IN_A_LINE);
    used += length > left ? left + length : length;
  }
  return Math.ceil(used / LETTERS_IN_A_LINE);
}

interface TraceLink {
  readonly reason: LinkReason;
  readonly from: DrawnNode;
  readonly to: DrawnNode;
}

/** All that is in a table reads it. That is drawn only where no longer path says so already. */
function isImplied(link: TraceLink, links: readonly TraceLink[]): boolean {
  if (link.reason !== 'TABLE') return false;
  const reached = new Set([link.from.id]);
  for (const id of reached) {
    for (const { from, to } of links) {
      if (from.id === id && (id !== link.from.id || to.id !== link.to.id)) reached.add(to.id);
    }
  }
  return reached.has(link.to.id);
}

function LineageNode({
  object,
  isRoot,
}: {
  object: ReferenceFragment;
  isRoot: boolean;
}): ReactNode {
  const { kind, name } = object;
  const { kinds } = useWords();
  // A column's own name is its last part, and that must not be the one cut off.
  const dot = kind === 'COLUMN' ? name.lastIndexOf('.') : -1;
  return (
    <Link
      className="lineage-node"
      href={addressOf(useScope(), object)}
      data-kind={kind}
      aria-current={isRoot ? 'page' : undefined}
      title={`${kinds[kind]}: ${name}`}
    >
      <KindIcon kind={kind} />
      <span className="two-lines">
        <strong>
          <Breakable text={name.slice(dot + 1)} />
        </strong>
        <small className="clipped">{dot === -1 ? kinds[kind] : name.slice(0, dot)}</small>
      </span>
    </Link>
  );
}
