import type { Request, RequestHandler, Response } from 'express';
import { SafeError, type KeepReply, type Reply, type Session } from '../../graphql/executor';
import { limiter } from '../../slices/limiter';
import { findRevision } from '../find-revision';
import { preferredLanguage } from './language';
import type { Language } from '../../exports/v1-values';
import { readIds, routeMatcher, type Match } from './match-route';
import { readBody, readQuery } from './read-parameters';
import { RestError } from '../rest-error';
import type { Call, RestApi } from '../route';
import { replyOf, REVISION_HEADER } from './reply-of';
import { REST_APIS } from '../rest-apis';

export interface RestOptions {
  /** Of a request that has passed the guard. */
  sessionOf(request: Request, response: Response): Session;
  readonly keep?: KeepReply;
}

/**
 * The two APIs, to be mounted behind the guard. A refusal is passed on as a `RestError`, and an
 * unknown path to the next handler.
 */
export function restRouters(options: RestOptions): Record<keyof typeof REST_APIS, RequestHandler> {
  return { rmd: router(REST_APIS.rmd, options), df: router(REST_APIS.df, options) };
}

function router(api: RestApi, options: RestOptions): RequestHandler {
  const matchRoute = routeMatcher(api);
  const alone = limiter(1);

  const respond = async (match: Match, request: Request, response: Response): Promise<void> => {
    const { route } = match;
    const call = readCall(api, match, request, options.sessionOf(request, response));
    const revision = await findRevision(api, route, call);
    // A refusal carries it too.
    if (revision !== undefined) response.setHeader(REVISION_HEADER, revision);
    const isDownload = route.workbook !== undefined && call.values.format === 'xlsx';
    const make = async (): Promise<Reply | undefined> => {
      if (response.closed) return undefined;
      const body = await (isDownload ? route.workbook?.(call) : route.answer(call));
      if (!body) throw new RestError(route.notFound ?? api.codes.version);
      return replyOf(body, { revision, isStamped: route.isStamped && !isDownload });
    };
    const isLarge = !isDownload && route.isLarge !== undefined && (await route.isLarge(call));
    const reply = await (isLarge ? alone(make) : make());
    if (reply === undefined) return;
    if (isDownload) response.setHeader('Cache-Control', 'no-store');
    else if (revision !== undefined && route.method === undefined)
      await options.keep?.(reply, call.session, response);
    reply.send(request, response);
  };

  return (request, response, next) => {
    const match = matchRoute(request.path);
    const allowed = match?.route.method === 'POST' ? ['POST'] : ['GET', 'HEAD'];
    if (match === undefined) next();
    else if (!allowed.includes(request.method)) {
      response.setHeader('Allow', allowed.join(', '));
      next(new RestError('METHOD_NOT_ALLOWED', `This route takes ${allowed.join(' and ')}`));
    } else {
      respond(match, request, response).catch((error: unknown) => next(inRestTerms(error, api)));
    }
  };
}

/** Our own operations can find their version deleted, or no memory to load it in. */
function inRestTerms(error: unknown, api: RestApi): unknown {
  if (!(error instanceof SafeError)) return error;
  if (error.code === 'NOT_FOUND') return new RestError(api.codes.version);
  const { limit, max } = error.extensions;
  return error.code === 'LIMIT_EXCEEDED'
    ? new RestError(error.code, error.message, { limit, max })
    : error;
}

function readCall(api: RestApi, match: Match, request: Request, session: Session): Call {
  const { query, body } = match.route;
  const { invalid } = api.codes;
  const ids = readIds(match, api);
  const search = /\?([^#]*)/.exec(request.url)?.[1] ?? '';
  const values = {
    ...readQuery(query, search, invalid),
    ...(body && readBody(body, request.body, invalid)),
  };
  const language =
    (values.language as Language | undefined) ??
    preferredLanguage(request.headers['accept-language']);
  return { session, ids, language, values };
}
