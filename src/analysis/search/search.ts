import type { VersionGraph } from '../../model/graph';
import { NODE_KINDS, type LineageNode, type NodeKind } from '../lineage/lineage-node';
import { nameKey } from '../../model/name-index';
import { countMatches } from './count-matches';
import { namedNodeClauses, POINT } from './named-nodes';
import { rank, type Clause } from './rank';
import { readQuestion, type AskedWord } from './read-question';
import { nameHash, searchIndex, type SearchIndex } from './search-index';
import { FIELD_WEIGHTS, searchableTexts, type SearchField } from './searchable-texts';
import { wordsOf } from './words';
import { filter, flatMap, map } from '../../slices/loops';
import { sliceable, type Steps } from '../../slices/steps';

export interface SearchOptions {
  readonly kinds?: readonly NodeKind[];
  readonly limit?: number;
  readonly offset?: number;
}

export interface SearchResult {
  readonly hits: readonly SearchHit[];
  /** Of all that match any word, whatever the page. */
  readonly totalCount: number;
}

export interface SearchHit {
  readonly node: LineageNode;
  /** Comparable within one search only. */
  readonly score: number;
  readonly matchedOn: SearchField;
}

/** Finds nodes by a name, a few words or a whole question, best first. `*` lists them all. */
export const search = sliceable(function* (
  graph: VersionGraph,
  text: string,
  { kinds = NODE_KINDS, limit = 20, offset = 0 }: SearchOptions = {},
): Steps<SearchResult> {
  const index = yield* searchIndex.steps(graph);
  if (text.trim() === '*') return yield* everything(index, kinds, offset, limit);
  const asked = readQuestion(text, index.vocabulary);
  const ranges = index.ranges.filter(({ kind }) => kinds.includes(kind));
  const matching = [
    ...asked.flatMap((word) => (word.role === 'filler' ? [] : [wordClause(index, word)])),
    exactNameClause(index, text),
  ];
  const best = yield* rank(
    [...matching, ...namedNodeClauses(index, asked, kinds)],
    ranges,
    offset + limit,
  );

  const terms = new Set(
    asked.flatMap(({ role, meanings }) =>
      role === 'filler' ? [] : meanings.map(({ word }) => word.term),
    ),
  );
  const hits = yield* flatMap(best.slice(offset), ({ at, score }): SearchHit | [] => {
    const node = index.nodes[at];
    if (node === undefined) return [];
    const points = Math.round((score / 255 / POINT) * 1000) / 1000;
    return { node, score: points, matchedOn: matchedField(index, node, terms) };
  });
  return { hits, totalCount: countMatches(matching, ranges) };
});

function* everything(
  { nodes }: SearchIndex,
  kinds: readonly NodeKind[],
  offset: number,
  limit: number,
): Steps<SearchResult> {
  const all = yield* filter(nodes, ({ kind }) => kinds.includes(kind));
  const page = all.slice(offset, offset + limit);
  return {
    hits: yield* map(page, (node): SearchHit => ({ node, score: 0, matchedOn: 'name' })),
    totalCount: all.length,
  };
}

const EXACT_NAME = 1000;
const PERIOD_WORTH = 0.2;

/** A word is worth 1 to 2 points, the more the rarer. */
function wordClause({ terms, nodes }: SearchIndex, { meanings, role }: AskedWord): Clause {
  let multiplier: number | undefined;
  return meanings.flatMap(({ word, likelihood }) => {
    const list = terms.get(word.term);
    if (list === undefined) return [];
    const rarity = 1 - Math.log(list.postings.length) / Math.log(nodes.length + 1);
    multiplier ??= (1 + rarity) * (role === 'period' ? PERIOD_WORTH : 1) * POINT;
    return [{ list, multiplier: Math.ceil(multiplier * likelihood) }];
  });
}

function exactNameClause({ phrases, nodes }: SearchIndex, text: string): Clause {
  const key = nameKey(text.trim());
  const postings = phrases
    .get(nameHash(key))
    ?.postings.filter((value) => nameKey(nodes[value >>> 8]?.name ?? '') === key);
  return postings ? [{ list: { postings }, multiplier: EXACT_NAME * POINT }] : [];
}

function matchedField(
  { vocabulary, headings }: SearchIndex,
  node: LineageNode,
  terms: ReadonlySet<number>,
): SearchField {
  const matches = (text: string): boolean =>
    wordsOf(text).some((word) => terms.has(vocabulary.find(word)?.term ?? -1));
  if (matches(node.name)) return 'name';
  const texts = [...searchableTexts(node), ...(headings.get(node) ?? [])];
  texts.sort((a, b) => FIELD_WEIGHTS[b.field] - FIELD_WEIGHTS[a.field]);
  return texts.find(({ text }) => matches(text))?.field ?? 'name';
}
