import type { Steps } from '../../slices/steps';

/** Nodes are ranked in blocks of this many, by their place in the index. */
export const BLOCK_SIZE = 256;

/** The nodes under one key, in index order. Each is its place times 256, plus a weight up to 255. */
export interface PostingList {
  readonly postings: Uint32Array;
  /** Only of a long list, which then need not be read through. */
  readonly summary?: {
    /** A bit for each node. */
    readonly members: Uint32Array;
    /** The greatest weight in each block. */
    readonly peaks: Uint8Array;
  };
}

export function posting(node: number, weight: number): number {
  return node * 256 + Math.ceil(weight * 255);
}

/** Posting lists under integer keys, packed into one array once all have been added. */
export class Postings {
  readonly #slots = new Map<number, number>();
  readonly #long = new Map<number, PostingList>();
  /** Pairs of a slot and a posting. */
  #added: number[] = [];
  /** For each slot, where in `#added` its last posting is. */
  #latest: number[] = [];
  #starts = new Uint32Array(1);
  #values = new Uint32Array(0);

  /** Nodes come in order. Of one node's postings under a key, the weightiest is kept. */
  add(key: number, value: number): void {
    const slot = this.#slots.get(key) ?? this.#slots.size;
    const at = this.#latest[slot] ?? 0;
    if (at === 0) this.#slots.set(key, slot);
    const latest = this.#added[at] ?? 0;
    if (at > 0 && latest >>> 8 === value >>> 8) this.#added[at] = Math.max(latest, value);
    else this.#latest[slot] = this.#added.push(slot, value) - 1;
  }

  *pack(): Steps<void> {
    const added = this.#added;
    const starts = new Uint32Array(this.#slots.size + 1);
    const bump = (counters: Uint32Array, at: number, by: number): number =>
      (counters[at] = (counters[at] ?? 0) + by);
    for (let at = 0; at < added.length; at += 2) bump(starts, (added[at] ?? 0) + 1, 1);
    for (let slot = 1; slot < starts.length; slot++) bump(starts, slot, starts[slot - 1] ?? 0);

    yield;
    const ends = starts.slice();
    this.#values = new Uint32Array(added.length / 2);
    for (let at = 0; at < added.length; at += 2)
      this.#values[bump(ends, added[at] ?? 0, 1) - 1] = added[at + 1] ?? 0;
    this.#starts = starts;
    this.#added = [];
    this.#latest = [];
    yield;
  }

  get(key: number): PostingList | undefined {
    const slot = this.#slots.get(key);
    if (slot === undefined) return undefined;
    const postings = this.#values.subarray(this.#starts[slot], this.#starts[slot + 1]);
    if (postings.length <= BLOCK_SIZE) return { postings };
    const list = this.#long.get(slot) ?? { postings, summary: summarise(postings) };
    this.#long.set(slot, list);
    return list;
  }
}

function summarise(postings: Uint32Array): PostingList['summary'] {
  const size = ((postings.at(-1) ?? 0) >>> 8) + 1;
  const members = new Uint32Array(Math.ceil(size / 32));
  const peaks = new Uint8Array(Math.ceil(size / BLOCK_SIZE));
  for (const value of postings) {
    const [node, block] = [value >>> 8, Math.floor((value >>> 8) / BLOCK_SIZE)];
    members[node >>> 5] = (members[node >>> 5] ?? 0) | (1 << node);
    peaks[block] = Math.max(peaks[block] ?? 0, value & 255);
  }
  return { members, peaks };
}
