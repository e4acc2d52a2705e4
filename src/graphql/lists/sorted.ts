import { map, sort } from '../../slices/loops';
import type { Steps } from '../../slices/steps';

/** A list in another order. A graph's lists never change, so each of their orders is made once. */
export function* sorted<Item>(
  items: readonly Item[],
  order: Order<Item> | undefined,
  direction: Direction,
): Steps<readonly Item[]> {
  if (order === undefined) return direction === 'asc' ? items : items.toReversed();
  const orders =
    cache.get(items) ?? new Map<unknown, Partial<Record<Direction, readonly unknown[]>>>();
  const made = orders.get(order) ?? {};
  cache.set(items, orders.set(order, made));
  return (made[direction] ??= yield* ordered(
    items,
    order[1],
    direction === 'asc' ? 1 : -1,
  )) as readonly Item[];
}

export type Order<Item> = readonly [description: string, read: (item: Item) => SortKey];
export type Direction = 'asc' | 'desc';

type SortKey = string | number | undefined;

const cache = new WeakMap<object, Map<unknown, Partial<Record<Direction, readonly unknown[]>>>>();

/** As people expect: without regard to case, and with "Q2" before "Q10". */
const collator = new Intl.Collator('en', { numeric: true });

function* ordered<Item>(
  items: readonly Item[],
  read: (item: Item) => SortKey,
  sign: number,
): Steps<Item[]> {
  const compare = (a: SortKey, b: SortKey): number => {
    if (a === b) return 0;
    if (a === undefined || b === undefined) return a === undefined ? 1 : -1;
    return sign * (typeof a === 'string' ? collator.compare(a, b as string) : a - (b as number));
  };
  const keyed = yield* map(items, (item) => ({ item, key: read(item) }));
  return (yield* sort(keyed, (a, b) => compare(a.key, b.key))).map(({ item }) => item);
}
