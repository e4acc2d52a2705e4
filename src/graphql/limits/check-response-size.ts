import type { ExecutionResult } from 'graphql';
import { refusal, type Limits } from './limits';

/**
 * An answer shares its strings with the model and its keys with the query, so it is small in memory
 * however often they repeat, until it is written out. This measures it first, a byte to a character.
 */
export function checkResponseSize(response: ExecutionResult, { maxResponseBytes }: Limits): void {
  const room = roomAfter(response, maxResponseBytes);
  if (response.data && maxResponseBytes - room > LONG_BYTES) long.add(response.data);
  if (room >= 0) return;
  throw refusal(
    'responseBytes',
    maxResponseBytes,
    (max) =>
      `The answer would be larger than the limit of ${max} bytes. Ask for fewer fields or smaller pages.`,
  );
}

/** Whether an answer that has been measured takes longer than a slice to write out. */
export function isLong({ data }: Pick<ExecutionResult, 'data'>): boolean {
  return long.has(data ?? {});
}

const LONG_BYTES = 2 ** 20;
const long = new WeakSet<object>();

/** Every answer passes through here, so leaves are measured in the loops and not by a call. */
function roomAfter(value: object, given: number): number {
  let room = given;
  if (Array.isArray(value)) {
    for (const item of value as unknown[]) {
      if (typeof item !== 'object' || item === null)
        room -= typeof item === 'string' ? item.length + 3 : 3;
      else if ((room = roomAfter(item, room - 3)) < 0) break;
    }
    return room;
  }
  for (const key in value) {
    const item = (value as Record<string, unknown>)[key];
    room -= key.length + 6;
    if (typeof item === 'string') room -= item.length;
    else if (typeof item === 'object' && item !== null && (room = roomAfter(item, room)) < 0) break;
  }
  return room;
}
