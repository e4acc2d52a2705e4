import type { Request, RequestHandler, Response } from 'express';
import type { Quota } from '../../access/audit/attempt-log';
import type { Decision, Guard } from '../../access/guard';
import type { Credentials } from '../../access/identify';
import type { Refusal } from '../../access/refusal';
import { RestError } from '../../rest/rest-error';
import { dropStalled } from './drop-stalled';
import type { FairQueue } from './fair-queue';
import { localsOf, pathOf, statusOf } from './locals';
import type { Api } from '../create-apis';

/** Lets a request on once the guard has passed and audited it, and its caller's turn has come. */
export function authenticate(
  guard: Guard,
  queue: FairQueue,
  api: Api,
  stallMs: number,
): RequestHandler {
  const { what } = api;
  return async (request, response, next) => {
    const locals = localsOf(response);
    locals.api = what;
    const { address, requestId } = locals;
    const path = `${request.method} ${pathOf(request).replace(/mg_\w+/g, 'mg_…')}`;
    const decision = await guard.check({
      ...credentialsOf(request, api),
      address,
      what,
      path,
      requestId,
    });
    const audit = (): void => auditAnswer(guard, decision, response);
    if (response.closed) audit();
    else response.once('close', audit);
    const { quota } = decision;
    if (quota !== undefined) {
      response.setHeader('X-RateLimit-Limit', quota.limit);
      response.setHeader('X-RateLimit-Remaining', Math.max(0, quota.limit - quota.used));
      response.setHeader('X-RateLimit-Reset', quota.resetAt);
    }
    if ('code' in decision) {
      locals.cause = decision.cause;
      next(refuse(decision, quota, response, api.challenge?.(request)));
      return;
    }

    locals.viewer = decision.viewer;
    // A shared cache does not know that X-Api-Key makes an answer personal.
    response.setHeader('Cache-Control', 'private, no-cache');
    dropStalled(request, response, stallMs);
    const finding = api.cache?.keyOf(request, response, decision.viewer);
    const key = finding instanceof Promise ? await finding : finding;
    const kept = api.cache?.get(key);
    if (kept !== undefined && kept.size <= LIGHT_BYTES) {
      kept.send(request.resume(), response);
      return;
    }
    queue.add(decision.viewer.userId, ({ answered, sent }) => {
      if (request.socket.destroyed) {
        answered();
        sent();
        return;
      }
      response.on('prefinish', answered).on('close', sent);
      // One that was ahead in the queue may have asked the same.
      const reply = api.cache?.get(key);
      if (reply === undefined) next();
      else reply.send(request.resume(), response);
    });
  };
}

/** A kept reply up to this size costs less than its turn would. */
const LIGHT_BYTES = 256 * 1024;

/** A key comes before a token. Some MCP clients can send no header but Authorization, even for a key. */
function credentialsOf({ headers }: Request, { protocol }: Api): Credentials {
  const key = headers['x-api-key']?.toString();
  if (key !== undefined) return { key };
  const bearer = /^Bearer +(.+)/i.exec(headers.authorization ?? '')?.[1];
  if (protocol !== 'mcp') return { token: bearer };
  return { key: bearer, token: bearer?.split('.').length === 3 ? bearer : undefined };
}

/** The record of an admitted request already says 200, which spares most requests a second write. */
function auditAnswer(guard: Guard, decision: Decision, response: Response): void {
  const { code, queryErrorCode } = localsOf(response);
  const status = statusOf(response);
  const errorCode = 'code' in decision ? undefined : (code ?? queryErrorCode);
  // A database that fails now fails the next request too, which reports it.
  if (status !== 200 || errorCode !== undefined)
    guard.recordAnswer(decision.recordId, { status, errorCode }).catch(() => undefined);
}

function refuse(
  refusal: Refusal,
  quota: Quota | undefined,
  response: Response,
  bearer?: string,
): RestError {
  if (quota === undefined) {
    const error = new RestError(refusal.code);
    const challenge = refusal.code.startsWith('TOKEN.')
      ? `${bearer === undefined ? 'Bearer' : `${bearer},`} error="invalid_token"`
      : (bearer ?? 'ApiKey header="X-Api-Key"');
    if (error.status === 401) response.setHeader('WWW-Authenticate', challenge);
    return error;
  }
  const seconds = Math.max(1, quota.secondsLeft);
  response.setHeader('Retry-After', seconds);
  const limit = refusal.isForFailures
    ? `${quota.limit} failed attempts a minute from one address`
    : `${quota.limit} requests a minute for one key`;
  return new RestError(refusal.code, `Over the limit of ${limit}. Try again in ${seconds} s`);
}
