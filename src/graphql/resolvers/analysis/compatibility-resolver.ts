import { Args, ArgsType, InputType, ObjectType, Resolver } from 'type-graphql';
import {
  compatibleDimensions,
  compatibleMeasures,
  type DimensionChoice,
} from '../../../analysis/compatibility';
import { search } from '../../../analysis/search/search';
import type * as model from '../../../model/graph';
import { nameKey } from '../../../model/name-index';
import { filter, sort } from '../../../slices/loops';
import type { Later, Steps } from '../../../slices/steps';
import type { Context } from '../../context';
import { COSTS } from '../../limits/meter';
import { defineConnection } from '../../lists/define-connection';
import { measureListing } from '../../lists/element-listings';
import { contains } from '../../lists/filters';
import { PageArgs, pageOf } from '../../lists/page';
import { Optional, Required, Resolves } from '../../schema/fields';
import { Version } from '../../types/catalog/version';
import { Dimension } from '../../types/elements/dimension';
import { Measure } from '../../types/elements/measure';
import type { Scope } from '../../types/model-object';
import { findNamed } from '../find-named';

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
    return loaders.withScope(version, (scope) =>
      meter.workInSlices(COSTS.compatibility + args.measures.length, dimensionPage(scope, args)),
    );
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
    return loaders.withScope(version, (scope) =>
      meter.workInSlices(COSTS.compatibility + args.dimensions.length, measurePage(scope, args)),
    );
  }
}

function* dimensionPage(scope: Scope, args: CompatibleDimensionsArgs): Steps<object> {
  const { graph } = scope;
  const measures = args.measures.map((name) => findNamed('measure', name, graph.measures));
  const all = yield* compatibleDimensions.steps(graph, [...new Set(measures)]);
  const fitting = yield* searched(all, ({ dimension }) => dimension, graph, args);
  return pageOf(fitting, args, ({ dimension, role }): CompatibleDimension => ({
    dimension: new Dimension(dimension, scope),
    role,
    member: role === undefined ? dimension.name : `${role}.${dimension.name}`,
  }));
}

function* measurePage(scope: Scope, args: CompatibleMeasuresArgs): Steps<object> {
  const { graph } = scope;
  const distinct = new Map(
    args.dimensions.map(({ name, role }) => {
      const choice = dimensionNamed(graph, name, role ?? undefined);
      return [`${choice.dimension.id} ${choice.role ?? ''}`, choice];
    }),
  );
  const all = yield* compatibleMeasures.steps(graph, [...distinct.values()], {
    beside: args.measures?.flatMap((name) => graph.measures.get(name) ?? []),
    isDated: args.dated ?? false,
  });
  const fitting = yield* searched(all, (measure) => measure, graph, args);
  return pageOf(fitting, args, (measure) => new Measure(measure, scope));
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

function* searched<Item>(
  items: readonly Item[],
  elementOf: (item: Item) => model.Element,
  graph: model.VersionGraph,
  { search: part, near }: SearchedArgs,
): Steps<Item[]> {
  const hasPart = part ? byName.test(part) : () => true;
  const kept = yield* filter(items, (item) => hasPart(elementOf(item)));
  const [first] = kept;
  if (!near || first === undefined) return kept;
  const { hits } = yield* search.steps(graph, near, {
    kinds: [elementOf(first).kind],
    limit: MOST_NEAR,
  });
  const places = new Map(hits.map(({ node }, place) => [node, place]));
  const isNamed = byName.test(near);
  const placeOf = (item: Item): number => places.get(elementOf(item)) ?? MOST_NEAR;
  const found = yield* filter(
    kept,
    (item) => places.has(elementOf(item)) || isNamed(elementOf(item)),
  );
  return yield* sort(found, (one, other) => placeOf(one) - placeOf(other));
}
