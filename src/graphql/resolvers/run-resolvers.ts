import { Args, ArgsType, Int, Resolver } from 'type-graphql';
import { formatRows, isLocale } from '../../run/format-rows';
import { readBuildStatus } from '../../run/rollups/build-status';
import { valuesQuery } from '../../run/values-query';
import type { Later } from '../../slices/steps';
import type { Context } from '../context';
import { SafeError } from '../safe-error';
import { Optional, Required, Resolves, ResolvesOptional } from '../schema/fields';
import { Version } from '../types/catalog/version';
import { BuildStatus } from '../types/marts/build-status';
import { DataMart } from '../types/marts/data-mart';
import { Json } from '../types/scalars';
import { FilterInput } from '../types/statements/query-input';
import { DimensionValues, RunResult } from '../types/statements/run-result';
import { beginRun, runStatement } from './run-statement';
import { MartArgs, martCompiler, QueryArgs, queryCompiler } from './sql-resolvers';

@ArgsType()
class ValuesArgs {
  @Required(() => String, 'As a query names it: `Name`, `Role.Name` or `Date.month`.')
  readonly dimension!: string;

  @Optional(() => String, 'Only the values that contain this text, in any case.')
  readonly search?: string | null;

  @Optional(() => String, 'Only the values that occur in the rows of this measure.')
  readonly measure?: string | null;

  @Optional(() => [FilterInput], 'Only the values of the rows that meet these conditions.')
  readonly filters?: FilterInput[] | null;

  @Optional(() => Int, 'At most this many values. Default: 100.')
  readonly first?: number | null;
}

@Resolver(() => Version)
export class VersionRunResolver {
  @Resolves(() => RunResult, 'The rows of an ad hoc query. It needs the `run` grant.')
  run(
    version: Version,
    @Args(() => QueryArgs) args: QueryArgs,
    context: Context,
  ): Later<RunResult> {
    return context.loaders.withScope(version, (scope) =>
      runStatement(scope, context, queryCompiler(scope, args, context)),
    );
  }

  @Resolves(() => DimensionValues, 'The values that a dimension has. It needs the `run` grant.')
  values(
    version: Version,
    @Args(() => ValuesArgs) args: ValuesArgs,
    context: Context,
  ): Later<DimensionValues> {
    const first = args.first ?? 100;
    if (first < 1) throw new SafeError('BAD_USER_INPUT', '"first" must be 1 or more.');
    const json = valuesQuery({
      dimension: args.dimension,
      search: args.search ?? undefined,
      measure: args.measure ?? undefined,
      filters: args.filters ?? undefined,
      limit: first + 1,
    });
    return context.loaders.withScope(version, async (scope) => {
      const compile = queryCompiler(scope, { json }, context);
      const { rows, truncated, errors } = await runStatement(scope, context, compile);
      const values = rows?.slice(0, first).map(([value = null]) => value);
      return { values, truncated: truncated || (rows?.length ?? 0) > first, errors };
    });
  }
}

@Resolver(() => DataMart)
export class MartRunResolver {
  @Resolves(() => RunResult, 'Its rows. It needs the `run` grant.')
  run(mart: DataMart, @Args(() => MartArgs) args: MartArgs, context: Context): Promise<RunResult> {
    return runStatement(mart.scope, context, martCompiler(mart, args, context));
  }

  @ResolvesOptional(
    () => BuildStatus,
    'Whether its table is built and fresh. It needs the `run` grant, and is null unless the mart is a rollup.',
  )
  async buildStatus(
    { node, scope: { graph } }: DataMart,
    _args: object,
    context: Context,
  ): Promise<BuildStatus | undefined> {
    await beginRun(context);
    if (!node.definition.servesQueries || node.view === undefined) return undefined;
    const find = context.running?.warehouses.of(graph, context.viewer.companyName);
    return readBuildStatus(graph, node, find?.(node.view.connection));
  }
}

@ArgsType()
class LocaleArgs {
  @Optional(() => String, "A language tag. Default: that of each column's format, or `en-US`.")
  readonly locale?: string | null;
}

@Resolver(() => RunResult)
export class RunResultResolver {
  @ResolvesOptional(() => Json, '`rows` as text for people, by the formats of the columns.')
  formattedRows(
    { rows, compiled = [] }: RunResult,
    @Args(() => LocaleArgs) { locale }: LocaleArgs,
    context: Context,
  ): Later<(string | null)[][] | undefined> {
    if (typeof locale === 'string' && !isLocale(locale))
      throw new SafeError('BAD_USER_INPUT', '"locale" must be a language tag, such as de-DE.');
    const steps = rows && formatRows.steps(rows, compiled, locale ?? undefined);
    return steps && context.meter.workInSlices(rows.length * compiled.length, steps);
  }
}
