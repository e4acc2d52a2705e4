import { tick } from '../../formula/time-limit';
import type { SqlError } from '../refusal';
import { Refusal } from '../refusal';

export function invalid(
  code: SqlError['code'],
  message: string,
  more: Pick<SqlError, 'element' | 'details'> = {},
): never {
  throw new Refusal([{ code, message, ...more }]);
}

/** Collects the faults of a query's parts, so that its author learns of them all at once. */
export class Faults {
  readonly #errors: SqlError[] = [];

  /** The results of those items that have no fault. */
  map<T, R>(items: readonly T[] | undefined, read: (item: T) => R): R[] {
    const results: R[] = [];
    for (const item of items ?? []) {
      if (this.#errors.length >= MOST_FAULTS) break;
      tick();
      try {
        results.push(read(item));
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        this.#errors.push(...error.errors);
      }
    }
    return results;
  }

  throwIfAny(): void {
    if (this.#errors.length > 0) throw new Refusal(this.#errors);
  }
}

const MOST_FAULTS = 20;
