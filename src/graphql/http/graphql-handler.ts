import { HeaderMap, type HTTPGraphQLRequest } from '@apollo/server';
import type { Request, RequestHandler, Response } from 'express';
import type { Executor } from '../executor';
import type { Session } from '../session';
import type { KeepReply, Reply } from './reply';
import { startApollo } from './start-apollo';

/** GraphQL over HTTP. It goes behind the guard and a JSON body parser. */
export function graphqlHandler(executor: Executor, options: HandlerOptions): RequestHandler {
  const { sessionOf, keep } = options;
  const apollo = startApollo(executor.documents, options.persistedQueryBytes);

  const answer = async (req: Request, res: Response, session: Session): Promise<Reply> => {
    const outcome = { mayRepeat: false };
    const server = await apollo;
    const {
      status = 200,
      headers,
      body,
    } = await server.executeHTTPGraphQLRequest({
      httpGraphQLRequest: httpRequestOf(req),
      context: () => Promise.resolve({ session, outcome }),
    });
    if (body.kind !== 'complete') throw new Error('Apollo streamed an answer that we gave whole.');
    if (!keep || !outcome.mayRepeat || !session.cacheable)
      return replyOf(status, headers, body.string);
    const reply = replyOf(status, headers, bytesOf(body.string));
    await keep(reply, session, res);
    return reply;
  };

  return async (req, res, next) => {
    if (req.path !== '/') {
      next();
      return;
    }
    const session = sessionOf(req, res);
    const reply = await answer(req, res, session).catch((error: unknown) =>
      replyOf(500, JSON_TYPE, JSON.stringify({ errors: [session.toClientError(error)] })),
    );
    reply.send(req, res);
  };
}

export interface HandlerOptions {
  readonly sessionOf: (req: Request, res: Response) => Session;
  readonly keep?: KeepReply;
  /** The room for the texts of automatic persisted queries. 0 turns them off. */
  readonly persistedQueryBytes: number;
}

const JSON_TYPE = new Map([['content-type', 'application/json; charset=utf-8']]);

function replyOf(
  status: number,
  headers: ReadonlyMap<string, string>,
  body: string | Buffer,
): Reply {
  const size = Buffer.byteLength(body);
  return {
    size,
    send(_request, response) {
      response.statusCode = status;
      for (const [name, value] of headers) response.setHeader(name, value);
      response.setHeader('cache-control', 'no-store').setHeader('content-length', size).end(body);
    },
  };
}

/** Not from Node's shared pool, where a small kept reply would keep a whole slab alive. */
function bytesOf(text: string): Buffer {
  const bytes = Buffer.allocUnsafeSlow(Buffer.byteLength(text));
  bytes.write(text);
  return bytes;
}

function httpRequestOf(req: Request): HTTPGraphQLRequest {
  const headers = new HeaderMap();
  for (const name of ['accept', 'content-type'] as const) {
    const value = req.headers[name];
    if (value !== undefined) headers.set(name, value);
  }
  return { method: req.method, headers, search: searchOf(req), body: req.body as unknown };
}

function searchOf({ url }: Request): string {
  const start = url.indexOf('?');
  return start < 0 ? '' : url.slice(start);
}
