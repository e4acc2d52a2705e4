import { nextTurn, SLICE_MS } from '../../slices/turns';
import { limiter } from '../../slices/limiter';

/** About as many as take one slice to interpret. */
export const VALUES_PER_SLICE = 5000;

/** An operation that ends within this many needs no lane. */
const FREE_SLICES = 4;

/** Runs the rest of a long operation once there is room for it. */
export type Lane = (rest: () => Promise<void>) => Promise<void>;

/**
 * Gives each user's lane. An answer that is half made takes many times the memory of its text, so a
 * user has one under way at a time, and the process two.
 */
export function createLanes(): (userId: number) => Lane {
  const shared = limiter(2);
  const byUser = new Map<number, Lane>();
  return (userId) => (rest) => {
    const own = byUser.get(userId) ?? limiter(1);
    byUser.set(userId, own);
    return own(() => shared(rest));
  };
}

/**
 * Cuts one operation into slices: once a slice is full, its next fields wait here. A waiting field takes
 * kilobytes, so the deepest go on first, which keeps their number near that of one slice.
 */
export class TurnQueue {
  #used = 0;
  /** A stack, and those that have come since the last was taken from it. */
  readonly #waiting: (() => void)[] = [];
  readonly #arrived: (() => void)[] = [];
  #isDraining = false;

  #slices = 0;

  constructor(
    private readonly beforeTurn: () => void,
    private readonly inLane: Lane,
  ) {}

  get isFull(): boolean {
    return this.#used >= 1;
  }

  addValues(values: number): void {
    this.#used += values / VALUES_PER_SLICE;
  }

  addTime(ms: number): void {
    this.#used += ms / SLICE_MS;
  }

  /** Calls `resume` in a later slice that has room. */
  wait(resume: () => void): void {
    this.#arrived.push(resume);
    if (!this.#isDraining) void this.#drain();
  }

  async #drain(): Promise<void> {
    this.#isDraining = true;
    await this.#takeTurns(FREE_SLICES);
    while (this.#hasWaiting) await this.inLane(() => this.#takeTurns(Infinity));
    this.#isDraining = false;
  }

  /** It ends at a turn with nothing to do, since the fields that a slice resumes may add more. */
  async #takeTurns(most: number): Promise<void> {
    while (this.#slices < most) {
      await nextTurn();
      if (!this.#hasWaiting) break;
      this.#slices++;
      this.beforeTurn();
      this.#used = 0;
      while (!this.isFull && this.#resumeNext()) await afterPromises();
    }
  }

  #resumeNext(): boolean {
    for (let last; (last = this.#arrived.pop());) this.#waiting.push(last);
    const resume = this.#waiting.pop();
    resume?.();
    return resume !== undefined;
  }

  get #hasWaiting(): boolean {
    return this.#waiting.length + this.#arrived.length > 0;
  }
}

/** Lets a resumed field go on to those below it, so that they count in the same slice. */
function afterPromises(): Promise<void> {
  return new Promise((resolve) => process.nextTick(resolve));
}
