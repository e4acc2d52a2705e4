import { Args, ArgsType, ObjectType, Resolver } from 'type-graphql';
import { draftQuery, type Draft } from '../../../analysis/draft/draft-query';
import type { ValueLookup } from '../../../analysis/draft/read-filters';
import { valuesQuery } from '../../../run/values-query';
import type { Context } from '../../context';
import { COSTS } from '../../limits/meter';
import { SafeError } from '../../safe-error';
import { Required, ResolvesOptional } from '../../schema/fields';
import type { Scope } from '../../types/model-object';
import { Json } from '../../types/scalars';
import { Version } from '../../types/catalog/version';
import { runStatement } from '../run-statement';
import { queryCompiler, readyToCompile } from '../sql-resolvers';
import { inSlices, type Later } from '../../../slices/steps';
import { searchIndex } from '../../../analysis/search/search-index';
import type { RunSteps } from '../../../analysis/draft/find-dimension';

@ObjectType({ description: 'A reading of some words of a question that could be another.' })
class Guess {
  @Required(() => String, 'The words.')
  readonly words!: string;

  @Required(() => String, 'What they were taken for.')
  readonly chosen!: string;

  @Required(() => [String], 'What else they fit, where that is known.')
  readonly others!: readonly string[];
}

@ObjectType({
  description: 'A first query for a question. It is whole only if both lists are empty.',
})
class QueryDraft {
  @Required(() => Json, 'The query, for `sql(json:)` or `run(json:)`. It compiles.')
  readonly query!: unknown;

  @Required(() => [String], 'Every word of the question that the query does not answer to.')
  readonly leftOut!: readonly string[];

  @Required(() => [Guess], 'The readings that could be wrong.')
  readonly guesses!: readonly Guess[];
}

@ArgsType()
class DraftArgs {
  @Required(() => String, 'In English or Russian, of at most 2,000 characters.')
  readonly question!: string;
}

const LONGEST_QUESTION = 2000;

@Resolver(() => Version)
export class DraftResolver {
  @ResolvesOptional(
    () => QueryDraft,
    "A query for a question that names a measure, or null. With the `run` grant, words such as a country are looked up among the dimensions' values.",
  )
  draft(
    version: Version,
    @Args(() => DraftArgs) { question }: DraftArgs,
    context: Context,
  ): Later<Draft | undefined> {
    if (question.length > LONGEST_QUESTION)
      throw new SafeError(
        'BAD_USER_INPUT',
        `"question" is longer than ${LONGEST_QUESTION} characters.`,
      );
    context.forbidCaching();
    return context.loaders.withScope(version, async (scope) => {
      await inSlices(searchIndex.steps(scope.graph));
      await readyToCompile(scope, context);
      const compiles = (json: object): boolean => queryCompiler(scope, { json }, context)({}).ok;
      const lookup = lookupOf(scope, context);
      const { meter } = context;
      const run: RunSteps = (steps) => meter.workInSlices(0, steps);
      return meter.inTurn(() =>
        meter.work(COSTS.draft, () => draftQuery(scope.graph, question, { compiles, lookup, run })),
      );
    });
  }
}

/** Each look-up is an ordinary run: audited, limited, and under the caller's policies. */
function lookupOf(scope: Scope, context: Context): ValueLookup | undefined {
  const { viewer, running, limits } = context;
  const warehouseOf = running?.warehouses.of(scope.graph, viewer.companyName);
  if (!viewer.grants.includes('run') || warehouseOf === undefined) return undefined;
  return {
    most: limits.maxDraftLookups,
    async find(member, values) {
      const filters = [{ member, operator: 'equals', values }];
      const json = valuesQuery({ dimension: member, filters, limit: values.length });
      const compile = queryCompiler(scope, { json }, context);
      const compiled = compile({});
      if (!compiled.ok || warehouseOf(compiled.connection) === undefined) return [];
      const { rows = [] } = await runStatement(scope, context, compile);
      return rows.flatMap(([value]) => (typeof value === 'string' ? value : []));
    },
  };
}
