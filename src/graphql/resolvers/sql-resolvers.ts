import { Args, ArgsType, Int, Resolver } from 'type-graphql';
import { formulaLimits } from '../../formula/limits';
import type { DialectName } from '../../model/vocabulary';
import { rollupsOf } from '../../model/rollups';
import {
  compileForWarehouse,
  type Compile,
  type Destination,
  type Prepared,
} from '../../run/compile-for-warehouse';
import { compileMart } from '../../sql/compile-mart';
import { compileMeasure } from '../../sql/compile-measure';
import { compileQuery } from '../../sql/compile-query';
import type { Context } from '../context';
import { COSTS } from '../limits/meter';
import { SafeError } from '../safe-error';
import { Optional, Resolves } from '../schema/fields';
import { DataMart } from '../types/marts/data-mart';
import { DialectEnum } from '../types/enums';
import { Measure } from '../types/elements/measure';
import type { Scope } from '../types/model-object';
import { PARAMETERS, QueryInput, queryJson } from '../types/statements/query-input';
import { Json } from '../types/scalars';
import { SqlResult } from '../types/statements/sql-result';
import { Version } from '../types/catalog/version';
import { parametersOf } from '../../model/parameters/name-parameters';
import type { GivenParameters } from '../../plan/parameters';
import { neededParameters } from '../../plan/query/needed-parameters';
import { attemptWithin } from '../../plan/refusal';
import { Parameter } from '../types/elements/parameter';
import { viewsOf } from '../types/view-of';
import { andThen, inSlices, type Later } from '../../slices/steps';
import { accessOf } from '../../model/policies/access';

const DIALECT = 'The dialect to write. Default: that of the connection.';

@ArgsType()
class ParameterArgs {
  @Optional(() => Json, PARAMETERS)
  readonly parameters?: unknown;
}

@ArgsType()
class DialectArgs extends ParameterArgs {
  @Optional(() => DialectEnum, DIALECT)
  readonly dialect?: DialectName | null;
}

/** What a data mart's `sql` and `run` both take. */
@ArgsType()
export class MartArgs extends ParameterArgs {
  @Optional(
    () => Int,
    'At most this many rows: 1 or more. A grouped mart is then ordered, so that pages do not overlap.',
  )
  readonly limit?: number | null;

  @Optional(() => Int, 'How many rows to skip. It is ignored without `limit`.')
  readonly offset?: number | null;
}

@ArgsType()
class MartSqlArgs extends MartArgs {
  @Optional(() => DialectEnum, DIALECT)
  readonly dialect?: DialectName | null;
}

@ArgsType()
class JsonQueryArgs {
  @Optional(() => QueryInput, 'The query.')
  readonly query?: QueryInput | null;

  @Optional(
    () => Json,
    'In place of `query`: the same as JSON, as `measuregraph sql --query` reads it.',
  )
  readonly json?: unknown;
}

/** What a version's `sql` and `run` both take. */
@ArgsType()
export class QueryArgs extends JsonQueryArgs {
  @Optional(() => String, 'In place of `query`: an EVALUATE statement in DAX.')
  readonly dax?: string | null;

  @Optional(() => Json, PARAMETERS)
  readonly parameters?: unknown;
}

@ArgsType()
class QuerySqlArgs extends QueryArgs {
  @Optional(() => DialectEnum, DIALECT)
  readonly dialect?: DialectName | null;
}

@Resolver(() => DataMart)
export class MartSqlResolver {
  @Resolves(() => SqlResult, 'The SQL that returns its rows.')
  sql(
    mart: DataMart,
    @Args(() => MartSqlArgs) args: MartSqlArgs,
    context: Context,
  ): Later<SqlResult> {
    return sqlOf(mart.scope, context, martCompiler(mart, args, context), args);
  }

  @Resolves(() => [Parameter], 'The parameters that its SQL rests on.')
  parameters({ node, scope }: DataMart): Parameter[] {
    return viewsOf(parametersOf(scope.graph, [node]), scope);
  }
}

@Resolver(() => Measure)
export class MeasureSqlResolver {
  @Resolves(() => SqlResult, 'The SQL that computes it over all rows.')
  sql(
    { node, scope }: Measure,
    @Args(() => DialectArgs) args: DialectArgs,
    context: Context,
  ): Later<SqlResult> {
    const compile = compiler(scope, args, context, (options) =>
      compileMeasure(scope.graph, node, options),
    );
    return sqlOf(scope, context, compile, args);
  }
}

@Resolver(() => Version)
export class QuerySqlResolver {
  @Resolves(() => SqlResult, 'The SQL of an ad hoc query.')
  sql(
    version: Version,
    @Args(() => QuerySqlArgs) args: QuerySqlArgs,
    context: Context,
  ): Later<SqlResult> {
    return context.loaders.withScope(version, (scope) => {
      const [compile, dialect] = [queryCompiler(scope, args, context), args.dialect ?? undefined];
      if (rollupsOf(scope.graph).length === 0) return sqlOf(scope, context, compile, args);
      return compileFor(scope, context, compile, dialect).then(
        ({ result }) => new SqlResult(result, scope),
      );
    });
  }

  @Resolves(
    () => [Parameter],
    'The parameters that a query rests on, whether or not it gives them.',
  )
  queryParameters(
    version: Version,
    @Args(() => JsonQueryArgs) args: JsonQueryArgs,
    context: Context,
  ): Later<Parameter[]> {
    return context.loaders.withScope(version, (scope) => {
      const needed = context.meter.work(COSTS.sql, () =>
        attemptWithin(formulaLimits.maxCompileMs, () =>
          neededParameters(scope.graph, inputOf(args)),
        ),
      );
      if ('errors' in needed)
        throw new SafeError('BAD_USER_INPUT', needed.errors[0]?.message ?? '');
      return viewsOf(needed, scope);
    });
  }
}

/** Builds, in slices, what the compiler would otherwise build in one go at the caller's first query. */
export function readyToCompile({ graph }: Scope, { viewer }: Context): Later<unknown> {
  return inSlices(accessOf(graph, viewer.actor).bindGraph.steps());
}

function sqlOf(
  scope: Scope,
  context: Context,
  compile: Compile,
  { dialect }: DialectArgs,
): Later<SqlResult> {
  return andThen(readyToCompile(scope, context), () =>
    context.meter.inTurn(() => new SqlResult(compile({ dialect: dialect ?? undefined }), scope)),
  );
}

/** Compiles for the warehouses that are bound to the caller's company. */
export async function compileFor(
  scope: Scope,
  context: Context,
  compile: Compile,
  dialect: Destination['dialect'],
): Promise<Prepared> {
  const [{ graph }, { running, viewer }] = [scope, context];
  await readyToCompile(scope, context);
  const find = running?.warehouses.of(graph, viewer.companyName) ?? (() => undefined);
  return context.meter.inTurn(() => compileForWarehouse(compile, { graph, find, dialect }));
}

export function martCompiler({ node, scope }: DataMart, args: MartArgs, context: Context): Compile {
  const [limit, offset] = [args.limit ?? undefined, args.offset ?? undefined];
  if ((limit ?? 1) < 1) throw new SafeError('BAD_USER_INPUT', '"limit" must be 1 or more.');
  if ((offset ?? 0) < 0) throw new SafeError('BAD_USER_INPUT', '"offset" cannot be negative.');
  return compiler(scope, args, context, (options) =>
    compileMart(scope.graph, node, { ...options, limit, offset }),
  );
}

export function queryCompiler(scope: Scope, args: QueryArgs, context: Context): Compile {
  const input = inputOf(args);
  // A relative range counts from now.
  context.forbidCaching();
  return compiler(scope, args, context, (options) => compileQuery(scope.graph, input, options));
}

function inputOf({ query, json, dax }: QueryArgs): unknown {
  const given = [query && queryJson(query), json, dax].filter((one) => (one ?? null) !== null);
  if (given.length !== 1)
    throw new SafeError(
      'BAD_USER_INPUT',
      `Give either "query" or "json"${dax ? ', or else "dax"' : ''}.`,
    );
  // The compiler takes any text for DAX.
  return typeof json === 'string' ? [json] : given[0];
}

/**
 * Every statement that is shown or run comes through here. A long one is charged by its length as
 * well, since the answer holds it in memory.
 */
function compiler(scope: Scope, args: ParameterArgs, context: Context, compile: Compile): Compile {
  const { meter, viewer } = context;
  const parameters = (args.parameters ?? undefined) as GivenParameters | undefined;
  if (parameters !== undefined && (typeof parameters !== 'object' || Array.isArray(parameters)))
    throw new SafeError('BAD_USER_INPUT', '"parameters" must be an object of names and values.');
  // A parameter may be a relative range.
  if (scope.graph.parameters.all.length > 0) context.forbidCaching();
  return (options) => {
    const result = meter.work(COSTS.sql, () =>
      compile({ ...options, parameters, actor: viewer.actor, maxMs: formulaLimits.maxCompileMs }),
    );
    if (result.ok) meter.charge(result.sql.length / CHARACTERS_PER_VALUE);
    else if (result.isLate) context.forbidCaching();
    return result;
  };
}

const CHARACTERS_PER_VALUE = 50;
