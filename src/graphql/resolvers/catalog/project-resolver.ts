import { Args, Resolver } from 'type-graphql';
import type { Context } from '../../context';
import { versionListing } from '../../lists/catalog-listings';
import type { ListArgs } from '../../lists/define-listing';
import { lookUp, LookupArgs, scanning } from '../../lists/look-up';
import type { Page } from '../../lists/page';
import { Resolves, ResolvesOptional } from '../../schema/fields';
import { Project } from '../../types/catalog/project';
import { Version } from '../../types/catalog/version';
import type { Later } from '../../../slices/steps';

@Resolver(() => Project)
export class ProjectResolver {
  @Resolves(() => versionListing.Connection, 'Its versions.')
  versions(
    project: Project,
    @Args(() => versionListing.Args) args: ListArgs,
    { loaders, meter }: Context,
  ): Later<Page<Version>> {
    return loaders.withVersions(project, (versions) =>
      versionListing.page(versions, args, (version) => version, meter),
    );
  }

  @ResolvesOptional(
    () => Version,
    "One version: the one named, or else the global one, or else the project's only one. Null if there is no such version.",
  )
  version(
    project: Project,
    @Args(() => LookupArgs) args: LookupArgs,
    { loaders }: Context,
  ): Later<Version | undefined> {
    return loaders.withVersions(project, (versions) =>
      (args.name ?? args.restId ?? undefined) === undefined
        ? versions.find(({ isGlobal }) => isGlobal || versions.length === 1)
        : lookUp(scanning(versions), args),
    );
  }
}
