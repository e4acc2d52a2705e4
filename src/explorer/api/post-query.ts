import { ApiError } from './api-error';
import { apiKey } from './api-key';

export interface PostOptions {
  /** Default: the one that is signed in. */
  readonly key?: string;
  readonly signal?: AbortSignal;
}

/** Sends a GraphQL request to the server that served the page. */
export async function postQuery(
  body: object,
  { key = apiKey.get() ?? '', signal }: PostOptions = {},
): Promise<Response> {
  // A header cannot carry other characters, and no key has them.
  if (!/^[\x20-\x7e]+$/.test(key)) throw new ApiError('This is not an API key.', 401);
  try {
    return await fetch('graphql', {
      method: 'POST',
      headers: { 'Content-Type': 'application/json', Accept: 'application/json', 'X-Api-Key': key },
      body: JSON.stringify(body),
      signal,
    });
  } catch (error) {
    if (signal?.aborted) throw error;
    throw new ApiError('The server did not answer.', 0);
  }
}
