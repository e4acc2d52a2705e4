import {
  getNamedType,
  getNullableType,
  GraphQLError,
  isAbstractType,
  isListType,
  isNonNullType,
  isObjectType,
  type GraphQLField,
  type GraphQLFieldResolver,
  type GraphQLObjectType,
  type GraphQLResolveInfo,
} from 'graphql';
import type { Context } from '../context';
import type { Meter } from './meter';
import { VALUES_PER_SLICE } from './turn-queue';

/**
 * A resolver that pays for the fields of what it yields, waits when the operation's slice is full,
 * and ends at once when the meter has halted.
 *
 * Neither executor can be stopped from outside, so each open field ends as cheaply as it can: as an
 * empty list or a null. Where it may be neither, graphql-js is thrown an error that it passes on as
 * it is. graphql-jit would build a new one for each field, so it gets a promise that never settles;
 * the refusal does not wait for it.
 *
 * When an item of a list throws, graphql-js drops the promises of the items before it, and one that
 * then rejects would end the process. So a field's own error comes a moment later, as a rejection,
 * and nothing that was waiting settles after a halt.
 */
export function metered(
  field: GraphQLField<Record<string, unknown>, Context>,
  resolve: Resolver,
): Resolver {
  const isList = isListType(getNullableType(field.type));
  const fieldsOf = fieldCounter(field);

  const halt = ({ isCompiled }: Meter): unknown => {
    if (isList) return [];
    if (!isNonNullType(field.type)) return null;
    if (isCompiled) return NEVER;
    throw HALTED;
  };

  /** The value, paid for. Undefined past a limit, where a missing value is null. */
  const paid = (value: unknown, context: Context, info: GraphQLResolveInfo): unknown => {
    const { meter } = context;
    if (value === null || value === undefined) return meter.spend(0) ? null : undefined;
    const items = isList ? (value as unknown[]) : [value];
    const values = fieldsOf(items, context, info) + (isList ? items.length : 0);
    if (!meter.spend(values)) return undefined;
    if (isList && values > VALUES_PER_SLICE) return inTurns(items, values, meter);
    meter.turns.addValues(values);
    return value;
  };

  const answer: Resolver = (source, args, context, info) => {
    const { meter } = context;
    let value: unknown;
    try {
      value = resolve(source, args, context, info);
    } catch (error) {
      return meter.noteError(error) ? failLater(error, meter) : undefined;
    }
    if (!(value instanceof Promise)) return paid(value, context, info);
    return value.then(
      (loaded: unknown) => meter.inTurn(() => orNever(paid(loaded, context, info))),
      (error: unknown) => (meter.noteError(error) ? failLater(error, meter) : NEVER),
    );
  };

  return (source, args, context, info) => {
    const { meter } = context;
    if (meter.refusal !== undefined) return halt(meter);
    if (meter.turns.isFull)
      return meter.inLaterTurn(() => orNever(answer(source, args, context, info)));
    const value = answer(source, args, context, info);
    return value === undefined ? halt(meter) : value;
  };
}

/**
 * Introspection has a budget of its own, and only takes turns. Its types belong to graphql-js and serve
 * every schema of the process, so the resolver must work as before for those that have no meter.
 */
export function paced(resolve: Resolver): Resolver {
  return (source, args, context, info) => {
    const meter = (context as Partial<Context> | undefined)?.meter;
    if (meter === undefined) return resolve(source, args, context, info);
    const answer = (): unknown => {
      const items = resolve(source, args, context, info);
      if (Array.isArray(items)) meter.turns.addValues(items.length * VALUES_PER_DESCRIPTION);
      return items;
    };
    return meter.inTurn(answer);
  };
}

/** About what the standard query asks of a type, a field or an argument. */
const VALUES_PER_DESCRIPTION = 20;

export type Resolver = GraphQLFieldResolver<Record<string, unknown>, Context>;

const HALTED = new GraphQLError('The operation was halted.', { path: [] });
const NEVER = { then: (): void => undefined };

function orNever(value: unknown): unknown {
  return value === undefined ? NEVER : value;
}

/** Both executors take promises for the items of a list, so a long one is completed a slice at a time. */
function inTurns(items: readonly unknown[], values: number, meter: Meter): unknown[] {
  // A part of a slice, which leaves room for the fields below the items.
  const share = VALUES_PER_SLICE / 20;
  const size = Math.ceil((items.length * share) / values);
  let turn: Promise<unknown>;
  return items.map((item, at) => {
    if (at % size === 0)
      turn = meter.inLaterTurn(() => meter.turns.addValues((values * size) / items.length));
    return turn.then(() => item);
  });
}

function failLater(error: unknown, meter: Meter): Promise<unknown> {
  return Promise.resolve().then(() => {
    if (meter.refusal !== undefined) return NEVER;
    throw error;
  });
}

type FieldCounter = (
  items: readonly unknown[],
  context: Context,
  info: GraphQLResolveInfo,
) => number;

/** How many fields are selected on a field's values, all together. */
function fieldCounter(field: GraphQLField<Record<string, unknown>, Context>): FieldCounter {
  const type = getNamedType(field.type);
  if (isObjectType(type)) return (items, { meter }, info) => items.length * meter.width(type, info);
  if (!isAbstractType(type)) return () => 0;
  return (items, context, info) =>
    items.reduce<number>((sum, item) => {
      if (item === undefined) return sum;
      const name = type.resolveType?.(item, context, info, type) as string;
      return sum + context.meter.width(info.schema.getType(name) as GraphQLObjectType, info);
    }, 0);
}
