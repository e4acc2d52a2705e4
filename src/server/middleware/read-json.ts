import { json, type Request, type RequestHandler } from 'express';
import type { ErrorCode } from '../../rest/error-catalogue';
import { RestError } from '../../rest/rest-error';
import { peekBody } from './peek-body';

/**
 * Parses a JSON body into `request.body`. With `whateverType` the content type is not asked for, so
 * that a body sent by a plain `curl -d` is read rather than ignored.
 */
export function readJson(
  limit: number,
  {
    whateverType,
    malformed = 'VALIDATION_ERROR',
  }: { whateverType: boolean; malformed?: ErrorCode },
): RequestHandler {
  const parse: RequestHandler = json({
    limit,
    strict: false,
    type: whateverType ? () => true : 'application/json',
  });
  const tooLarge = (): RestError =>
    new RestError(
      'PAYLOAD_TOO_LARGE',
      `The request body is over the limit of ${limit} bytes (MEASUREGRAPH_MAX_BODY_SIZE)`,
      { limit },
    );

  return (request, response, next) => {
    const length = Number(request.headers['content-length'] ?? 0);
    request.body = undefined;
    if (length > limit) next(tooLarge());
    else if (length === 0 && request.headers['transfer-encoding'] === undefined) next();
    else if (readPlain(request)) next();
    else
      parse(request, response, (error?: unknown) => {
        const { status, body } = Object(error) as { status?: number; body?: unknown };
        // The parser's own messages quote the body, which may hold anything.
        if (error === undefined) next();
        else if (status === 413) next(tooLarge());
        else if (status === 415) next(new RestError('UNSUPPORTED_MEDIA_TYPE', UNSUPPORTED));
        else next(new RestError(malformed, `The request body is not valid JSON${causeIn(body)}`));
      });
  };
}

/** The usual body is short, valid and here already, and then needs no stream. */
function readPlain(request: Request): boolean {
  if (!request.complete || request.headers['content-type'] !== 'application/json') return false;
  const body = peekBody(request, request.readableHighWaterMark);
  if (!Buffer.isBuffer(body)) return false;
  try {
    request.body = JSON.parse(body.toString()) as unknown;
  } catch {
    return false;
  }
  request.resume();
  return true;
}

/** What pasting did to a body, going by the first such character outside its strings. */
function causeIn(body: unknown): string {
  const outside = typeof body === 'string' ? body.replace(/\\./g, '').replace(/"[^"]*"/g, '') : '';
  if (outside.trimStart().startsWith('```')) return ': it is inside a Markdown fence';
  if (/[“”„‘’]/.test(outside)) return ': it has curly quotes in place of straight ones';
  return /[\u00a0\u2007\u202f]/.test(outside) ? ': it has a no-break space between its values' : '';
}

const UNSUPPORTED = 'Send the body as UTF-8, plain or compressed with gzip, deflate or br';
