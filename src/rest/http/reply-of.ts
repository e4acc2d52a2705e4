import { createHash } from 'node:crypto';
import type { Request, Response } from 'express';
import { stamp } from '../../exports/v1-values';
import type { Reply } from '../../graphql/executor';
import { each, map } from '../../slices/loops';
import { inSlices, type Steps } from '../../slices/steps';
import { jsonPieces } from '../../slices/json-pieces';

export const REVISION_HEADER = 'X-Measuregraph-Revision';

interface Marks {
  readonly revision?: string;
  /** Whether each answer ends with the time at which it is sent. */
  readonly isStamped?: boolean;
}

interface Encoded {
  readonly bytes: Buffer;
  readonly etag: string;
}

/** The reply that sends a body as JSON, or 304 if the caller of a GET has it already. */
export async function replyOf(body: object, marks: Marks): Promise<Reply> {
  const encoded = await inSlices(encode(body));
  return { size: encoded.bytes.length, send: send.bind(undefined, encoded, marks) };
}

function send(
  { bytes, etag }: Encoded,
  { revision, isStamped }: Marks,
  request: Request,
  response: Response,
): void {
  if (revision !== undefined) response.setHeader(REVISION_HEADER, revision);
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

/** A whole model can be a hundred megabytes. */
function* encode(body: object): Steps<Encoded> {
  const pieces = yield* jsonPieces(body, 2);
  const lengths = yield* map(pieces, (piece) => Buffer.byteLength(piece));
  // Not from Node's shared pool, where a small cached answer would keep a whole slab alive.
  const bytes = Buffer.allocUnsafeSlow(lengths.reduce((sum, length) => sum + length));
  const hash = createHash('sha256');
  let end = 0;
  yield* each(pieces, (piece) =>
    hash.update(bytes.subarray(end, (end += bytes.write(piece, end)))),
  );
  return { bytes, etag: `"${hash.digest('base64url').slice(0, 27)}"` };
}

/** Not Express's `fresh`, which gives up on the `Cache-Control: no-cache` that `fetch` adds. */
function isHeld(etag: string, header?: string): boolean {
  const tags = header?.split(',').map((tag) => tag.trim().replace(/^W\//, '')) ?? [];
  return tags.includes(etag) || tags.includes('*');
}
