import { RevisionDocument } from './generated/operations';
import { RestError } from './rest-error';
import type { Call, Route, RestApi } from './route';

/** The revision of the version that a call is about. Undefined for the routes that are about none. */
export async function findRevision(
  api: RestApi,
  route: Route,
  { session, ids }: Call,
): Promise<string | undefined> {
  if (!route.path.includes('/versions/')) return undefined;
  const { project } = await session.run(RevisionDocument, ids);
  if (project === null) throw new RestError(api.codes.project);
  if (project.version === null) throw new RestError(api.codes.version);
  return project.version.revision;
}
