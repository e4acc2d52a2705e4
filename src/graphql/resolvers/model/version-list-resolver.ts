import type { GraphQLResolveInfo } from 'graphql';
import { Args, Resolver } from 'type-graphql';
import type { VersionGraph } from '../../../model/graph';
import { KINDS } from '../../../model/kinds';
import type { Context } from '../../context';
import { allElements, allPhysicalViews, servedGroups, withColumns } from '../../graph-indexes';
import type { ListArgs, Listing } from '../../lists/define-listing';
import * as elements from '../../lists/element-listings';
import * as lists from '../../lists/model-listings';
import { Resolves } from '../../schema/fields';
import { DataSource } from '../../types/datasets/data-source';
import { DimensionGroup } from '../../types/datasets/dimension-group';
import type { Scope } from '../../types/model-object';
import { Version } from '../../types/catalog/version';
import { viewOf } from '../../types/view-of';
import { andThen, type Later } from '../../../slices/steps';
import { storedPage } from './stored-lists';

/** The lists of a version, which `list` declares below. */
// eslint-disable-next-line @typescript-eslint/no-extraneous-class -- its methods come from `list`
export class VersionListResolver {}

list('measures', 'Its measures.', elements.measureListing, KINDS.measure.nodes, viewOf);
list('dimensions', 'Its dimensions.', elements.dimensionListing, KINDS.dimension.nodes, viewOf);
list('facts', 'Its facts.', elements.factListing, KINDS.fact.nodes, viewOf);
list(
  'elements',
  'Its measures, then its dimensions, then its facts.',
  elements.anyElementListing,
  allElements,
  viewOf,
);
list('factTables', 'Its fact tables.', lists.factTableListing, KINDS.factTable.nodes, viewOf);
list(
  'dimensionGroups',
  'Its dimension groups, then the fact tables that relationships lead to.',
  lists.dimensionGroupListing,
  (graph) => servedGroups(graph).all,
  (node, scope) => new DimensionGroup(node, scope),
);
list(
  'relationships',
  'Its relationships, from fact tables and from groups.',
  lists.relationshipListing,
  KINDS.relationship.nodes,
  viewOf,
);
list(
  'verificationFilters',
  'The verification filters of all its fact tables.',
  lists.verificationFilterListing,
  KINDS.verificationFilter.nodes,
  viewOf,
);
list('parameters', 'Its parameters.', lists.parameterListing, KINDS.parameter.nodes, viewOf);
list('views', 'Its views.', lists.viewListing, KINDS.view.nodes, viewOf);
list(
  'policies',
  'Its policies. Empty for anyone but an admin.',
  lists.policyListing,
  KINDS.policy.nodes,
  viewOf,
);
list(
  'sqlModels',
  'Its SQL models, sources, seeds and snapshots.',
  lists.sqlModelListing,
  KINDS.sqlModel.nodes,
  viewOf,
);
list('dataMarts', 'Its data marts.', lists.dataMartListing, KINDS.dataMart.nodes, viewOf);
list(
  'physicalViews',
  'The physical views of its data marts.',
  lists.physicalViewListing,
  allPhysicalViews,
  viewOf,
);
list(
  'columns',
  'The columns of the warehouse that it knows.',
  lists.columnListing,
  (graph) => withColumns(graph, ({ all }) => all),
  viewOf,
);
list(
  'connections',
  'Its connections to warehouses.',
  lists.dataSourceListing,
  KINDS.connection.nodes,
  (node, scope) => new DataSource(node, scope),
);
Resolver(() => Version)(VersionListResolver);

/** Does what the decorators would on a method that answers one page of a list. */
function list<Item>(
  name: string,
  description: string,
  listing: Listing<Item>,
  read: (graph: VersionGraph) => Later<readonly Item[]>,
  show: (item: Item, scope: Scope) => object,
): void {
  const value = (
    version: Version,
    args: ListArgs,
    { loaders, meter }: Context,
    info: GraphQLResolveInfo,
  ): Later<object> => {
    const page = (): Later<object> =>
      loaders.withScope(version, (scope) =>
        andThen(read(scope.graph), (all) =>
          listing.page(all, args, (item) => show(item, scope), meter),
        ),
      );
    return storedPage({ version, loaders, info }, args, page);
  };
  const { prototype } = VersionListResolver;
  Object.defineProperty(prototype, name, { value });
  Args(() => listing.Args)(prototype, name, 1);
  Resolves(() => listing.Connection, description)(prototype, name, { value });
}
