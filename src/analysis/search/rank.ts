import { BLOCK_SIZE, type PostingList } from './postings';
import { sort } from '../../slices/loops';
import type { Steps } from '../../slices/steps';

/** Ways to match one thing. A node gets the best of them: its weight in the list times `multiplier`. */
export type Clause = readonly { readonly list: PostingList; readonly multiplier: number }[];

/** A stretch of the index, such as the nodes of one kind. `end` is exclusive. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

export interface Ranked {
  readonly at: number;
  readonly score: number;
}

/**
 * The best nodes within `ranges` by the sum of their clauses; of equals, the earlier in the index.
 *
 * A common word matches ten times as many nodes in a model ten times the size, so they are not all
 * scored. Each block of nodes has a ceiling, the sum of its clauses' peaks. Blocks are scored from the
 * highest ceiling down, until none that is left can hold a better node than the last one kept.
 * Scores are whole numbers, so that a ceiling and a score that should be equal are.
 */
export function* rank(
  clauses: readonly Clause[],
  ranges: readonly Range[],
  limit: number,
): Steps<Ranked[]> {
  const blocks = Math.ceil((ranges.at(-1)?.end ?? 0) / BLOCK_SIZE);
  const ceilings = ceilingsOf(clauses, blocks);
  const queue = new Float64Array(blocks);
  for (let block = 0; block < blocks; block++)
    queue[block] = (ceilings[block] ?? 0) * blocks + (blocks - 1 - block);
  queue.sort();

  let best: Ranked[] = [];
  let last: Ranked = { at: -1, score: 0 };
  const keepBest = function* (): Steps<void> {
    best = (yield* sort(best, (a, b) => b.score - a.score || a.at - b.at)).slice(0, limit);
    last = best[limit - 1] ?? last;
  };
  const beatsLast = (at: number, score: number): boolean =>
    score > last.score || (score === last.score && at < last.at);

  for (let place = blocks - 1; place >= 0 && limit > 0; place--) {
    const block = blocks - 1 - ((queue[place] ?? 0) % blocks);
    const first = block * BLOCK_SIZE;
    if (!beatsLast(first, ceilings[block] ?? 0)) break;
    const open = ranges.filter(({ start, end }) => start < first + BLOCK_SIZE && end > first);
    if (open.length > 0) scoreBlock(clauses, first);
    for (const { start, end } of open) {
      for (let at = Math.max(start, first); at < Math.min(end, first + BLOCK_SIZE); at++) {
        const score = scores[at - first] ?? 0;
        if (beatsLast(at, score)) best.push({ at, score });
      }
    }
    // A long page would otherwise be sorted again for every block.
    if (best.length >= (last.score === 0 ? limit : limit * 1.25)) yield* keepBest();
    yield;
  }
  yield* keepBest();
  return best;
}

function ceilingsOf(clauses: readonly Clause[], blocks: number): Int32Array {
  const [ceilings, highest] = [new Int32Array(blocks), new Int32Array(blocks)];
  const raise = (block: number, gain: number): void => {
    const earlier = highest[block] ?? gain;
    if (gain <= earlier) return;
    highest[block] = gain;
    ceilings[block] = (ceilings[block] ?? 0) + gain - earlier;
  };
  for (const clause of clauses) {
    highest.fill(0);
    for (const { list, multiplier } of clause) {
      const peaks = list.summary?.peaks;
      if (peaks) for (let at = 0; at < peaks.length; at++) raise(at, (peaks[at] ?? 0) * multiplier);
      else
        for (const value of list.postings)
          raise(Math.floor((value >>> 8) / BLOCK_SIZE), (value & 255) * multiplier);
    }
  }
  return ceilings;
}

const scores = new Int32Array(BLOCK_SIZE);
const gains = new Int32Array(BLOCK_SIZE);

/** Fills `scores` for the block that begins at `first`. */
function scoreBlock(clauses: readonly Clause[], first: number): void {
  scores.fill(0);
  for (const clause of clauses) {
    gains.fill(0);
    for (const { list, multiplier } of clause) {
      const { postings } = list;
      for (let at = firstFrom(postings, first * 256); at < postings.length; at++) {
        const value = postings[at] ?? 0;
        const [node, gain] = [(value >>> 8) - first, (value & 255) * multiplier];
        if (node >= BLOCK_SIZE) break;
        const earlier = gains[node] ?? 0;
        if (gain <= earlier) continue;
        gains[node] = gain;
        scores[node] = (scores[node] ?? 0) + gain - earlier;
      }
    }
  }
}

function firstFrom(postings: Uint32Array, value: number): number {
  let [low, high] = [0, postings.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((postings[middle] ?? 0) < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
