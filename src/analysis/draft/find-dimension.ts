import type { Dimension, VersionGraph } from '../../model/graph';
import { search } from '../search/search';
import { wordsOf } from '../search/words';
import { likeness, namesOf } from './names';
import type { Question, Word } from './question';
import type { Later, Steps } from '../../slices/steps';

export interface Drafting {
  readonly graph: VersionGraph;
  readonly question: Question;
  /** Whether the question's measures can be grouped by a member. */
  readonly fits: (member: string) => boolean;
  readonly run: RunSteps;
}

export type RunSteps = <T>(steps: Steps<T>) => Later<T>;

export interface Found {
  readonly dimension: Dimension;
  /** As a query names it. */
  readonly member: string;
  readonly words: readonly Word[];
  /** Whether the words are a whole name of it, and not only a part of one. */
  readonly isWhole: boolean;
  /** Those that the words fit as well. */
  readonly rivals: readonly string[];
}

/** The dimension that the most words from `from` on name, perhaps after its role or its table. */
export function* findDimension(drafting: Drafting, from: number): Steps<Found | undefined> {
  const { graph, question, fits } = drafting;
  const run = question.freeRun(from, LONGEST_NAME);
  if (run.length === 0) return undefined;
  const choices = choicesFor(graph, run);
  yield;

  for (let length = run.length; length > 0; length--) {
    const words = run.slice(0, length);
    if (words.every((word) => question.isFiller(word))) continue;
    const scored: (Choice & { score: number })[] = [];
    for (const choice of choices) {
      const score = scoreOf(graph, choice, words);
      if (score > 0 && fits(choice.member)) scored.push({ ...choice, score });
      yield;
    }
    const [best, ...others] = scored.sort((a, b) => b.score - a.score);
    if (best === undefined) continue;
    const rivals = others.filter(({ score }) => score === best.score).map(({ member }) => member);
    return { ...best, words, isWhole: best.score > PART_OF_NAME, rivals };
  }
  return undefined;
}

const LONGEST_NAME = 6;
const CANDIDATES = 30;

interface Choice {
  readonly dimension: Dimension;
  readonly member: string;
  /** Its role's words, which must come first. */
  readonly role: readonly string[];
}

function choicesFor(graph: VersionGraph, run: readonly Word[]): Choice[] {
  const text = run.map((word) => word.text).join(' ');
  // A search for the whole run may fill its page with what matches only the later words.
  const dimensions = [text, run[0]?.text ?? '']
    .flatMap((wanted) => search(graph, wanted, { kinds: ['dimension'], limit: CANDIDATES }).hits)
    .flatMap(({ node }) => (node.kind === 'dimension' && node.problem === undefined ? node : []));
  const roles = [...new Set(graph.relationships.flatMap(({ role }) => role ?? []))].filter(
    (role) => likeness(graph, wordsOf(role), run.slice(0, wordsOf(role).length)) > 0,
  );
  return [...new Set(dimensions)].flatMap((dimension) => [
    { dimension, member: dimension.name, role: [] },
    ...roles.map((role) => ({
      dimension,
      member: `${role}.${dimension.name}`,
      role: wordsOf(role),
    })),
  ]);
}

const PART_OF_NAME = 1;

function scoreOf(graph: VersionGraph, { dimension, role }: Choice, typed: readonly Word[]): number {
  const words = typed.slice(role.length);
  if (words.length === 0 || dimension.definition.private) return 0;
  const best = (names: readonly string[][]): number =>
    Math.max(0, ...names.map((name) => likeness(graph, name, words)));
  const names = namesOf(dimension);
  const tables = dimension.bindings.flatMap(({ table }) => (table ? [wordsOf(table.name)] : []));

  const whole = Math.max(
    2 * best(names),
    best(tables.flatMap((table) => names.map((name) => [...table, ...name]))),
    // "By customer" is by the customer's name.
    Number(best(names.flatMap((name) => (name.at(-1) === 'name' ? [name.slice(0, -1)] : []))) > 0),
  );
  const isShown = dimension.definition.hidden !== true;
  if (whole > 0) return PART_OF_NAME + whole + (isShown ? 4 : 0);
  const isPart = names.some((name) =>
    words.every((word) => name.some((own) => likeness(graph, [own], [word]) > 0)),
  );
  return isPart && isShown ? PART_OF_NAME : 0;
}
