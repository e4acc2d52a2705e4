import type { Request, Response } from 'express';
import { LRUCache } from 'lru-cache';
import type { KeepReply, Reply, Viewer } from '../../graphql/executor';
import { andThen, type Later } from '../../slices/steps';
import type { ChangeFeed } from '../../store/cache/change-feed';
import { localsOf } from './locals';
import { peekBody } from './peek-body';

/** What an entry costs besides its bytes and its key. */
const ENTRY_OVERHEAD = 800;

/** A request with a longer body is always answered anew. */
const MAX_BODY_BYTES = 64 * 1024;

/**
 * The replies of GraphQL and REST, by the request's own text and a digest of all that the caller may
 * see. That names every revision, so entries never go stale, and a repeated request is not even parsed.
 */
export class ResponseCache {
  readonly #replies: LRUCache<string, Reply>;
  readonly #digests = new WeakMap<Viewer, { generation: number; digest: string }>();

  constructor(
    maxBytes: number,
    private readonly changes: Pick<ChangeFeed, 'generation'>,
    private readonly digestOf: (viewer: Viewer) => Promise<string>,
  ) {
    this.#replies = new LRUCache({
      maxSize: maxBytes,
      maxEntrySize: Math.ceil(maxBytes / 4),
      sizeCalculation: ({ size }, key) => size + 2 * key.length + ENTRY_OVERHEAD,
    });
  }

  /** The key of an admitted request, if it can have one. Its body stays unread. */
  keyOf(request: Request, response: Response, viewer: Viewer): Later<string | undefined> {
    return andThen(peekBody(request, MAX_BODY_BYTES), (body) => {
      if (body === undefined) return undefined;
      const { method, originalUrl, headers } = request;
      const { accept = '', 'accept-language': language = '', 'content-type': type = '' } = headers;
      const asked = `\n${method} ${originalUrl}\n${accept}\n${language}\n${type}\n${body.toString('latin1')}`;
      localsOf(response).asked = asked;
      return andThen(this.#digest(viewer), (digest) => digest + asked);
    });
  }

  get(key: string | undefined): Reply | undefined {
    return key === undefined ? undefined : this.#replies.get(key);
  }

  /** It goes by the session's own digest, since the store may have changed after `keyOf`. */
  readonly keep: KeepReply = async (reply, session, response) => {
    const { asked } = localsOf(response);
    if (asked !== undefined && session.cacheable)
      this.#replies.set((await session.cacheKey()) + asked, reply);
  };

  #digest(viewer: Viewer): Later<string> {
    const { generation } = this.changes;
    const known = this.#digests.get(viewer);
    if (known?.generation === generation) return known.digest;
    return this.digestOf(viewer).then((digest) => {
      this.#digests.set(viewer, { generation, digest });
      return digest;
    });
  }
}
