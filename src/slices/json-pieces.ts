import type { Steps } from './steps';

const ITEMS_PER_PIECE = 200;

/** What `JSON.stringify` gives for plain data, in pieces. Lists are cut down to `depth` levels below the top. */
export function* jsonPieces(value: unknown, depth: number, pieces: string[] = []): Steps<string[]> {
  if (Array.isArray(value) && value.length > ITEMS_PER_PIECE) {
    for (let at = 0; at < value.length; at += ITEMS_PER_PIECE) {
      const text = JSON.stringify(value.slice(at, at + ITEMS_PER_PIECE));
      pieces.push((at === 0 ? '[' : ',') + text.slice(1, -1));
      yield;
    }
    pieces.push(']');
  } else if (depth === 0 || typeof value !== 'object' || value === null || 'toJSON' in value) {
    pieces.push(JSON.stringify(value ?? null));
  } else {
    const isList = Array.isArray(value);
    const entries = Object.entries(value).filter(([, item]) => isList || item !== undefined);
    pieces.push(isList ? '[' : '{');
    for (const [at, [key, item]] of entries.entries()) {
      pieces.push((at === 0 ? '' : ',') + (isList ? '' : `${JSON.stringify(key)}:`));
      yield* jsonPieces(item, depth - 1, pieces);
      yield;
    }
    pieces.push(isList ? ']' : '}');
  }
  return pieces;
}
