import type { VersionGraph } from '../../../model/graph';
import { nodesOfKind } from '../../../analysis/lineage/all-nodes';
import { perGraph } from '../../../model/per-graph';
import { NODE_KINDS, type LineageNode } from '../../../analysis/lineage/lineage-node';
import type { Context } from '../../context';
import { decodeId } from '../../global-id';
import { servedGroups, withColumns } from '../../graph-indexes';
import { COSTS } from '../../limits/meter';
import type { Loaders } from '../../loaders';
import { Binding, bindingKey } from '../../types/elements/binding';
import { DataSource } from '../../types/datasets/data-source';
import { Element } from '../../types/elements/element';
import { DimensionGroup } from '../../types/datasets/dimension-group';
import { keyOf, type Scope } from '../../types/model-object';
import type { Node } from '../../types/node';
import { Version } from '../../types/catalog/version';
import { viewOf } from '../../types/view-of';

/** Looks only among what the viewer may see, so another company's id finds what a made-up one does. */
export async function fetchNode(id: string, loaders: Loaders): Promise<Node | undefined> {
  const parts = decodeId(id);
  if (parts === undefined) return undefined;
  const { kind, owner, key } = parts;
  const owners = await (kind === 'project' ? loaders.projects() : loaders.allVersions());
  let found: Node | undefined = owners.find(({ record }) => record.key === owner);
  if (found instanceof Version && kind !== 'version')
    found = await loaders.withScope(found, (scope) =>
      kind === 'column'
        ? withColumns(scope.graph, () => partOf(scope, kind, key))
        : partOf(scope, kind, key),
    );
  return found?.id === id ? found : undefined;
}

/** Fetches a caller's list of references, which is paid for before any is looked up. */
export function fetchEach<Reference>(
  references: readonly Reference[],
  { meter }: Context,
  fetch: (reference: Reference, index: number) => Promise<Node | undefined>,
): Promise<(Node | undefined)[]> {
  if (!meter.spend(references.length * COSTS.node)) return Promise.resolve([]);
  return Promise.all(references.map(async (reference, index) => fetch(reference, index)));
}

function partOf(scope: Scope, kind: string, key: string): Node | undefined {
  if (kind === 'binding') {
    const [elementKind = '', id = ''] = key.split(':');
    const element = partOf(scope, elementKind, id);
    const bindings = element instanceof Element ? (element as Element).node.bindings : [];
    const binding = bindings.find((each) => bindingKey(each) === key);
    return binding && new Binding(binding, scope);
  }
  if (kind === 'connection') {
    const connection = scope.graph.connections.byId(Number(key));
    return connection && new DataSource(connection, scope);
  }
  if (kind === 'dimensionGroup') {
    const dataset = servedGroups(scope.graph).byId(Number(key));
    return dataset && new DimensionGroup(dataset, scope);
  }
  const node = nodesByKey(scope.graph, kind)?.get(key);
  return node && viewOf(node, scope);
}

const indexes = perGraph(() => new Map<string, Map<string, LineageNode>>());

function nodesByKey(graph: VersionGraph, name: string): Map<string, LineageNode> | undefined {
  const kind = NODE_KINDS.find((known) => known === name);
  if (kind === undefined) return undefined;
  const index =
    indexes(graph).get(kind) ??
    new Map(nodesOfKind(graph, kind).map((node) => [String(keyOf(node)), node]));
  indexes(graph).set(kind, index);
  return index;
}
