import { Args, ArgsType, Int, ObjectType, Resolver } from 'type-graphql';
import { findNode } from '../../../analysis/lineage/find-node';
import type { LineageNode, NodeKind } from '../../../analysis/lineage/lineage-node';
import { trace, type Direction } from '../../../analysis/lineage/trace';
import type { Context } from '../../context';
import { COSTS, type Meter } from '../../limits/meter';
import { PageArgs } from '../../lists/page';
import { SafeError } from '../../safe-error';
import { Optional, Required, Resolves } from '../../schema/fields';
import { DimensionGroup } from '../../types/datasets/dimension-group';
import { KindEnum } from '../../types/enums';
import { LineageConnection, LineagePage } from '../../types/analysis/lineage';
import { ModelObject, type Scope } from '../../types/model-object';
import { Version } from '../../types/catalog/version';
import { viewOf, viewsOf } from '../../types/view-of';
import type { Later, Steps } from '../../../slices/steps';

const UPSTREAM = 'All that it reads, down to the columns, join keys and filters included.';
const DOWNSTREAM = 'All that reads it, and so may break when it changes.';
const NAME = 'A name, bare or with its table in front, as in `fact_sales.amount`.';
const KIND = 'Its kind. Where kinds share the name, elements come first and columns last.';

@ArgsType()
class TraceArgs extends PageArgs {
  @Optional(() => Int, 'The most steps to take. Default: no limit.')
  readonly depth?: number | null;

  @Optional(() => [KindEnum], 'Lists only these kinds. The walk still passes through the others.')
  readonly kinds?: NodeKind[] | null;
}

@ArgsType()
class NamedTraceArgs extends TraceArgs {
  @Required(() => String, NAME)
  readonly name!: string;

  @Optional(() => KindEnum, KIND)
  readonly kind?: NodeKind | null;
}

@ArgsType()
class NameArgs {
  @Required(() => String, NAME)
  readonly name!: string;

  @Optional(() => KindEnum, KIND)
  readonly kind?: NodeKind | null;
}

@ObjectType({ description: 'What a name stands for.' })
class Lookup {
  @Optional(() => ModelObject, 'What is meant. Null when the name is unknown or ambiguous.')
  readonly node?: ModelObject;

  @Required(
    () => [ModelObject],
    'What else answers to the name; without a `node`, what to choose from.',
  )
  readonly others!: ModelObject[];

  @Optional(() => String, 'Why there is no `node`, and what to try.')
  readonly problem?: string;
}

@Resolver(() => ModelObject)
export class LineageResolver {
  @Resolves(() => LineageConnection, UPSTREAM)
  lineage(
    { node, scope }: ModelObject,
    @Args(() => TraceArgs) args: TraceArgs,
    { meter }: Context,
  ): Later<LineagePage> {
    return traced(scope, meter, 'upstream', args, node);
  }

  @Resolves(() => LineageConnection, DOWNSTREAM)
  impact(
    { node, scope }: ModelObject,
    @Args(() => TraceArgs) args: TraceArgs,
    { meter }: Context,
  ): Later<LineagePage> {
    return traced(scope, meter, 'downstream', args, node);
  }
}

@Resolver(() => Version)
export class VersionLineageResolver {
  @Resolves(() => Lookup, 'Anything by its name, whatever its kind.')
  lookup(
    version: Version,
    @Args(() => NameArgs) args: NameArgs,
    { loaders, meter }: Context,
  ): Later<Lookup> {
    return loaders.withScope(version, (scope) =>
      meter.workInSlices(COSTS.lookup, lookedUp(scope, args)),
    );
  }

  @Resolves(() => LineageConnection, `The lineage of anything, by name. ${UPSTREAM}`)
  lineage(
    version: Version,
    @Args(() => NamedTraceArgs) args: NamedTraceArgs,
    { loaders, meter }: Context,
  ): Later<LineagePage> {
    return loaders.withScope(version, (scope) =>
      traced(scope, meter, 'upstream', args, named(scope, args)),
    );
  }

  @Resolves(() => LineageConnection, `The impact of anything, by name. ${DOWNSTREAM}`)
  impact(
    version: Version,
    @Args(() => NamedTraceArgs) args: NamedTraceArgs,
    { loaders, meter }: Context,
  ): Later<LineagePage> {
    return loaders.withScope(version, (scope) =>
      traced(scope, meter, 'downstream', args, named(scope, args)),
    );
  }
}

function traced(
  scope: Scope,
  meter: Meter,
  direction: Direction,
  args: TraceArgs,
  root: LineageNode | Steps<LineageNode>,
): Later<LineagePage> {
  const depth = args.depth ?? undefined;
  if ((depth ?? 0) < 0) throw new SafeError('BAD_USER_INPUT', '"depth" cannot be negative.');
  const kinds = args.kinds ? [...new Set(args.kinds)] : undefined;
  function* walk(): Steps<LineagePage> {
    const start = 'kind' in root ? root : yield* root;
    const found = yield* trace.steps(scope.graph, start, direction, { depth, kinds });
    // The whole walk stays in memory while its page is answered.
    meter.charge(found.entries.length / 4);
    return new LineagePage(found, args, scope);
  }
  return meter.workInSlices(COSTS.lineage, walk());
}

function* lookedUp(scope: Scope, { name, kind }: NameArgs): Steps<Lookup> {
  const { node, others, problem } = yield* findNode.steps(
    scope.graph,
    bounded(name),
    kind ?? undefined,
  );
  const isGroup = kind === 'dimensionGroup' && node?.kind === 'factTable';
  const shown = isGroup ? new DimensionGroup(node, scope) : node && viewOf(node, scope);
  return { node: shown, others: viewsOf(others, scope), problem };
}

function* named({ graph }: Scope, { name, kind }: NameArgs): Steps<LineageNode> {
  const { node, problem = '' } = yield* findNode.steps(graph, bounded(name), kind ?? undefined);
  if (node === undefined) throw new SafeError('NOT_FOUND', problem);
  return node;
}

function bounded(name: string): string {
  if (name.length <= LONGEST_NAME) return name;
  throw new SafeError('BAD_USER_INPUT', `"name" is longer than ${LONGEST_NAME} characters.`);
}

const LONGEST_NAME = 5000;
