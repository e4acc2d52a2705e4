import { Args, ArgsType, ObjectType, Resolver } from 'type-graphql';
import { previewPolicies } from '../../../analysis/preview-policies';
import type { Context } from '../../context';
import { COSTS } from '../../limits/meter';
import { SafeError } from '../../safe-error';
import { Required, ResolvesOptional } from '../../schema/fields';
import { Version } from '../../types/catalog/version';

@ObjectType({ description: 'Whether a policy binds a user.' })
class PreviewedPolicy {
  @Required(() => String, 'The name of the policy.')
  readonly name!: string;

  @Required(() => Boolean, 'Whether it binds them.')
  readonly binds!: boolean;

  @Required(() => String, 'Why it does or does not.')
  readonly reason!: string;
}

@ObjectType({ description: 'A condition on the rows that a user reads.' })
class PreviewedRule {
  @Required(() => String, 'The name of its policy.')
  readonly policy!: string;

  @Required(() => String, 'Its formula or SQL.')
  readonly rule!: string;

  @Required(() => [String], 'The tables that it filters, or the table or view that it admits to.')
  readonly tables!: readonly string[];
}

@ObjectType({ description: 'What a user gets in place of an element.' })
class PreviewedMask {
  @Required(() => String, 'The name of the element.')
  readonly element!: string;

  @Required(() => String, 'The formula that takes its place.')
  readonly formula!: string;
}

@ObjectType({ description: "What a version's policies come to for one user." })
class PolicyPreview {
  @Required(() => [PreviewedPolicy], 'Every policy of the version.')
  readonly policies!: readonly PreviewedPolicy[];

  @Required(() => [PreviewedRule], 'The rules of those that bind.')
  readonly rules!: readonly PreviewedRule[];

  @Required(() => [String], 'The names of what is hidden, with all that rests on it.')
  readonly hidden!: readonly string[];

  @Required(() => [PreviewedMask], 'The masks in force.')
  readonly masks!: readonly PreviewedMask[];

  @Required(() => [String], 'Why a table cannot be read at all, such as a missing attribute.')
  readonly refusals!: readonly string[];
}

@ArgsType()
class PreviewArgs {
  @Required(() => String, 'The address of a user of the company, in any case.')
  readonly email!: string;
}

@Resolver(() => Version)
export class PolicyPreviewResolver {
  @ResolvesOptional(
    () => PolicyPreview,
    'Which policies bind a user as the store has them, and why. For anyone but an admin it is null, with the error `FORBIDDEN`.',
  )
  async policyPreview(
    version: Version,
    @Args(() => PreviewArgs) { email }: PreviewArgs,
    context: Context,
  ): Promise<PolicyPreview> {
    context.forbidCaching();
    const { loaders, meter } = context;
    const wanted = email.trim().toLowerCase();
    const user = (await loaders.access()).users.find((one) => one.email === wanted);
    if (user === undefined)
      throw new SafeError('NOT_FOUND', 'The company has no user with that address.');
    return loaders.withScope(version, ({ graph }) =>
      meter.workInSlices(COSTS.sql, previewPolicies.steps(graph, user.actor)),
    );
  }
}
