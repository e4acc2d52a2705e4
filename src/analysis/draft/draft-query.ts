import { DateTime } from 'luxon';
import type { Measure, VersionGraph } from '../../model/graph';
import { resolveCalendar } from '../../plan/calendar';
import { findDimension, type Drafting, type RunSteps } from './find-dimension';
import { Question, type Guess, type Word } from './question';
import { takeFilters, type ValueLookup } from './read-filters';
import { mentionsIn, takeMeasures, type Mention } from './read-measures';
import { takeGrainWord, takePeriod, unitOf, type Clock, type Period } from './read-period';
import { findRank, type Rank } from './read-rank';
import { atOnce, type Steps } from '../../slices/steps';

export interface Draft {
  readonly query: Readonly<Record<string, unknown>>;
  /** The words of the question that the query does not answer to. */
  readonly leftOut: readonly string[];
  readonly guesses: readonly Guess[];
}

export interface DraftOptions {
  /** Whether a query has SQL for whoever asks. */
  readonly compiles: (query: object) => boolean;
  /** Without it, values are left out. */
  readonly lookup?: ValueLookup;
  /** How its long parts are run. Default: at once. */
  readonly run?: RunSteps;
}

/**
 * A first query for a question. There is one only if the question says a measure's name and more,
 * everything that it groups by is found, and the query compiles.
 */
export async function draftQuery(
  graph: VersionGraph,
  text: string,
  { compiles, lookup, run = atOnce }: DraftOptions,
): Promise<Draft | undefined> {
  const asked = new Question(text);
  const mentions = mentionsIn(graph, asked);
  const rank = findRank(asked, mentions);
  // What follows "by" is grouped by, though a measure may be called the same.
  const end = asked.find('by|по(?! сравнению)')?.words[0]?.index ?? Infinity;
  const leading = mentions.filter(({ from }) =>
    rank?.measureAt === undefined
      ? from < end && from !== rank?.subjectAt
      : from === rank.measureAt,
  );

  // "Revenue last year" may name a measure that has no SQL here, and so mean the revenue of last year.
  for (const first of leading.slice(0, MOST_READINGS)) {
    if (first.to - first.from === asked.words.length) return undefined;
    const question = new Question(text);
    const measures = takeMeasures(question, first, mentions);
    const drafting = { graph, question, fits: fitting(measures, compiles), run };
    const query = await run(
      outline(drafting, measures, rank && ownRank(question, rank, first), compiles),
    );
    if (query === undefined) continue;

    const before = question.leftOut();
    const filters = [...(query.filters ?? []), ...(await takeFilters(drafting, measures, lookup))];
    const filtered = filters.length > 0 ? { ...query, filters } : query;
    if (!compiles(filtered)) return { query, leftOut: before, guesses: question.guesses };
    // A few bare words, such as "revenue margin", are a search and no question.
    const isQuestion =
      Object.keys(filtered).length > 1 || question.words.some((word) => question.isFiller(word));
    const { guesses } = question;
    return isQuestion ? { query: filtered, leftOut: question.leftOut(), guesses } : undefined;
  }
  return undefined;
}

const MOST_READINGS = 4;

type Query = { readonly filters?: readonly object[] } & Readonly<Record<string, unknown>>;

function fitting(
  measures: readonly Measure[],
  compiles: DraftOptions['compiles'],
): Drafting['fits'] {
  const names = measures.map(({ name }) => name);
  const known = new Map<string, boolean>();
  // A running or shifted measure has SQL only over time.
  const overTime = [{ dimension: 'metric_time', granularity: 'month' }];
  return (member) => {
    const query = { measures: names, dimensions: [member] };
    const doesFit =
      known.get(member) ?? (compiles(query) || compiles({ ...query, time_dimensions: overTime }));
    known.set(member, doesFit);
    return doesFit;
  };
}

/** The rank with the words of this reading's own question, and the measure that it goes by. */
function ownRank(question: Question, rank: Rank, { measure }: Mention): Rank & { by: string } {
  const words = rank.words.flatMap(({ index }) => question.words[index] ?? []);
  return { ...rank, words, by: measure.name };
}

/** The query without the filters on values. Undefined if it would not compile. */
function* outline(
  drafting: Drafting,
  measures: readonly Measure[],
  rank: (Rank & { by: string }) | undefined,
  compiles: DraftOptions['compiles'],
): Steps<Query | undefined> {
  const { graph, question } = drafting;
  question.place(rank?.words ?? []);
  const period = takePeriod(question, clockOf(graph));
  const groups: Groups = { dimensions: [], grain: takeGrainWord(question) };
  const subject = rank && (yield* takeGroup(drafting, rank.subjectAt, groups));
  if (!(yield* takeGroups(drafting, groups))) return undefined;

  const { dimensions, grain } = groups;
  const base = {
    measures: measures.map(({ name }) => name),
    ...(dimensions.length > 0 && { dimensions }),
  };
  const timed = withTime(drafting, base, measures, { ...period, grain }, compiles);
  if (timed === undefined || rank === undefined) return timed;

  // A limit counts all rows, so it cannot give the top three of each country.
  if (dimensions.length + Number(grain !== undefined) !== 1) {
    question.release(rank.words);
    return timed;
  }
  if (rank.isJudgement)
    question.guess(rank.words.slice(0, 2), rank.direction === 'desc' ? 'highest' : 'lowest');
  const isOne = subject !== undefined && !/[sыи]$/.test(subject.at(-1)?.text ?? '');
  const limit = rank.count ?? (isOne ? 1 : undefined);
  return {
    ...timed,
    order: [{ member: rank.by, direction: rank.direction }],
    ...(limit && { limit }),
  };
}

interface Groups {
  readonly dimensions: string[];
  grain: string | undefined;
}

/** Places what follows each "by". False if something there is not found. */
function* takeGroups(drafting: Drafting, groups: Groups): Steps<boolean> {
  const { question } = drafting;
  for (
    let match;
    (match = question.take('(?:by|per|each|every|across|по)(?: (?:the|our|each))?'));
  ) {
    let words = yield* takeGroup(drafting, (match.words.at(-1)?.index ?? 0) + 1, groups);
    while (words !== undefined) {
      const rest = question.words.slice((words.at(-1)?.index ?? 0) + 1);
      const next = rest.find(({ text }) => text !== 'and' && text !== 'и');
      const goesOn = next !== rest[0] && question.isFree(next) && !question.isFiller(next);
      if (!goesOn || /^(?:by|per|по|excluding|except|without|only|not|but)$/.test(next.text)) break;
      words = yield* takeGroup(drafting, next.index, groups);
    }
    if (words === undefined) return false;
  }
  return true;
}

/** Places the dimension or the unit of time that is named at `from`. */
function* takeGroup(
  drafting: Drafting,
  from: number,
  groups: Groups,
): Steps<readonly Word[] | undefined> {
  const { question } = drafting;
  const found = yield* findDimension(drafting, from);
  const [word] = question.freeRun(from, 1);
  const unit = word && unitOf(word.text);
  if (word && unit !== undefined && (found === undefined || found.words.length === 1)) {
    // A query has one grain, so a second stays unplaced.
    if ((groups.grain ??= unit) === unit) question.place([word]);
    return [word];
  }
  if (found === undefined) return undefined;
  const { member, words, isWhole, rivals } = found;
  question.place(words);
  if (!isWhole || rivals.length > 0) question.guess(words, member, rivals);
  if (!groups.dimensions.includes(member)) groups.dimensions.push(member);
  return words;
}

/** Time goes by each measure's own date or, where a model names none, by a date of the first one's table. */
function withTime(
  { question }: Drafting,
  base: Query,
  measures: readonly Measure[],
  { range: stated, before, compare, grain }: Period & { grain: string | undefined },
  compiles: DraftOptions['compiles'],
): Query | undefined {
  const range = stated ?? (compare && !grain && !before ? 'year to date' : undefined);
  if ((range ?? before ?? grain) === undefined) return compiles(base) ? base : undefined;
  const on = (dimension: string): Query => ({
    ...base,
    ...((range ?? grain) !== undefined && {
      time_dimensions: [{ dimension, granularity: grain, date_range: range }],
    }),
    ...(before && { filters: [{ member: dimension, operator: 'beforeDate', values: [before] }] }),
  });
  const dates = (measures[0]?.sourceTables ?? [])
    .flatMap(({ dimensions }) => dimensions)
    .flatMap(({ name, dataType }) => (dataType.startsWith('date') ? name : []));
  const date = ['metric_time', ...dates].find((dimension) => compiles(on(dimension)));
  if (date === undefined) return undefined;
  if (date !== 'metric_time' && dates.length > 1)
    question.guesses.push({
      words: 'the date',
      chosen: date,
      others: dates.filter((one) => one !== date),
    });

  if (compare === undefined) return on(date);
  if (range !== stated) question.guess(compare.words, 'the year to date');
  const compared = { ...on(date), compare: compare.with };
  if (compiles(compared)) return compared;
  question.release(compare.words);
  return on(date);
}

function clockOf({ definition: { version } }: VersionGraph): Clock {
  const { timezone, weekStart, anchor } = resolveCalendar(version.calendar);
  const now = anchor ?? DateTime.now().setZone(timezone);
  const isFiscal = (version.calendar?.fiscalYearStart ?? 1) !== 1;
  return { today: DateTime.utc(now.year, now.month, now.day), weekStart, isFiscal };
}
