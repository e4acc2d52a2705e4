import type { Steps } from './steps';

/** A yield costs more than a light item does. */
const ITEMS_PER_STEP = 4;

/** Like a `for` loop, it also visits what is added to a list or a set on the way. */
export function* each<T>(items: Iterable<T>, visit: (item: T, at: number) => void): Steps<void> {
  let at = 0;
  for (const item of items) {
    visit(item, at);
    if (++at % ITEMS_PER_STEP === 0) yield;
  }
}

export function* map<T, R>(items: Iterable<T>, convert: (item: T, at: number) => R): Steps<R[]> {
  const results: R[] = [];
  yield* each(items, (item, at) => void results.push(convert(item, at)));
  return results;
}

export function* flatMap<T, R>(
  items: Iterable<T>,
  convert: (item: T) => R | readonly R[],
): Steps<R[]> {
  const results: R[] = [];
  yield* each(items, (item) => {
    const converted = convert(item);
    if (!Array.isArray(converted)) results.push(converted as R);
    else for (const result of converted as R[]) results.push(result);
  });
  return results;
}

export function* filter<T>(items: Iterable<T>, test: (item: T) => boolean): Steps<T[]> {
  const kept: T[] = [];
  yield* each(items, (item) => test(item) && kept.push(item));
  return kept;
}

/** The most items that the engine's own sort is given. */
const SORTED_AT_ONCE = 2048;

/** A sorted copy, in which equal items keep their order. */
export function* sort<T>(items: readonly T[], compare: (a: T, b: T) => number): Steps<T[]> {
  if (items.length <= SORTED_AT_ONCE) return items.toSorted(compare);
  const first = yield* sort(items.slice(0, items.length >> 1), compare);
  yield;
  const second = yield* sort(items.slice(first.length), compare);
  let [left, right] = [0, 0];
  return yield* map(items, () => {
    const isLeft =
      right === second.length ||
      (left < first.length && compare(first[left] as T, second[right] as T) <= 0);
    return (isLeft ? first[left++] : second[right++]) as T;
  });
}

/** The items under each key, in order. An item without a key is left out. */
export function* group<T, K>(
  items: Iterable<T>,
  keyOf: (item: T) => K | undefined,
): Steps<Map<K, T[]>> {
  const groups = new Map<K, T[]>();
  yield* each(items, (item) => {
    const key = keyOf(item);
    if (key !== undefined && groups.get(key)?.push(item) === undefined) groups.set(key, [item]);
  });
  return groups;
}
