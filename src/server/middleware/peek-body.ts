import type { IncomingMessage } from 'node:http';
import type { Later } from '../../slices/steps';

const NO_BODY = Buffer.alloc(0);

/** A request's body, which is put back for whoever reads it next. Undefined if it is long, chunked or compressed. */
export function peekBody(request: IncomingMessage, maxBytes: number): Later<Buffer | undefined> {
  const { headers } = request;
  const length = Number(headers['content-length'] ?? 0);
  if (
    length > maxBytes ||
    (headers['transfer-encoding'] ?? headers['content-encoding']) !== undefined
  )
    return undefined;
  if (length === 0) return NO_BODY;
  const peek = (): Buffer | null => {
    const body = request.read(length) as Buffer | null;
    if (body !== null) request.unshift(body);
    return body;
  };
  if (request.complete) return peek() ?? undefined;
  return new Promise((resolve) => {
    const retry = (): void => {
      const body = peek();
      if (body === null) return;
      request.off('readable', retry);
      resolve(body);
    };
    request.on('readable', retry);
  });
}
