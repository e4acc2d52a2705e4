import { getHeapStatistics } from 'node:v8';
import type { SafeError } from '../safe-error';
import { refusal } from './limits';

const HEAP_BYTES = getHeapStatistics().heap_size_limit;

/** A diff needs two versions, so that many are refused only where the heap could not hold them. */
const FEWEST_VERSIONS = 2;
const MOST_OF_HEAP = 0.8;

/** A request that reads less than this share of the heap never waits for another. */
const LIGHT_SHARE = 1 / 64;

/** Requests for a version that is held already pass those that wait, and may never leave a gap. */
const MOST_WAIT_MS = 30_000;

/** What one request holds: the bytes of each version that it reads, by revision. */
export type Holding = Map<string, number>;

/** Bounds the memory of the versions that requests hold, which no cache can free while they run. */
export class MemoryBudget {
  /** How many requests hold each revision. Light requests are not among them. */
  readonly #holders = new Map<string, number>();
  #bytes = 0;
  /** The holdings that have been given room. */
  readonly #served = new WeakSet<Holding>();
  readonly #waiting = new Set<() => void>();

  constructor(private readonly maxBytes = Math.floor(HEAP_BYTES / 2)) {}

  /**
   * Adds versions to a holding, and gives the function that frees them. A request waits a while for
   * room. One that has some already is refused, since two such could wait for each other.
   */
  async take(holding: Holding, wanted: Holding): Promise<(() => void) | undefined> {
    for (const [revision, bytes] of wanted) holding.set(revision, bytes);
    const roomForFewest =
      holding.size > FEWEST_VERSIONS ? 0 : Math.floor(HEAP_BYTES * MOST_OF_HEAP);
    const most = Math.max(this.maxBytes, roomForFewest);
    if (sum(holding) > most) throw tooLarge(most, holding.size);
    if (!isHeavy(holding)) return undefined;

    const added = (): number => sum(wanted, (revision) => !this.#holders.has(revision));
    const deadline = performance.now() + MOST_WAIT_MS;
    while (added() > 0 && this.#bytes + added() > most) {
      if (this.#served.has(holding) || performance.now() >= deadline) throw tooBusy(most);
      await this.#nextRelease(deadline);
    }
    this.#served.add(holding);
    this.#count(wanted, 1);
    return () => {
      this.#count(wanted, -1);
      for (const retry of this.#waiting) retry();
    };
  }

  #nextRelease(deadline: number): Promise<void> {
    return new Promise((resolve) => {
      const retry = (): void => {
        clearTimeout(timer);
        this.#waiting.delete(retry);
        resolve();
      };
      const timer = setTimeout(retry, deadline - performance.now());
      this.#waiting.add(retry);
    });
  }

  #count(versions: Holding, change: 1 | -1): void {
    for (const [revision, bytes] of versions) {
      const before = this.#holders.get(revision) ?? 0;
      if (before + change === 0) this.#holders.delete(revision);
      else this.#holders.set(revision, before + change);
      if (before === 0 || before + change === 0) this.#bytes += change * bytes;
    }
  }
}

function isHeavy(holding: Holding): boolean {
  return sum(holding) > HEAP_BYTES * LIGHT_SHARE;
}

function sum(holding: Holding, counts: (revision: string) => boolean = () => true): number {
  let total = 0;
  for (const [revision, bytes] of holding) if (counts(revision)) total += bytes;
  return total;
}

function tooLarge(most: number, versions: number): SafeError {
  return refusal(
    'loadedBytes',
    most,
    (max) =>
      `The ${versions} versions that the query reads would pass the limit of ${max} bytes of memory. Ask for fewer at once, or page with "first".`,
  );
}

function tooBusy(most: number): SafeError {
  return refusal(
    'loadedBytes',
    most,
    (max) =>
      `With those of other requests, the versions that the query reads would pass the limit of ${max} bytes of memory. Try again shortly.`,
  );
}
