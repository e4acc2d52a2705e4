import { distance } from 'fastest-levenshtein';
import type { Element, VersionGraph } from '../../model/graph';
import { searchIndex } from '../search/search-index';
import { wordsOf } from '../search/words';
import type { Word } from './question';

/** The names that an element goes by, as words. `orders.total` is known by its last part too. */
export function namesOf({ name, definition: { title = '', synonyms = [] } }: Element): string[][] {
  return [name, name.slice(name.lastIndexOf('.') + 1), title, ...synonyms]
    .map(wordsOf)
    .filter((words) => words.length > 0);
}

/** How well typed words spell a name: 2 as it is, 1 but for endings or a slip, else 0. */
export function likeness(
  graph: VersionGraph,
  name: readonly string[],
  typed: readonly Word[],
): number {
  if (name.length !== typed.length) return 0;
  if (name.every((word, at) => word === typed[at]?.text)) return 2;
  return Number(name.every((word, at) => isSame(graph, word, typed[at]?.text ?? '')));
}

function isSame(graph: VersionGraph, own: string, typed: string): boolean {
  const [ownStem, typedStem] = [stem(own), stem(typed)];
  if (ownStem === typedStem) return true;
  const isNear =
    isSlip(own, typed) || (ownStem.length === typedStem.length && isSlip(ownStem, typedStem));
  // A word of the model is no slip for another: "county" is not "country" where there are both.
  return isNear && !/\d/.test(own) && searchIndex(graph).vocabulary.find(typed) === undefined;
}

/** Only plurals and cases go: search's stemmer would take "returned" for "returns". */
function stem(word: string): string {
  return word.replace(/(?<=...)(?:ies|e?s|[ey]|[аеиоуыьюяйвмх]{1,3})$/, '');
}

function isSlip(a: string, b: string): boolean {
  const letters = (word: string): string => Array.from(word).sort().join('');
  const edits = Math.min(a.length, b.length) > 4 ? distance(a, b) : Infinity;
  return edits <= 1 || (edits === 2 && letters(a) === letters(b));
}

export const NUMBER_WORDS =
  'zero one two three four five six seven eight nine ten eleven twelve'.split(' ');
export const COUNT = `[1-9]\\d{0,4}|${NUMBER_WORDS.slice(1).join('|')}`;

export function countOf(word: string): number {
  return /^\d/.test(word) ? Number(word) : NUMBER_WORDS.indexOf(word);
}
