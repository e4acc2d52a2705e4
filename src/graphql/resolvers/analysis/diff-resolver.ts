import { Args, ArgsType, Int, ObjectType, Resolver } from 'type-graphql';
import type { ChangeKind, ChangeType } from '../../../analysis/diff/change';
import { AFFECTS_NOTHING, diffVersions } from '../../../analysis/diff/diff-versions';
import { compileMart } from '../../../sql/compile-mart';
import { countKinds } from '../../../analysis/lineage/trace';
import type { Context } from '../../context';
import { COSTS } from '../../limits/meter';
import { defineConnection } from '../../lists/define-connection';
import { scanning } from '../../lists/look-up';
import { PageArgs, pageOf } from '../../lists/page';
import { Optional, Required, Resolves } from '../../schema/fields';
import { Change, ChangeKindEnum, ChangeTypeEnum } from '../../types/analysis/change';
import { KindCount } from '../../types/analysis/lineage';
import { ModelObject, type Scope } from '../../types/model-object';
import { Version } from '../../types/catalog/version';
import { viewOf } from '../../types/view-of';
import { findNamed } from '../find-named';
import type { Later, Steps } from '../../../slices/steps';
import { flatLineage } from '../../../analysis/diff/affected-by';
import { accessOf } from '../../../model/policies/access';

@ObjectType()
class DiffTotals {
  @Required(() => Int, 'How many changes are breaking, whatever the filters and the page.')
  readonly breakingCount!: number;

  @Required(() => Int, 'How many are not.')
  readonly safeCount!: number;
}

const ChangeConnection = defineConnection('Change', () => Change, { connection: DiffTotals });

@ObjectType()
class AffectedTotals {
  @Required(() => [KindCount], '`totalCount` by kind.')
  readonly counts!: readonly KindCount[];
}

const AffectedConnection = defineConnection('Affected', () => ModelObject, {
  description: 'A page of what a change affects, nearest first.',
  connection: AffectedTotals,
});

@ArgsType()
class DiffArgs extends PageArgs {
  @Required(() => String, 'The name of the older version, in the same project.')
  readonly against!: string;

  @Optional(() => Boolean, 'Only breaking changes, or only safe ones.')
  readonly breaking?: boolean | null;

  @Optional(() => [ChangeTypeEnum], 'Only these types of change.')
  readonly types?: ChangeType[] | null;

  @Optional(() => [ChangeKindEnum], 'Only changes to these kinds.')
  readonly kinds?: ChangeKind[] | null;
}

@Resolver(() => Version)
export class DiffResolver {
  @Resolves(
    () => ChangeConnection,
    'What changed from another version to this one, breaking changes first.',
  )
  diff(
    version: Version,
    @Args(() => DiffArgs) args: DiffArgs,
    { loaders, meter }: Context,
  ): Later<object> {
    meter.charge(COSTS.diff);
    return loaders.withVersions(version.project, (versions) => {
      const names = (): string[] => versions.map(({ name }) => name);
      const older = findNamed('version', args.against, { ...scanning(versions), names });
      return loaders.withScope(version, (after) =>
        loaders.withScope(older, (before) => meter.workInSlices(0, diffPage(before, after, args))),
      );
    });
  }
}

@Resolver(() => Change)
export class ChangeResolver {
  @Resolves(
    () => AffectedConnection,
    'What lies downstream of it. A change of words alone affects nothing.',
  )
  affected(
    change: Change,
    @Args(() => PageArgs) args: PageArgs,
    { meter }: Context,
  ): Later<object> {
    return meter.workInSlices(COSTS.affected, affectedPage(change, args));
  }
}

function* affectedPage({ change, sides }: Change, args: PageArgs): Steps<object> {
  const side = sides[change.affectedIn];
  if (change.affected !== AFFECTS_NOTHING.affected) yield* flatLineage.steps(side.graph);
  const nodes = change.affected();
  const page = pageOf(nodes, args, (node) => viewOf(node, side));
  return Object.assign(page, { counts: countKinds(nodes) } satisfies AffectedTotals);
}

function* diffPage(before: Scope, after: Scope, args: DiffArgs): Steps<object> {
  // Marts are compiled to see whether they keep their SQL.
  for (const { graph } of [before, after]) yield* accessOf(graph).bindGraph.steps();
  const all = yield* diffVersions.steps(before.graph, after.graph, compileMart);
  const [types, kinds] = [args.types && new Set(args.types), args.kinds && new Set(args.kinds)];
  const changes = all.filter(
    ({ breaking, type, kind }) =>
      breaking === (args.breaking ?? breaking) &&
      (types?.has(type) ?? true) &&
      (kinds?.has(kind) ?? true),
  );
  const breakingCount = all.filter(({ breaking }) => breaking).length;
  const totals: DiffTotals = { breakingCount, safeCount: all.length - breakingCount };
  return Object.assign(
    pageOf(changes, args, (change) => new Change(change, { before, after })),
    totals,
  );
}
