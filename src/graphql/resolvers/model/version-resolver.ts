import { Args, ArgsType, Resolver } from 'type-graphql';
import type { Attributes, JsonValue } from '../../../model/definition';
import type { VersionGraph } from '../../../model/graph';
import { writtenDefinition } from '../../../model/kinds';
import type { LineageNode } from '../../../analysis/lineage/lineage-node';
import { perGraph } from '../../../model/per-graph';
import { NOT_ENFORCED, unenforcedPolicies } from '../../../model/policies/unenforced';
import type { Context } from '../../context';
import { relationshipIndex, servedGroups } from '../../graph-indexes';
import { lookUp, LookupArgs, type Index } from '../../lists/look-up';
import { Required, Resolves, ResolvesOptional } from '../../schema/fields';
import { Calendar } from '../../types/datasets/calendar';
import { DataMart } from '../../types/marts/data-mart';
import { DataSource } from '../../types/datasets/data-source';
import { customGrains, Dimension } from '../../types/elements/dimension';
import { DimensionGroup } from '../../types/datasets/dimension-group';
import { Element } from '../../types/elements/element';
import { Fact } from '../../types/elements/fact';
import { FactTable } from '../../types/datasets/fact-table';
import { Measure } from '../../types/elements/measure';
import { Relationship } from '../../types/datasets/relationship';
import { Json } from '../../types/scalars';
import { Version } from '../../types/catalog/version';
import { View } from '../../types/marts/view';
import { viewOf, type ViewOf } from '../../types/view-of';
import type { Later } from '../../../slices/steps';

@ArgsType()
class ElementArgs {
  @Required(() => String, 'Its name, in any case.')
  readonly name!: string;
}

@Resolver(() => Version)
export class VersionResolver {
  @Resolves(() => Calendar, 'How it counts time, with the defaults filled in.')
  calendar(version: Version, _args: unknown, { loaders }: Context): Later<Calendar> {
    return loaders.withScope(version, (scope) => {
      const { graph } = scope;
      const {
        timezone = 'UTC',
        weekStart = 1,
        anchor = 'now',
        fiscalYearStart = 1,
      } = graph.definition.version.calendar ?? {};
      return {
        timezone,
        weekStart,
        anchor,
        fiscalYearStart,
        grains: customGrains(graph.grains, scope),
      };
    });
  }

  @Resolves(() => Json, 'Every property that the version itself has, as a model file spells it.')
  definition(version: Version, _args: unknown, { loaders }: Context): Later<JsonValue> {
    return loaders.withScope(version, ({ graph }) =>
      writtenDefinition('version', graph.definition.version),
    );
  }

  @ResolvesOptional(() => Json, 'Free properties: an object, in the order written.')
  attributes(
    version: Version,
    _args: unknown,
    { loaders }: Context,
  ): Later<Attributes | undefined> {
    return loaders.withScope(version, ({ graph }) => graph.definition.version.attributes);
  }

  @ResolvesOptional(() => String, 'Set when it holds policies that are not enforced.')
  policyWarning(version: Version, _args: unknown, { loaders }: Context): Later<string | undefined> {
    return loaders.withScope(version, ({ graph }) =>
      isUnguarded(graph) ? NOT_ENFORCED : undefined,
    );
  }

  @ResolvesOptional(() => Element, 'One measure, dimension or fact, or null.')
  element(
    version: Version,
    @Args(() => ElementArgs) { name }: ElementArgs,
    { loaders }: Context,
  ): Later<Element | undefined> {
    return loaders.withScope(version, (scope) => {
      const element = scope.graph.element(name);
      return element && viewOf(element, scope);
    });
  }

  @ResolvesOptional(() => Measure, 'One measure, or null.')
  measure(
    version: Version,
    @Args(() => LookupArgs) args: LookupArgs,
    context: Context,
  ): Later<Measure | undefined> {
    return one(version, args, context, (graph) => graph.measures);
  }

  @ResolvesOptional(() => Dimension, 'One dimension, or null.')
  dimension(
    version: Version,
    @Args(() => LookupArgs) args: LookupArgs,
    context: Context,
  ): Later<Dimension | undefined> {
    return one(version, args, context, (graph) => graph.dimensions);
  }

  @ResolvesOptional(() => Fact, 'One fact, or null.')
  fact(
    version: Version,
    @Args(() => LookupArgs) args: LookupArgs,
    context: Context,
  ): Later<Fact | undefined> {
    return one(version, args, context, (graph) => graph.facts);
  }

  @ResolvesOptional(() => FactTable, 'One fact table, or null.')
  factTable(
    version: Version,
    @Args(() => LookupArgs) args: LookupArgs,
    context: Context,
  ): Later<FactTable | undefined> {
    return one(version, args, context, (graph) => graph.factTables);
  }

  @ResolvesOptional(() => DimensionGroup, 'One dimension group, or null.')
  dimensionGroup(
    version: Version,
    @Args(() => LookupArgs) args: LookupArgs,
    { loaders }: Context,
  ): Later<DimensionGroup | undefined> {
    return loaders.withScope(version, (scope) => {
      const dataset = lookUp(servedGroups(scope.graph), args);
      return dataset && new DimensionGroup(dataset, scope);
    });
  }

  @ResolvesOptional(() => Relationship, 'One relationship, or null.')
  relationship(
    version: Version,
    @Args(() => LookupArgs) args: LookupArgs,
    context: Context,
  ): Later<Relationship | undefined> {
    return one(version, args, context, relationshipIndex);
  }

  @ResolvesOptional(() => DataMart, 'One data mart, or null.')
  dataMart(
    version: Version,
    @Args(() => LookupArgs) args: LookupArgs,
    context: Context,
  ): Later<DataMart | undefined> {
    return one(version, args, context, (graph) => graph.dataMarts);
  }

  @ResolvesOptional(() => View, 'One view, or null.')
  view(
    version: Version,
    @Args(() => LookupArgs) args: LookupArgs,
    context: Context,
  ): Later<View | undefined> {
    return one(version, args, context, (graph) => graph.views);
  }

  @ResolvesOptional(() => DataSource, 'One connection to a warehouse, or null.')
  connection(
    version: Version,
    @Args(() => LookupArgs) args: LookupArgs,
    { loaders }: Context,
  ): Later<DataSource | undefined> {
    return loaders.withScope(version, (scope) => {
      const connection = lookUp(scope.graph.connections, args);
      return connection && new DataSource(connection, scope);
    });
  }
}

const isUnguarded = perGraph((graph) => unenforcedPolicies(graph).length > 0);

function one<Part extends LineageNode>(
  version: Version,
  args: LookupArgs,
  { loaders }: Context,
  indexOf: (graph: VersionGraph) => Index<Part>,
): Later<ViewOf<Part> | undefined> {
  return loaders.withScope(version, (scope) => {
    const node = lookUp(indexOf(scope.graph), args);
    return node && viewOf(node, scope);
  });
}
