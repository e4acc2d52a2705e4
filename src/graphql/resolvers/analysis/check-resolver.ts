import { Args, ArgsType, ObjectType, Resolver } from 'type-graphql';
import { formulaLimits } from '../../../formula/limits';
import type { DialectName } from '../../../model/engines';
import type { Later } from '../../../slices/steps';
import { checkQuery } from '../../../sql/check-query';
import type { Context } from '../../context';
import { COSTS } from '../../limits/meter';
import { SafeError } from '../../safe-error';
import { Optional, Required, Resolves } from '../../schema/fields';
import { Version } from '../../types/catalog/version';
import { DialectEnum } from '../../types/enums';
import { Json } from '../../types/scalars';
import { SqlError } from '../../types/statements/sql-result';
import { readyToCompile } from '../sql-resolvers';

@ObjectType({ description: 'Whether a query compiles.' })
class QueryCheck {
  @Required(() => [SqlError], 'Why it has no SQL. Empty when it has.')
  readonly errors!: readonly SqlError[];
}

@ArgsType()
class CheckArgs {
  @Required(() => [Json], 'The queries, each as `sql` takes its `json`.')
  readonly json!: unknown[];

  @Optional(() => DialectEnum, 'The dialect to try. Default: that of the connection.')
  readonly dialect?: DialectName | null;
}

@Resolver(() => Version)
export class CheckResolver {
  @Resolves(
    () => [QueryCheck],
    'Whether each of some queries compiles, once its required parameters are given. ' +
      'The list ends early when a quarter of the limit on work has passed: ask again for the rest.',
  )
  checkQueries(
    version: Version,
    @Args(() => CheckArgs) { json, dialect }: CheckArgs,
    context: Context,
  ): Later<QueryCheck[]> {
    const { loaders, meter, viewer, limits } = context;
    const queries = json.filter((query) => typeof query === 'object' && query !== null);
    if (queries.length < json.length)
      throw new SafeError('BAD_USER_INPUT', 'Each item of "json" must be an object.');
    context.forbidCaching();
    return loaders.withScope(version, async (scope) => {
      await readyToCompile(scope, context);
      const end = performance.now() + limits.maxWorkMs / 4;
      const options = {
        actor: viewer.actor,
        dialect: dialect ?? undefined,
        maxMs: formulaLimits.maxCompileMs,
      };
      const checks: QueryCheck[] = [];
      for (const query of queries) {
        const check = (): readonly SqlError[] => checkQuery(scope.graph, query, options);
        checks.push({ errors: await meter.inTurn(() => meter.work(COSTS.sql, check)) });
        if (performance.now() > end) break;
      }
      return checks;
    });
  }
}
