import { readSettings } from '../server/settings';
import { printNote } from './output/print';

export type Post = (
  path: string,
  body: string | Buffer,
  options?: { readonly headers?: Readonly<Record<string, string>>; readonly signal?: AbortSignal },
) => Promise<object>;

/** Posts JSON to a running server, with the key in the environment. It may be named by any of its APIs. */
export function serverAt(address: string): Post {
  const base = baseOf(address);
  const key = readSettings().apiKey ?? '';
  if (!/^[ -~]+$/.test(key))
    throw new Error(
      'Set MEASUREGRAPH_API_KEY to a key of that server. "measuregraph key create" makes one.',
    );
  warnIfUnencrypted(base);

  return async (path, body, { headers, signal } = {}) => {
    const url = base + path.replace(/\?.*/, '');
    const response = await fetch(base + path, {
      method: 'POST',
      body,
      signal,
      headers: { 'X-Api-Key': key, 'Content-Type': 'application/json', ...headers },
      // A redirect would carry the key to wherever it points.
      redirect: 'error',
    }).catch((error: unknown) => {
      const { message, cause } = error as Error;
      const reason = (cause as Error | undefined)?.message ?? '';
      throw new ServerError(`${url} cannot be reached: ${reason || message}.`);
    });
    const answer = (await response.json().catch(() => null)) as Answer | null;
    if (response.ok && typeof answer === 'object' && answer !== null) return answer;
    if (response.ok) throw new ServerError(`${url} did not answer as a measuregraph server does.`);

    const { message, details } = answer?.error ?? {};
    // What a server sends could hold terminal controls.
    const stated = message
      ?.slice(0, 1000)
      .replace(/\p{Cc}/gu, ' ')
      .replace(/\.$/, '');
    const advice = response.status === 401 ? ' Check MEASUREGRAPH_API_KEY.' : '';
    throw new ServerError(
      `${url} answered ${response.status}${stated === undefined ? '' : `: ${stated}`}.${advice}`,
      details,
    );
  };
}

interface Answer {
  readonly error?: { readonly message?: string; readonly details?: object };
}

export class ServerError extends Error {
  constructor(
    message: string,
    readonly details: object = {},
  ) {
    super(message);
  }
}

export function warnIfUnencrypted(url: string): void {
  if (/^http:\/\/(?!(localhost|127(\.\d+){3}|\[::1\])([:/]|$))/i.test(url))
    printNote('warning: over http:// the key travels unencrypted.');
}

function baseOf(address: string): string {
  const url = URL.parse(address);
  if (url === null || !/^https?:$/.test(url.protocol))
    throw new Error(`"${address}" is not a URL. Write one such as http://127.0.0.1:4000.`);
  if (url.username !== '' || url.password !== '')
    throw new Error('The URL holds a user or a password. Put the key in MEASUREGRAPH_API_KEY.');
  return url.origin + url.pathname.replace(/(\/mcp|\/graphql|\/publish)?\/*$/, '');
}
