import { createHash } from 'node:crypto';
import type { Request, Response } from 'express';
import { stamp } from '../../exports/v1-values';
import type { Answer } from '../../graphql/executor';
import { each, map } from '../../slices/loops';
import { inSlices, type Later, type Steps } from '../../slices/steps';
import { jsonPieces } from '../../slices/json-pieces';

/** Sends an answer, or 304 if the caller of a GET has it already. */
export function sendAnswer(
  request: Request,
  response: Response,
  { bytes, headers: { etag = '' } }: Answer,
  isStamped = false,
): void {
  if (request.method !== 'POST') {
    // The stamp differs from one answer to the next, which is what a weak tag allows.
    response.setHeader('ETag', isStamped ? `W/${etag}` : etag);
    response.vary('Accept-Language');
    if (isHeld(etag, request.headers['if-none-match'])) {
      response.status(304).end();
      return;
    }
  }
  response.setHeader('Content-Type', 'application/json; charset=utf-8');
  if (isStamped) {
    const end = `,"exported_at":"${stamp(new Date().toISOString())}"}`;
    response.setHeader('Content-Length', bytes.length - 1 + end.length);
    response.write(bytes.subarray(0, -1));
    response.end(end);
  } else {
    response.setHeader('Content-Length', bytes.length).end(bytes);
  }
}

export function encode(body: object): Later<Answer> {
  return inSlices(encoding(body));
}

/** A whole model can be a hundred megabytes. */
function* encoding(body: object): Steps<Answer> {
  const pieces = yield* jsonPieces(body, 2);
  const lengths = yield* map(pieces, (piece) => Buffer.byteLength(piece));
  // Not from Node's shared pool, where a small cached answer would keep a whole slab alive.
  const bytes = Buffer.allocUnsafeSlow(lengths.reduce((sum, length) => sum + length));
  const hash = createHash('sha256');
  let end = 0;
  yield* each(pieces, (piece) =>
    hash.update(bytes.subarray(end, (end += bytes.write(piece, end)))),
  );
  return { bytes, headers: { etag: `"${hash.digest('base64url').slice(0, 27)}"` } };
}

/** Not Express's `fresh`, which gives up on the `Cache-Control: no-cache` that `fetch` adds. */
function isHeld(etag: string, header?: string): boolean {
  const tags = header?.split(',').map((tag) => tag.trim().replace(/^W\//, '')) ?? [];
  return tags.includes(etag) || tags.includes('*');
}
