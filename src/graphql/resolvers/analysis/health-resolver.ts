import { Args, ArgsType, ObjectType, Resolver } from 'type-graphql';
import { checkHealth } from '../../../analysis/health/check-health';
import {
  HEALTH_CHECKS,
  type HealthCheck,
  type HealthSeverity,
} from '../../../analysis/health/finding';
import { filter, group } from '../../../slices/loops';
import type { NodeKind } from '../../../analysis/lineage/lineage-node';
import { compileMart } from '../../../sql/compile-mart';
import type { Context } from '../../context';
import { COSTS } from '../../limits/meter';
import { defineConnection } from '../../lists/define-connection';
import { PageArgs, pageOf } from '../../lists/page';
import { Optional, Required, Resolves } from '../../schema/fields';
import { KindEnum } from '../../types/enums';
import { CheckCount, Finding, HealthCheckEnum, SeverityEnum } from '../../types/analysis/finding';
import type { Scope } from '../../types/model-object';
import { Version } from '../../types/catalog/version';
import type { Later, Steps } from '../../../slices/steps';

@ObjectType()
class HealthTotals {
  @Required(() => [CheckCount], 'The findings of every check, whatever the filters and the page.')
  readonly counts!: CheckCount[];
}

const FindingConnection = defineConnection('Finding', () => Finding, { connection: HealthTotals });

@ArgsType()
class HealthArgs extends PageArgs {
  @Optional(() => [HealthCheckEnum], 'Only the findings of these checks.')
  readonly checks?: HealthCheck[] | null;

  @Optional(() => [SeverityEnum], 'Only findings this grave.')
  readonly severities?: HealthSeverity[] | null;

  @Optional(() => [KindEnum], 'Only findings about these kinds.')
  readonly kinds?: NodeKind[] | null;
}

@Resolver(() => Version)
export class HealthResolver {
  @Resolves(
    () => FindingConnection,
    'What is broken, doubled, unused or undocumented in it, gravest first.',
  )
  health(
    version: Version,
    @Args(() => HealthArgs) args: HealthArgs,
    { loaders, meter }: Context,
  ): Later<object> {
    return loaders.withScope(version, (scope) =>
      meter.workInSlices(COSTS.health, healthPage(scope, args)),
    );
  }
}

function* healthPage(scope: Scope, args: HealthArgs): Steps<object> {
  const all = yield* checkHealth.steps(scope.graph, (mart) => {
    const result = compileMart(scope.graph, mart, { unrestricted: true });
    return result.ok ? [] : result.errors.map(({ message }) => message);
  });
  const [checks, severities, kinds] = [args.checks, args.severities, args.kinds].map(
    (words) => words && new Set<string>(words),
  );
  const findings = yield* filter(
    all,
    ({ check, severity, node }) =>
      (checks?.has(check) ?? true) &&
      (severities?.has(severity) ?? true) &&
      (kinds?.has(node.kind) ?? true),
  );
  const byCheck = yield* group(all, ({ check }) => check);
  const counts = (Object.keys(HEALTH_CHECKS) as HealthCheck[]).map((check) => ({
    check,
    severity: HEALTH_CHECKS[check],
    count: byCheck.get(check)?.length ?? 0,
  }));
  return Object.assign(
    pageOf(findings, args, (finding) => new Finding(finding, scope)),
    { counts } satisfies HealthTotals,
  );
}
