import { distance } from 'fastest-levenshtein';
import { LONGEST_WORD, stemOf } from './words';
import { sort } from '../../slices/loops';
import type { Steps } from '../../slices/steps';

/** A word as it is written somewhere in the model. */
export interface Word {
  readonly text: string;
  readonly id: number;
  /** Shared by the forms of one word. */
  readonly term: number;
}

/** The words of a model, and the ways from a word that someone typed to those it may stand for. */
export class Vocabulary {
  readonly #words = new Map<string, Word>();
  readonly #byStem = new Map<string, Word>();
  #sorted: Word[] = [];
  /** Words and stems, for the search for typos, by their length. */
  readonly #spellings: { text: string; letters: number; word: Word }[][] = [];

  add(text: string): Word {
    const known = this.#words.get(text);
    if (known) return known;
    const stem = stemOf(text);
    const id = this.#words.size;
    const sameStem = this.#byStem.get(stem);
    const word = { text, id, term: sameStem?.term ?? id };
    this.#words.set(text, word);
    if (sameStem === undefined) this.#byStem.set(stem, word);
    if (isSpelled(text)) {
      for (const spelling of sameStem || stem === text ? [text] : [text, stem])
        (this.#spellings[spelling.length] ??= []).push({
          text: spelling,
          letters: lettersOf(spelling),
          word,
        });
    }
    return word;
  }

  *seal(): Steps<void> {
    this.#sorted = yield* sort([...this.#words.values()], (a, b) => (a.text < b.text ? -1 : 1));
  }

  /** The word itself, or else another form of it. */
  find(text: string): Word | undefined {
    return this.#words.get(text) ?? this.#byStem.get(stemOf(text));
  }

  /** Longer words that begin so, in alphabetical order. */
  completions(prefix: string, limit: number): Word[] {
    let [low, high] = [0, this.#sorted.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.#sorted[middle]?.text ?? '') <= prefix) low = middle + 1;
      else high = middle;
    }
    return this.#sorted.slice(low, low + limit).filter(({ text }) => text.startsWith(prefix));
  }

  /** The words that are fewest typos away: one at most in a short word, two in a long one. */
  corrections(typed: string): Word[] {
    if (!isSpelled(typed)) return [];
    const stem = stemOf(typed);
    const forms = stem === typed || stem.length < 5 ? [typed] : [typed, stem];
    for (let typos = 1; typos <= (typed.length < 6 ? 1 : 2); typos++) {
      const near = forms.flatMap((form) =>
        typos > 1 && form.length < 6 ? [] : this.#within(form, typos),
      );
      if (near.length > 0) return near;
    }
    return [];
  }

  /**
   * The words that a long one is more likely a misspelling of than a form of the word with its stem:
   * `convertion` has the stem of `converted`, but is spelled like `conversions`.
   */
  lookalikes(typed: string): Word[] {
    if (typed.length < 8 || this.#words.has(typed) || !isSpelled(typed)) return [];
    const near = this.#within(typed, 2);
    const term = this.find(typed)?.term;
    if (near.some((word) => word.term === term)) return [];
    // A misspelling tends to come late in a word, so those that agree for longest are taken.
    for (let length = typed.length; length >= 5; length--) {
      const alike = near.filter(({ text }) => text.startsWith(typed.slice(0, length)));
      if (alike.length > 0) return alike;
    }
    return [];
  }

  /** The two words that `stocklevel` runs together. */
  split(typed: string): [string, string] | undefined {
    for (let at = isSpelled(typed) ? typed.length - 2 : 0; at >= 2; at--) {
      const [head, tail] = [typed.slice(0, at), typed.slice(at)];
      if (this.#words.has(head) && this.find(tail)) return [head, tail];
    }
    return undefined;
  }

  #within(typed: string, typos: number): Word[] {
    const letters = lettersOf(typed);
    const near: Word[] = [];
    for (let length = typed.length - typos; length <= typed.length + typos; length++) {
      for (const spelling of this.#spellings[length] ?? []) {
        // A typo takes away one letter at most, and brings in one at most.
        if (!hasAtMost(letters & ~spelling.letters, typos)) continue;
        if (!hasAtMost(spelling.letters & ~letters, typos)) continue;
        if (typosBetween(typed, spelling.text) <= typos) near.push(spelling.word);
      }
    }
    return near;
  }
}

/** Numbers and very short words have no typos: any typo makes them another. */
function isSpelled(text: string): boolean {
  return text.length >= 3 && text.length <= LONGEST_WORD && !/\d/.test(text);
}

function lettersOf(text: string): number {
  let bits = 0;
  for (let at = 0; at < text.length; at++) bits |= 1 << (text.charCodeAt(at) & 31);
  return bits;
}

function hasAtMost(bits: number, count: number): boolean {
  for (let left = count; left > 0; left--) bits &= bits - 1;
  return bits === 0;
}

/** Edits, where swapping the first two letters that differ counts as one. */
function typosBetween(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  const isSwap = at + 1 < a.length && a[at] === b[at + 1] && a[at + 1] === b[at];
  const edits = distance(a, b);
  return isSwap ? Math.min(edits, 1 + distance(a.slice(at + 2), b.slice(at + 2))) : edits;
}
