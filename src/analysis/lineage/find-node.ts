import { didYouMean, listWords } from '../../formula/suggest';
import { isServedAsGroup } from '../../model/dimension-groups';
import type { Table, VersionGraph } from '../../model/graph';
import { KINDS, pluralOf } from '../../model/kinds';
import { nameKey } from '../../model/name-index';
import { search } from '../search/search';
import { allNodes } from './all-nodes';
import { columnsOf, qualifiersOf } from './columns';
import { groupBy } from '../../model/group-by';
import type { LineageNode, NodeKind } from './lineage-node';
import { fullName, mentionNode } from './full-name';
import { perGraphInSteps } from '../../model/per-graph';
import { warehouseTablesOf } from './table-query';
import { group } from '../../slices/loops';
import { sliceable, type Steps } from '../../slices/steps';

export interface NodeLookup {
  readonly node?: LineageNode;
  /** Further nodes that answer to the name; without a `node`, those to choose from. */
  readonly others: readonly LineageNode[];
  /** Why there is no node, and what to try. */
  readonly problem?: string;
}

/**
 * The node that someone means by a name: its own, or one qualified by its table, schema, database or
 * connection, in any letter case, bare or quoted. Among kinds, elements come first and columns last.
 */
export const findNode = sliceable(function* (
  graph: VersionGraph,
  name: string,
  kind?: NodeKind,
): Steps<NodeLookup> {
  yield* nameIndex.steps(graph);
  const named = candidatesFor(graph, name.trim());
  const fitting = named.filter((node) => kind === undefined || isOfKind(node, kind));
  const first = fitting.find((node) => node.kind === kind) ?? fitting[0];
  const ofFirstKind = fitting.filter((node) => node.kind === first?.kind);
  const spelledSo = ofFirstKind.filter((node) => `.${node.name}`.endsWith(`.${name.trim()}`));
  const [node, second] = likeliest(spelledSo.length > 0 ? spelledSo : ofFirstKind, name.trim());

  if (node === undefined) return { others: [], problem: yield* unknown(graph, name, named, kind) };
  if (second === undefined) return { node, others: fitting.filter((other) => other !== node) };
  const choices = ofFirstKind.slice(0, 10).map((choice) => `"${fullName(choice)}"`);
  if (ofFirstKind.length > 10) choices.push(`${ofFirstKind.length - 10} more`);
  return {
    others: fitting,
    problem: `"${name}" names ${ofFirstKind.length} ${pluralOf(node.kind)}. Choose from ${listWords(choices)}.`,
  };
});

/** Models pass columns on under one name: the one of that whole name is meant, or else the one that is mapped. */
function likeliest(nodes: readonly LineageNode[], name: string): readonly LineageNode[] {
  if (!nodes.some((node) => node.kind === 'column' && node.sqlModel)) return nodes;
  const whole = nodes.filter((node) => nameKey(node.name) === nameKey(name));
  const mapped = nodes.filter((node) => node.kind === 'column' && node.tables.length > 0);
  return [whole, mapped].find(({ length }) => length > 0) ?? nodes;
}

/** A fact table that is joined to answers as a group too, and "view" is short for a physical view too. */
function isOfKind(node: LineageNode, kind: NodeKind): boolean {
  if (node.kind === kind) return true;
  if (kind === 'dimensionGroup') return node.kind === 'factTable' && isServedAsGroup(node);
  return kind === 'view' && node.kind === 'physicalView';
}

function candidatesFor(graph: VersionGraph, name: string): LineageNode[] {
  const byOwnName = nameIndex(graph);
  for (const spelling of new Set([name, unquote(name), name.replace(/\s*->\s*/, ' → ')])) {
    const key = nameKey(spelling);
    const qualified: LineageNode[] = [];
    // Any dot may be the one in front of the own name, since names may hold dots themselves.
    for (const { index } of key.slice(0, LONGEST_QUALIFIER).matchAll(/\./g)) {
      const qualifier = `.${key.slice(0, index)}`;
      for (const node of namesakes(graph, key.slice(index + 1), qualifier))
        if (placesOf(node).some((place) => `.${nameKey(place)}`.endsWith(qualifier)))
          qualified.push(node);
    }
    // `sales.amount` is more likely the column than the fact Amount of the table Sales.
    const columns = qualified.filter(
      (node) => node.kind === 'column' && spelling.endsWith(node.column),
    );
    const found = [...(byOwnName.get(key) ?? []), ...columns, ...qualified];
    if (found.length > 0) return [...new Set(found)];
  }
  const renamed = graph.element(unquote(name));
  return renamed ? [renamed] : datasetsReading(graph, nameKey(unquote(name)));
}

const LONGEST_QUALIFIER = 1000;

const nameIndex = perGraphInSteps(function* (graph): Steps<Map<string, LineageNode[]>> {
  yield* columnsOf.steps(graph);
  return yield* group(allNodes(graph), (node) =>
    nameKey(node.kind === 'column' ? node.column : node.name),
  );
});

/** The nodes of a name that may lie in the place. Thousands of tables can have a column `id`. */
function namesakes(graph: VersionGraph, name: string, qualifier: string): LineageNode[] {
  const all = nameIndex(graph).get(name);
  if (all === undefined) return [];
  const byPlace = placeIndexes.get(all) ?? indexByPlace(all);
  placeIndexes.set(all, byPlace);
  return byPlace.get(lastPart(qualifier))?.map(({ node }) => node) ?? [];
}

const placeIndexes = new WeakMap<LineageNode[], ReturnType<typeof indexByPlace>>();

function indexByPlace(nodes: readonly LineageNode[]): Map<string, { node: LineageNode }[]> {
  const placed = nodes.flatMap((node) => placesOf(node).map((place) => ({ node, place })));
  return groupBy(placed, ({ place }) => lastPart(nameKey(place)));
}

function lastPart(name: string): string {
  return name.slice(name.lastIndexOf('.') + 1);
}

/** What may stand in front of a node's own name, whole or from any dot on. */
function placesOf(node: LineageNode): string[] {
  switch (node.kind) {
    case 'column':
      return [
        qualifiersOf(node).join('.'),
        ...node.tables.map(({ name }) => name),
        node.name.slice(0, -node.column.length - 1),
        ...(node.sqlModel ? [node.sqlModel.name] : []),
        ...(node.connection ? [`${node.connection.name}.${node.table}`] : []),
      ];
    case 'sqlModel':
      return [[node.definition.database, node.definition.schema].filter(Boolean).join('.')];
    case 'verificationFilter':
      return [node.factTable.name];
    case 'physicalView': {
      const { connection, database, schema } = node.definition;
      return [[connection, database, schema].filter((part) => part !== undefined).join('.')];
    }
    case 'dimension':
      return node.bindings.flatMap(({ table }) => (table ? [table.name, ...rolesTo(table)] : []));
    case 'measure':
    case 'fact':
      return node.bindings.flatMap(({ table }) => table?.name ?? []);
    default:
      return [];
  }
}

/** A query names a dimension `Role.Name`, with the role of any join on the way to its table. */
function rolesTo(table: Table): string[] {
  const tables = new Set([table]);
  const roles = new Set<string>();
  for (const one of tables) {
    for (const { source, role } of one.incoming) {
      tables.add(source);
      if (role !== undefined) roles.add(role);
    }
  }
  return [...roles];
}

/** The fact tables and groups that map or query a table of the warehouse. */
function datasetsReading(graph: VersionGraph, key: string): LineageNode[] {
  return graph.datasets.filter((table) =>
    warehouseTablesOf(table).some(({ physical }) => {
      const path = [physical?.database, physical?.schema, physical?.name].filter(Boolean);
      return nameKey(`.${path.join('.')}`).endsWith(`.${key}`);
    }),
  );
}

/** `[a]."b"` to `a.b`. */
function unquote(name: string): string {
  return name.replace(/(^|\.)["`[]|["`\]](?=\.|$)/g, '$1').replaceAll(']]', ']');
}

function* unknown(
  graph: VersionGraph,
  name: string,
  ofOtherKinds: readonly LineageNode[],
  kind?: NodeKind,
): Steps<string> {
  const opening =
    kind === undefined
      ? `Nothing is named "${name}".`
      : `No ${KINDS[kind].word} is named "${name}".`;
  const [other] = ofOtherKinds;
  if (other) return `${opening} There is the ${mentionNode(other)}.`;

  const { hits } = yield* search.steps(graph, name, { kinds: kind && [kind], limit: 30 });
  const names = [...new Set(hits.map(({ node }) => fullName(node)))];
  const closest = names.slice(0, 3).map((near) => `"${near}"`);
  const advice =
    didYouMean(name, names) ??
    (closest.length > 0
      ? `Did you mean ${listWords(closest, 'or')}?`
      : (didYouMean(name, ownNames(graph, kind)) ?? 'Search for it in other words.'));
  return `${opening} ${advice}`;
}

function ownNames(graph: VersionGraph, kind?: NodeKind): string[] {
  return allNodes(graph).flatMap((node) => (kind && node.kind !== kind ? [] : fullName(node)));
}
