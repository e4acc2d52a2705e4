import { distance } from 'fastest-levenshtein';
import { isTimeShort } from './time-limit';

const CANDIDATES_BETWEEN_CHECKS = 500;

/**
 * Up to `limit` candidates that `input` may be a mistyping or a part of, nearest first. The search ends
 * early where it would cost the time that the error itself needs.
 */
export function nearNames(input: string, candidates: Iterable<string>, limit = 3): string[] {
  const wanted = simplify(input);
  if (wanted.length > 200) return [];
  const threshold = Math.max(1, Math.floor(wanted.length * 0.4));
  const near = new Map<string, number>();
  let searched = 0;
  for (const candidate of candidates) {
    if (++searched % CANDIDATES_BETWEEN_CHECKS === 0 && isTimeShort()) break;
    const name = simplify(candidate);
    const gap = Math.abs(name.length - wanted.length);
    const edits =
      gap > threshold ? Infinity : Math.min(distance(wanted, name), swapDistance(wanted, name));
    if (edits <= threshold) near.set(candidate, edits);
    else if (wanted.length >= 3 && name.includes(wanted)) near.set(candidate, threshold + gap);
  }
  let best = Infinity;
  for (const edits of near.values()) best = Math.min(best, edits);
  return [...near]
    .filter(([, edits]) => edits <= best + 1)
    .sort(([, a], [, b]) => a - b)
    .slice(0, limit)
    .map(([name]) => name);
}

/** `Did you mean "a" or "b"?`, or nothing when no candidate is near. */
export function didYouMean(
  input: string,
  candidates: Iterable<string>,
  quote: (name: string) => string = (name) => `"${name}"`,
): string | undefined {
  const near = nearNames(input, candidates);
  const look = (name: string): string => name.replace(/\p{Zs}/gu, ' ');
  const twin = near.find((name) => name !== input && look(name) === look(input));
  if (twin !== undefined) return `It differs from ${quote(twin)} only by a no-break space.`;
  const names = near.map(quote);
  return names.length === 0 ? undefined : `Did you mean ${listWords(names, 'or')}?`;
}

/** `a, b and c`. */
export function listWords(words: readonly string[], conjunction: 'and' | 'or' = 'and'): string {
  if (words.length < 2) return words.join('');
  return `${words.slice(0, -1).join(', ')} ${conjunction} ${words.slice(-1).join('')}`;
}

function simplify(name: string): string {
  return name.toLowerCase().replace(/[\s_-]+/g, '');
}

/** Two swapped letters are one slip of the hand, though two edits. */
function swapDistance(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return a[at] === b[at + 1] && a[at + 1] === b[at] && a.slice(at + 2) === b.slice(at + 2)
    ? 1
    : Infinity;
}
