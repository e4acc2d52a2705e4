import { nextTurn, SLICE_MS } from './turns';

/**
 * Long work that yields wherever it can be interrupted. It is written once: a command runs it
 * `atOnce`, and the server runs it `inSlices`, between which other requests are answered.
 */
export type Steps<T> = Generator<undefined, T, undefined>;

/** A value that needs no promise if it is there already. */
export type Later<T> = T | Promise<T>;

export function atOnce<T>(steps: Steps<T>): T {
  for (;;) {
    const next = steps.next();
    if (next.done === true) return next.value;
  }
}

/** Work that ends in its first slice makes no promise. `around` is handed each slice to run. */
export function inSlices<T>(
  steps: Steps<T>,
  around: <R>(slice: () => R) => R = (slice) => slice(),
): Later<T> {
  const slice = (): IteratorResult<undefined, T> => {
    const endsAt = performance.now() + SLICE_MS;
    let next = steps.next();
    while (next.done !== true && performance.now() < endsAt) next = steps.next();
    return next;
  };
  const rest = async (): Promise<T> => {
    for (;;) {
      await nextTurn();
      const next = around(slice);
      if (next.done === true) return next.value;
    }
  };
  const first = around(slice);
  return first.done === true ? first.value : rest();
}

export function andThen<T, R>(value: Later<T>, use: (value: T) => Later<R>): Later<R> {
  return value instanceof Promise ? value.then(use) : use(value);
}

/** An ordinary function, whose `steps` do the same work piece by piece. */
export interface Sliceable<Args extends unknown[], T> {
  (...args: Args): T;
  readonly steps: (...args: Args) => Steps<T>;
}

export function sliceable<Args extends unknown[], T>(
  steps: (...args: Args) => Steps<T>,
): Sliceable<Args, T> {
  return Object.assign((...args: Args) => atOnce(steps(...args)), { steps });
}

/** Work that is done once. Whoever asks while it is under way carries it on, and a failure starts it anew. */
export function once<T>(start: () => Steps<T>): Sliceable<[], T> {
  let result: { value: T } | undefined;
  let underWay: Steps<T> | undefined;
  function* steps(): Steps<T> {
    while (result === undefined) {
      const work = underWay ?? start();
      underWay = undefined;
      const next = work.next();
      if (next.done === true) return (result = next).value;
      underWay = work;
      yield;
    }
    return result.value;
  }
  return Object.assign(() => (result ? result.value : atOnce(steps())), { steps });
}
