import type { Request, RequestHandler, Response } from 'express';
import { SafeError, type Answer, type ResponseCache, type Session } from '../../graphql/executor';
import { findRevision } from '../find-revision';
import { preferredLanguage } from './language';
import type { Language } from '../../exports/v1-values';
import { readIds, routeMatcher, type Match } from './match-route';
import { readBody, readQuery } from './read-parameters';
import { RestError } from '../rest-error';
import type { Call, RestApi } from '../route';
import { encode, sendAnswer } from './send-answer';
import { REST_APIS } from '../rest-apis';

export interface RestOptions {
  /** Of a request that has passed the guard. */
  sessionOf(request: Request, response: Response): Session;
  readonly cache: ResponseCache;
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

  const respond = async (match: Match, request: Request, response: Response): Promise<void> => {
    const { route } = match;
    const call = readCall(api, match, request, options.sessionOf(request, response));
    const version = await findRevision(api, route, call);
    if (version) response.setHeader('X-Measuregraph-Revision', version.revision);

    if (route.workbook && call.values.format === 'xlsx') {
      const download = await route.workbook(call);
      if (!download) throw new RestError(route.notFound ?? api.codes.version);
      response.setHeader('Cache-Control', 'no-store');
      sendAnswer(request, response, await encode(download));
      return;
    }
    const answer = async (): Promise<Answer> => {
      const body = await route.answer(call);
      if (body === undefined) throw new RestError(route.notFound ?? api.codes.version);
      return encode(body);
    };
    const isCached = version !== undefined && route.method === undefined;
    const key = isCached
      ? version.key + JSON.stringify([route.name, call.ids.id, call.language, call.values])
      : undefined;
    const encoded = await options.cache.answer(key, answer, () => call.session.cacheable);
    sendAnswer(request, response, encoded, route.isStamped);
  };

  return (request, response, next) => {
    const match = matchRoute(request.path);
    const allowed = match?.route.method === 'POST' ? ['POST'] : ['GET', 'HEAD'];
    if (match === undefined) next();
    else if (!allowed.includes(request.method)) {
      response.setHeader('Allow', allowed.join(', '));
      next(new RestError('METHOD_NOT_ALLOWED', `This route takes ${allowed.join(' and ')}`));
    } else {
      respond(match, request, response).catch((error: unknown) => {
        const wasDeleted = error instanceof SafeError && error.code === 'NOT_FOUND';
        next(wasDeleted ? new RestError(api.codes.version) : error);
      });
    }
  };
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
