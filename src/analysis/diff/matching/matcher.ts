import { distance } from 'fastest-levenshtein';
import { nameKey } from '../../../model/name-index';
import type { Part, Side, Sides } from '../side';
import { withTrustedIds } from './trusted-ids';
import { each, filter, group } from '../../../slices/loops';
import type { Steps } from '../../../slices/steps';

/** Two parts for which a key gives the same text may be one. */
export type MatchKey<T> = (part: T, side: Side) => string | undefined;

/** Pairs the old parts of one kind with the new, one kind of key after another. */
export class Matcher<T extends Part> {
  readonly #removed: Set<T>;
  readonly #added: Set<T>;
  readonly #addedByKey = new Map<MatchKey<T>, Map<string, T[]>>();

  #trusted?: Set<T>;

  /** The key of a part whose id says who it is. */
  readonly id: MatchKey<T> = (part) => {
    this.#trusted ??= new Set([...withTrustedIds(this.older), ...withTrustedIds(this.newer)]);
    return this.#trusted.has(part) ? String(part.id) : undefined;
  };

  constructor(
    private readonly sides: Sides,
    private readonly older: readonly T[],
    private readonly newer: readonly T[],
  ) {
    this.#removed = new Set(older);
    this.#added = new Set(newer);
  }

  /** Tries each key in turn on the old parts that are still without a counterpart. */
  *by(...keys: MatchKey<T>[]): Steps<void> {
    for (const keyOf of keys) yield* this.among(this.#removed, keyOf);
  }

  /** Tries a key on some of those. */
  *among(parts: Iterable<T>, keyOf: MatchKey<T>): Steps<void> {
    const { before, after } = this.sides;
    const removed = yield* filter(parts, (part) => this.#removed.has(part));
    if (removed.length === 0) return;
    const added =
      this.#addedByKey.get(keyOf) ?? (yield* group(this.#added, (part) => keyOf(part, after)));
    this.#addedByKey.set(keyOf, added);
    yield* each(yield* group(removed, (part) => keyOf(part, before)), ([key, older]) =>
      this.#pairUp(older, added.get(key)?.filter((part) => this.#added.has(part)) ?? []),
    );
  }

  /** Where a key fits several, the most alike go together. Past a hundred, their order decides. */
  #pairUp(older: readonly T[], newer: readonly T[]): void {
    const pairs =
      older.length * newer.length > 10_000
        ? older.flatMap((was, at) => newer.slice(at, at + 1).map((is) => ({ was, is, gap: 0 })))
        : older.flatMap((was) => newer.map((is) => ({ was, is, gap: distanceBetween(was, is) })));
    for (const { was, is } of pairs.sort((a, b) => a.gap - b.gap)) {
      if (!this.#removed.has(was) || !this.#added.has(is)) continue;
      this.#removed.delete(was);
      this.#added.delete(is);
      this.sides.before.pair(was, is);
      this.sides.after.pair(is, was);
    }
  }
}

function distanceBetween(was: Part, is: Part): number {
  if (was.name === is.name) return 0;
  const [older, newer] = [was, is].map(({ definition }) =>
    'description' in definition ? definition.description : undefined,
  );
  const [a, b] = [nameKey(was.name), nameKey(is.name)];
  return (older === newer ? 0 : 1) + distance(a, b) / (Math.max(a.length, b.length) + 1);
}
