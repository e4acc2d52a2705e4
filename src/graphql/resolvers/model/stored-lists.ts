import {
  getNamedType,
  type FieldNode,
  type GraphQLObjectType,
  type GraphQLResolveInfo,
} from 'graphql';
import { collectSubfields } from 'graphql/execution/collectFields';
import { statedElement } from '../../../model/bind/elements/stated-element';
import type { ElementDefinition, ModelDefinition } from '../../../model/definition';
import type { VersionGraph } from '../../../model/graph';
import type { ElementKind } from '../../../model/vocabulary';
import type { Later } from '../../../slices/steps';
import { needsWholeList, type ListArgs } from '../../lists/define-listing';
import { elementKey } from '../../lists/element-listings';
import { Page, rangeOf } from '../../lists/page';
import type { Loaders } from '../../loaders';
import type { Version } from '../../types/catalog/version';
import { viewOf } from '../../types/view-of';

interface StoredList {
  /** The lists of a definition that hold just its items. */
  readonly lists: readonly [keyof ModelDefinition, ...(keyof ModelDefinition)[]];
  /** Set where its items can be shown as they are stored. */
  readonly kind?: ElementKind;
}

const STORED_LISTS: Readonly<Record<string, StoredList>> = {
  measures: { lists: ['measures'], kind: 'measure' },
  dimensions: { lists: ['dimensions'], kind: 'dimension' },
  facts: { lists: ['facts'], kind: 'fact' },
  elements: { lists: ['measures', 'dimensions', 'facts'] },
  factTables: { lists: ['factTables'] },
  dataMarts: { lists: ['dataMarts'] },
  connections: { lists: ['connections'] },
};

/** The fields of an element that follow from its own definition alone. */
export const STATED_FIELDS = new Set(
  `__typename id restId kind name fullName description definition rowNumber status formula format granularity
  declared title synonyms tags hidden attributes group block formerNames invalidReason`.split(
    /\s+/,
  ),
);

/**
 * Answers a list of a version from the store, without binding the version, if the query asks only
 * for its length or for what its elements state. Otherwise it gives what `fromGraph` does.
 */
export function storedPage(
  { version, loaders, info }: { version: Version; loaders: Loaders; info: GraphQLResolveInfo },
  args: ListArgs,
  fromGraph: () => Later<object>,
): Later<object> {
  const stored = STORED_LISTS[info.fieldName];
  if (stored === undefined || needsWholeList(args) || loaders.hasScope(version)) return fromGraph();
  const { lists, kind } = stored;
  const need = needOf(info);
  if (need === 'graph' || (need === 'stated' && kind === undefined)) return fromGraph();

  return loaders.withCount(version, lists, async (totalCount) => {
    if (totalCount === undefined) return fromGraph();
    const { start, end } = rangeOf(args, totalCount, () => -1);
    if (need === 'count' || kind === undefined)
      return new Page([], { start, totalCount }, (item) => item);
    const parts = await loaders.storedParts({
      version: version.record,
      list: lists[0],
      start,
      end,
    });
    if (parts === undefined) return fromGraph();
    const elements = parts.map((part, at) =>
      statedElement(kind, part as ElementDefinition, start + at),
    );
    const scope = {
      version,
      get graph(): VersionGraph {
        throw new Error('A field that is listed as stated needs the graph.');
      },
    };
    return new Page(elements, { start, totalCount }, (node) => viewOf(node, scope), elementKey);
  });
}

function needOf(info: GraphQLResolveInfo): 'count' | 'stated' | 'graph' {
  const { schema, fragments, variableValues, fieldNodes, returnType } = info;
  const fieldsIn = (
    type: GraphQLObjectType,
    nodes: readonly FieldNode[],
  ): (readonly FieldNode[])[] => [
    ...collectSubfields(schema, fragments, variableValues, type, nodes).values(),
  ];
  const nameOf = (nodes: readonly FieldNode[]): string => nodes[0]?.name.value ?? '';
  const connection = getNamedType(returnType) as GraphQLObjectType;
  const item = getNamedType(connection.getFields().nodes?.type) as GraphQLObjectType;
  const asked = fieldsIn(connection, fieldNodes).filter(
    (nodes) => !['totalCount', '__typename'].includes(nameOf(nodes)),
  );
  if (asked.length === 0) return 'count';
  const isStated = (nodes: readonly FieldNode[]): boolean =>
    nameOf(nodes) === 'pageInfo' ||
    (nameOf(nodes) === 'nodes' &&
      fieldsIn(item, nodes).every((field) => STATED_FIELDS.has(nameOf(field))));
  return asked.every(isStated) ? 'stated' : 'graph';
}
