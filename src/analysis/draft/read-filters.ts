import type { Dimension, Measure } from '../../model/graph';
import { nameKey } from '../../model/name-index';
import { compatibleDimensions } from '../compatibility';
import { findDimension, type Drafting, type Found } from './find-dimension';
import type { Question, Word } from './question';
import type { Steps } from '../../slices/steps';

/** How a draft may look into the warehouse. */
export interface ValueLookup {
  /** Those of these texts that a dimension has as values. */
  readonly find: (member: string, texts: readonly string[]) => Promise<readonly string[]>;
  /** The most dimensions to look in for one question. */
  readonly most: number;
}

/** Places the boolean dimensions and the values that the remaining words name. */
export async function takeFilters(
  drafting: Drafting,
  measures: readonly Measure[],
  lookup: ValueLookup | undefined,
): Promise<object[]> {
  const { question, run } = drafting;
  const named = await run(namedDimensions(drafting));
  const flags: object[] = [];
  for (const { dimension, member, words, isWhole, rivals } of named) {
    const isFlag = dimension.dataType === 'boolean' && isWhole && rivals.length === 0;
    if (!isFlag || !words.every((word) => question.isFree(word))) continue;
    question.place(words);
    flags.push({ member, operator: 'equals', values: [!takeNegation(question, words)] });
  }

  const phrases = phrasesOf(question);
  if (lookup === undefined || phrases.length === 0) return flags;
  const members = (await run(membersToSearch(drafting, measures, named))).slice(0, lookup.most);
  const texts = [...new Set(phrases.flatMap((words) => spellingsOf(question.written(words))))];
  const values = new Map(
    await Promise.all(
      members.map(async (member) => [member, await lookup.find(member, texts)] as const),
    ),
  );
  return [...flags, ...filtersOf(placeValues(question, phrases, values, named))];
}

function* namedDimensions(drafting: Drafting): Steps<Found[]> {
  const named: Found[] = [];
  for (const { index } of drafting.question.words) {
    const found = yield* findDimension(drafting, index);
    if (found !== undefined) named.push(found);
  }
  return named;
}

/** Runs of unplaced words that could be a value, the longest first. */
function phrasesOf(question: Question): Word[][] {
  const isEdge = (word: Word | undefined): boolean =>
    word !== undefined && !question.isFiller(word);
  return question.words
    .filter((word) => question.isFree(word) && isEdge(word))
    .slice(0, MOST_WORDS)
    .flatMap(({ index }) => {
      const run = question.freeRun(index, LONGEST_VALUE);
      return run.map((_, at) => run.slice(0, at + 1)).filter((words) => isEdge(words.at(-1)));
    })
    .sort((a, b) => b.length - a.length);
}

const MOST_WORDS = 12;
const LONGEST_VALUE = 4;

/** The ways in which a warehouse is likely to spell what was typed, in the singular and the plural. */
function spellingsOf(typed: string): string[] {
  const forms =
    typed.length > 3 ? [typed, /s$/i.test(typed) ? typed.slice(0, -1) : `${typed}s`] : [typed];
  return forms.flatMap((form) => {
    const lower = form.toLowerCase();
    const capital = (letter: string): string => letter.toUpperCase();
    return [
      form,
      lower,
      form.toUpperCase(),
      lower.replace(/^./u, capital),
      lower.replace(/(?<!\p{L})\p{L}/gu, capital),
      lower.replaceAll(' ', '_'),
    ];
  });
}

/** The text dimensions that the question names, then the others that its measures reach. */
function* membersToSearch(
  { graph }: Drafting,
  measures: readonly Measure[],
  named: readonly Found[],
): Steps<string[]> {
  const isText = ({ dataType, definition }: Dimension): boolean =>
    (dataType === 'text' || dataType === 'unknown') && definition.hidden !== true;
  const reached = (yield* compatibleDimensions.steps(graph, measures)).filter(
    ({ role }) => role === undefined,
  );
  return [
    ...new Set([
      ...named.filter(({ dimension }) => isText(dimension)).map(({ member }) => member),
      ...reached
        .filter(({ dimension }) => isText(dimension))
        .map(({ dimension }) => dimension.name),
    ]),
  ];
}

interface Placed {
  readonly member: string;
  readonly values: readonly string[];
  readonly words: readonly Word[];
  isNegated: boolean;
}

function placeValues(
  question: Question,
  phrases: readonly Word[][],
  found: ReadonlyMap<string, readonly string[]>,
  named: readonly Found[],
): Placed[] {
  const placed: Placed[] = [];
  for (const words of phrases) {
    if (!words.every((word) => question.isFree(word))) continue;
    const spellings = new Set(spellingsOf(question.written(words)).map(nameKey));
    const holders = [...found]
      .map(([member, all]) => ({
        member,
        values: all.filter((one) => spellings.has(nameKey(one))),
      }))
      .filter(({ values }) => values.length > 0);
    // In "the web channel" and "ship to country Spain", the name beside the value settles whose it is.
    const label = named.find(
      (name) =>
        holders.some(({ member }) => member === name.member) &&
        name.words.every((word) => question.isFree(word) && !words.includes(word)) &&
        (areNeighbours(question, name.words, words) || areNeighbours(question, words, name.words)),
    );
    const [holder, ...others] = holders.filter(
      ({ member }) => member === (label?.member ?? member),
    );
    if (holder === undefined) continue;
    const whole = [...words, ...(label?.words ?? [])].sort((a, b) => a.index - b.index);
    question.place(whole);
    // "Stores" may be the channel `store`, or the dimension Store.
    const namesakes = named.filter((name) => name.isWhole && textOf(name.words) === textOf(words));
    const rivals = [...others, ...(label ? [] : namesakes)].map(({ member }) => member);
    if (rivals.length > 0) question.guess(words, holder.member, rivals);
    const isNegated = takeNegation(question, words) || takeNegation(question, whole);
    placed.push({ ...holder, words: whole, isNegated });
  }

  placed.sort((a, b) => (a.words[0]?.index ?? 0) - (b.words[0]?.index ?? 0));
  for (const [at, value] of placed.entries()) {
    const earlier = placed[at - 1];
    const link = earlier ? between(question, earlier.words, value.words) : [];
    if (earlier === undefined || !/^(?:(?:and|or|и|или)(?: the)? ?)+$/.test(textOf(link))) continue;
    // "Except Spain and Italy" excepts both. An "or" between two dimensions stays unplaced.
    value.isNegated ||= earlier.isNegated;
    if (earlier.member === value.member) question.place(link);
  }
  return placed;
}

function filtersOf(placed: readonly Placed[]): object[] {
  const groups = new Map<string, Placed[]>();
  for (const value of placed) {
    const key = `${String(value.isNegated)} ${value.member}`;
    groups.set(key, [...(groups.get(key) ?? []), value]);
  }
  return [...groups.values()].flatMap((group) =>
    group.slice(0, 1).map(({ member, isNegated }) => {
      const values = [...new Set(group.flatMap((value) => value.values))];
      // A row with no country is not in Spain either.
      return isNegated
        ? {
            or: [
              { member, operator: 'notEquals', values },
              { member, operator: 'notSet' },
            ],
          }
        : { member, operator: 'equals', values };
    }),
  );
}

function takeNegation(question: Question, [first]: readonly Word[]): boolean {
  const end = first?.index ?? 0;
  for (let from = end - 1; from >= Math.max(0, end - 4); from--) {
    const words = question.words.slice(from, end);
    if (!words.every((word) => question.isFree(word)) || !NEGATION.test(textOf(words))) continue;
    question.place(words);
    return true;
  }
  return false;
}

const NEGATION =
  /^(?:excluding|except|without|not|non|outside|other than|кроме|без)(?: (?:in|for|of|from))?(?: the)?$/;

function areNeighbours(question: Question, left: readonly Word[], right: readonly Word[]): boolean {
  const isBefore = (left.at(-1)?.index ?? 0) < (right[0]?.index ?? 0);
  return isBefore && /^(?:is|is not|not|of)?$/.test(textOf(between(question, left, right)));
}

function between(question: Question, left: readonly Word[], right: readonly Word[]): Word[] {
  return question.words.slice((left.at(-1)?.index ?? 0) + 1, right[0]?.index);
}

function textOf(words: readonly Word[]): string {
  return words.map(({ text }) => text).join(' ');
}
