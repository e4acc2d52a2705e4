import { Args, ArgsType, Int, ObjectType, Resolver } from 'type-graphql';
import { joinPaths } from '../../../analysis/lineage/join-paths';
import type { Context } from '../../context';
import { COSTS } from '../../limits/meter';
import { SafeError } from '../../safe-error';
import { Optional, Required, Resolves } from '../../schema/fields';
import { Relationship } from '../../types/datasets/relationship';
import { Version } from '../../types/catalog/version';
import { viewsOf } from '../../types/view-of';
import { findNamed } from '../find-named';
import type { Later } from '../../../slices/steps';

@ObjectType({ description: 'One way from a fact table to a dimension.' })
class JoinPath {
  @Required(
    () => [Relationship],
    'The joins, with their keys. Empty when the dimension is in the table itself.',
  )
  readonly steps!: Relationship[];

  @Required(() => [String], 'The roles on its steps.')
  readonly roles!: readonly string[];

  @Required(() => Boolean, 'Whether SQL takes it when no role is named.')
  readonly isDefault!: boolean;

  @Optional(() => String, 'The role to name for SQL to take it.')
  readonly role?: string;
}

@ObjectType({
  description: 'The ways from a fact table to a dimension. There can be too many to count.',
})
class JoinPaths {
  @Required(() => [JoinPath], 'The default first, then those that a role selects, then the rest.')
  readonly paths!: JoinPath[];

  @Required(() => Boolean, 'Whether there may be more.')
  readonly hasMore!: boolean;

  @Optional(() => String, 'Why none is taken when no role is named.')
  readonly problem?: string;
}

@ArgsType()
class JoinPathsArgs {
  @Required(() => String, 'The name of the fact table to start in.')
  readonly factTable!: string;

  @Required(() => String, 'The name of the dimension to reach.')
  readonly dimension!: string;

  @Optional(() => Int, 'At most this many: 20 unless given, and no more than 100.')
  readonly first?: number | null;
}

@Resolver(() => Version)
export class JoinPathResolver {
  @Resolves(() => JoinPaths, 'How a fact table is joined to a dimension.')
  joinPaths(
    version: Version,
    @Args(() => JoinPathsArgs) args: JoinPathsArgs,
    { loaders, meter }: Context,
  ): Later<JoinPaths> {
    const first = args.first ?? 20;
    if (first < 1 || first > 100)
      throw new SafeError('BAD_USER_INPUT', '"first" must be from 1 to 100.');
    return loaders.withScope(version, (scope) =>
      meter.work(COSTS.joinPaths, () => {
        const table = findNamed('fact table', args.factTable, scope.graph.factTables);
        const dimension = findNamed('dimension', args.dimension, scope.graph.dimensions);
        const { paths, hasMore, problem } = joinPaths(table, dimension, first);
        return {
          paths: paths.map((path) => ({ ...path, steps: viewsOf(path.steps, scope) })),
          hasMore,
          problem,
        };
      }),
    );
  }
}
