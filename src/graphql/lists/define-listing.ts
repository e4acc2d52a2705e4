import { ArgsType, InputType, type ClassType } from 'type-graphql';
import type { Meter } from '../limits/meter';
import { defineEnum } from '../schema/define-enum';
import { Optional } from '../schema/fields';
import { defineConnection } from './define-connection';
import type { Filter } from './filters';
import { Page, PageArgs, rangeOf } from './page';
import { sorted, type Direction, type Order } from './sorted';
import { filter } from '../../slices/loops';
import { andThen, type Later, type Steps } from '../../slices/steps';

/** A list that can be filtered, ordered and paged: its GraphQL types, and how to answer it. */
export function defineListing<Item>(spec: ListingSpec<Item>): Listing<Item> {
  const { name, filters, orders, keyOf } = spec;

  @InputType(`${name}Filter`, {
    description: `Conditions on a \`${name}\`, all of which must hold. A null one is left out.`,
  })
  // eslint-disable-next-line @typescript-eslint/no-extraneous-class -- its fields come from `filters`
  class FilterInput {}
  for (const [field, { type, description }] of Object.entries(filters))
    Optional(() => type, description)(FilterInput.prototype, field);

  const descriptions = Object.entries(orders).map(([word, [about]]) => [word, about] as const);
  const OrderEnum = defineEnum(
    `${name}Order`,
    `What to order a list of \`${name}\` by.`,
    Object.fromEntries(descriptions),
  );

  @ArgsType()
  class Args extends PageArgs {
    @Optional(() => FilterInput, 'Only the items that match.')
    readonly filter: unknown;

    @Optional(
      () => OrderEnum,
      `What to order by. Ties, and the default, follow ${spec.defaultOrder}. Nulls come last.`,
    )
    readonly orderBy: unknown;

    @Optional(() => DirectionEnum, 'Default: `ASC`.')
    readonly direction: unknown;
  }

  function* select(
    items: readonly Item[],
    { filter: given, orderBy, direction }: ListArgs,
  ): Steps<readonly Item[]> {
    const tests = Object.entries(given ?? {}).flatMap(([field, value]) =>
      value === null || value === undefined ? [] : (filters[field]?.test(value) ?? []),
    );
    const ordered = yield* sorted(items, orders[orderBy ?? ''], direction ?? 'asc');
    return tests.length === 0
      ? ordered
      : yield* filter(ordered, (item) => tests.every((test) => test(item)));
  }

  return {
    Args,
    Connection: defineConnection(name, spec.node),
    page(all, args, view, meter) {
      const cut = (items: readonly Item[]): Page<Item> => {
        const { start, end } = rangeOf(args, items.length, (key) =>
          items.findIndex((item) => keyOf(item) === key),
        );
        return new Page(items.slice(start, end), { start, totalCount: items.length }, view, keyOf);
      };
      if (needsWholeList(args))
        return andThen(meter.workInSlices(all.length / SCANNED_PER_VALUE, select(all, args)), cut);
      meter.charge(Math.min(all.length, args.first ?? all.length) / COPIED_PER_VALUE);
      return cut(all);
    },
  };
}

export interface ListingSpec<Item> {
  /** The name of the items' type. */
  readonly name: string;
  readonly node: () => object;
  /** What a cursor holds, so that it stays right when items before it come and go. */
  readonly keyOf: (item: Item) => string;
  readonly filters: Readonly<Record<string, Filter<Item>>>;
  readonly orders: Readonly<Record<string, Order<Item>>>;
  readonly defaultOrder: string;
}

export interface Listing<Item> {
  readonly Args: ClassType;
  readonly Connection: ClassType;
  page(
    items: readonly Item[],
    args: ListArgs,
    view: (item: Item) => unknown,
    meter: Meter,
  ): Later<Page<Item>>;
}

export interface ListArgs extends PageArgs {
  readonly filter?: Readonly<Record<string, unknown>> | null;
  readonly orderBy?: string | null;
  readonly direction?: Direction | null;
}

/** Whether a page depends on all the items, and not on its own places alone. */
export function needsWholeList({
  filter: given,
  orderBy,
  direction,
  after,
  before,
}: ListArgs): boolean {
  return (given ?? orderBy ?? direction ?? after ?? before ?? null) !== null;
}

export const DirectionEnum = defineEnum<Direction>('Direction', 'Which way to order.', {
  asc: 'Smallest first.',
  desc: 'Largest first.',
});

/** How many items of a list are charged as one value. */
const SCANNED_PER_VALUE = 10;
const COPIED_PER_VALUE = 100;
