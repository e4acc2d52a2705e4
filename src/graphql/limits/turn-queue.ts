import { nextTurn, SLICE_MS } from '../../slices/turns';

/** About as many as take one slice to interpret. */
export const VALUES_PER_SLICE = 5000;

/** Cuts one operation into slices: once a slice is full, its next fields wait here, in order. */
export class TurnQueue {
  #used = 0;
  #waiting: (() => void)[] = [];
  #next = 0;

  constructor(private readonly beforeTurn: () => void) {}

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
    if (this.#waiting.push(resume) === 1) void this.#drain();
  }

  async #drain(): Promise<void> {
    while (this.#next < this.#waiting.length) {
      await nextTurn();
      this.beforeTurn();
      this.#used = 0;
      while (!this.isFull && this.#next < this.#waiting.length) this.#waiting[this.#next++]?.();
    }
    this.#waiting = [];
    this.#next = 0;
  }
}
