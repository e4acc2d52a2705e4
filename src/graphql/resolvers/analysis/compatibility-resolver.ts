import { Args, ArgsType, InputType, ObjectType, Resolver } from 'type-graphql';
import {
  compatibleDimensions,
  compatibleMeasures,
  type DimensionChoice,
} from '../../../analysis/compatibility';
import { search } from '../../../analysis/search/search';
import type * as model from '../../../model/graph';
import { nameKey } from '../../../model/name-index';
import type { Context } from '../../context';
import { COSTS } from '../../limits/meter';
import { defineConnection } from '../../lists/define-connection';
import { measureListing } from '../../lists/element-listings';
import { contains } from '../../lists/filters';
import { PageArgs, pageOf } from '../../lists/page';
import { Optional, Required, Resolves } from '../../schema/fields';
import { Dimension } from '../../types/elements/dimension';
import { Measure } from '../../types/elements/measure';
import { Version } from '../../types/catalog/version';
import { findNamed } from '../find-named';
import type { Later } from '../../../slices/steps';

@ObjectType({ description: 'A dimension that measures can be grouped by.' })
class CompatibleDimension {
  @Required(() => Dimension, 'The dimension.')
  readonly dimension!: Dimension;

  @Optional(() => String, 'The role that it is reached through.')
  readonly role?: string;

  @Required(() => String, 'What a query calls it: `Name` or `Role.Name`.')
  readonly member!: string;
}

const CompatibleDimensionConnection = defineConnection(
  'CompatibleDimension',
  () => CompatibleDimension,
);

@InputType({ description: 'A dimension, as it is reached.' })
class DimensionInput {
  @Required(() => String, 'Its name, or `Role.Name`.')
  readonly name!: string;

  @Optional(() => String, 'The role to reach it through.')
  readonly role?: string | null;
}

@ArgsType()
class SearchedArgs extends PageArgs {
  @Optional(() => String, 'Only those whose name or title contains this, in any case.')
  readonly search?: string | null;

  @Optional(
    () => String,
    'Only those that `search` on the version finds for this text, best first, and then those whose name or title contains it.',
  )
  readonly near?: string | null;
}

@ArgsType()
class CompatibleDimensionsArgs extends SearchedArgs {
  @Required(() => [String], 'The names of the measures.')
  readonly measures!: string[];
}

@ArgsType()
class CompatibleMeasuresArgs extends SearchedArgs {
  @Required(() => [DimensionInput], 'The dimensions.')
  readonly dimensions!: DimensionInput[];

  @Optional(() => [String], 'Only those that can share a query with the measures of these names.')
  readonly measures?: string[] | null;

  @Optional(() => Boolean, 'If true, only those with a date of their own for `metric_time`.')
  readonly dated?: boolean | null;
}

@Resolver(() => Version)
export class CompatibilityResolver {
  @Resolves(
    () => CompatibleDimensionConnection,
    'The dimensions that all of these measures can be grouped and filtered by.',
  )
  compatibleDimensions(
    version: Version,
    @Args(() => CompatibleDimensionsArgs) args: CompatibleDimensionsArgs,
    { loaders, meter }: Context,
  ): Later<object> {
    return loaders.withScope(version, (scope) => {
      const fitting = meter.work(COSTS.compatibility + args.measures.length, () => {
        const measures = args.measures.map((name) =>
          findNamed('measure', name, scope.graph.measures),
        );

        const all = compatibleDimensions(scope.graph, [...new Set(measures)]);
        return searched(all, ({ dimension }) => dimension, scope.graph, args);
      });
      return pageOf(fitting, args, ({ dimension, role }): CompatibleDimension => ({
        dimension: new Dimension(dimension, scope),
        role,
        member: role === undefined ? dimension.name : `${role}.${dimension.name}`,
      }));
    });
  }

  @Resolves(
    () => measureListing.Connection,
    'The measures that can be grouped and filtered by all of these dimensions.',
  )
  compatibleMeasures(
    version: Version,
    @Args(() => CompatibleMeasuresArgs) args: CompatibleMeasuresArgs,
    { loaders, meter }: Context,
  ): Later<object> {
    return loaders.withScope(version, (scope) => {
      const fitting = meter.work(COSTS.compatibility + args.dimensions.length, () => {
        const distinct = new Map(
          args.dimensions.map(({ name, role }) => {
            const choice = dimensionNamed(scope.graph, name, role ?? undefined);
            return [`${choice.dimension.id} ${choice.role ?? ''}`, choice];
          }),
        );
        const all = compatibleMeasures(scope.graph, [...distinct.values()], {
          beside: args.measures?.flatMap((name) => scope.graph.measures.get(name) ?? []),
          isDated: args.dated ?? false,
        });
        return searched(all, (measure) => measure, scope.graph, args);
      });
      return pageOf(fitting, args, (measure) => new Measure(measure, scope));
    });
  }
}

/** Takes the `member` of a compatible dimension too. */
function dimensionNamed(graph: model.VersionGraph, name: string, role?: string): DimensionChoice {
  if (role === undefined && graph.dimensions.get(name) === undefined) {
    const roles = new Set(graph.relationships.flatMap((step) => step.role ?? []));
    for (const known of roles) {
      const hasRole = nameKey(name.slice(0, known.length + 1)) === nameKey(`${known}.`);
      const dimension = hasRole ? graph.dimensions.get(name.slice(known.length + 1)) : undefined;
      if (dimension) return { dimension, role: known };
    }
  }
  return { dimension: findNamed('dimension', name, graph.dimensions), role };
}

const byName = contains<model.Element>('', ({ name, definition }) => [name, definition.title]);

/** The most hits that are ranked. */
const MOST_NEAR = 1000;

function searched<Item>(
  items: readonly Item[],
  elementOf: (item: Item) => model.Element,
  graph: model.VersionGraph,
  { search: part, near }: SearchedArgs,
): Item[] {
  const hasPart = part ? byName.test(part) : () => true;
  const kept = items.filter((item) => hasPart(elementOf(item)));
  const [first] = kept;
  if (!near || first === undefined) return kept;
  const { hits } = search(graph, near, { kinds: [elementOf(first).kind], limit: MOST_NEAR });
  const places = new Map(hits.map(({ node }, place) => [node, place]));
  const isNamed = byName.test(near);
  const placeOf = (item: Item): number => places.get(elementOf(item)) ?? MOST_NEAR;
  return kept
    .filter((item) => places.has(elementOf(item)) || isNamed(elementOf(item)))
    .sort((one, other) => placeOf(one) - placeOf(other));
}
