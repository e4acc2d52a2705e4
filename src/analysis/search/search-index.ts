import { allNodes } from '../lineage/all-nodes';
import { groupBy } from '../../model/group-by';
import type { LineageNode, NodeKind } from '../lineage/lineage-node';
import { perGraphInSteps } from '../../model/per-graph';
import { KINDS } from '../../model/kinds';
import { nameKey } from '../../model/name-index';
import { posting, Postings } from './postings';
import type { Range } from './rank';
import { FIELD_WEIGHTS, headingsOf, searchableTexts } from './searchable-texts';
import { Vocabulary, type Word } from './vocabulary';
import { wordsOf } from './words';
import { each } from '../../slices/loops';
import type { Steps } from '../../slices/steps';
import { columnsOf } from '../lineage/columns';

export interface SearchIndex {
  readonly nodes: readonly LineageNode[];
  /** Where the nodes of each kind lie, in order. */
  readonly ranges: readonly (Range & { readonly kind: NodeKind })[];
  readonly vocabulary: Vocabulary;
  /** By `Word.term`. */
  readonly terms: Postings;
  /** Whole names, titles and synonyms, by `phraseKey`, and names by `nameHash`. */
  readonly phrases: Postings;
  readonly headings: ReturnType<typeof headingsOf>;
}

export const searchIndex = perGraphInSteps(function* (graph): Steps<SearchIndex> {
  yield* columnsOf.steps(graph);
  const nodes = allNodes(graph);
  const headings = headingsOf(graph);
  const [vocabulary, terms, phrases] = [new Vocabulary(), new Postings(), new Postings()];

  yield* each(nodes, (node, at) => {
    const nodeWeight = searchWeightOf(node);
    for (const { field, text, isName } of searchableTexts(node).concat(headings.get(node) ?? [])) {
      const words = wordsOf(text).map((word) => vocabulary.add(word));
      const weight = FIELD_WEIGHTS[field] * nodeWeight;
      // A word says more of a node that has few others.
      const share = 0.7 + 0.3 / words.length;
      for (const { term } of words) terms.add(term, posting(at, weight * share));
      // A whole name lifts a node to the top, which is no place for a hidden helper.
      if (!isName || isHidden(node) || words.length === 0) continue;
      const asName = field === 'name' && text !== node.name ? weight * 0.95 : weight;
      phrases.add(phraseKey(words, 'term'), posting(at, asName));
      phrases.add(phraseKey(words, 'id'), posting(at, asName));
    }
    // It is found by its own name, unless that is a plain word, such as `revenue`.
    if (!isHidden(node) || wordsOf(node.name).length > 1)
      phrases.add(nameHash(nameKey(node.name)), posting(at, nodeWeight));
  });
  yield* vocabulary.seal();
  yield* terms.pack();
  yield* phrases.pack();
  let end = 0;
  const ranges = [...groupBy(nodes, ({ kind }) => kind)].map(([kind, { length }]) => ({
    kind,
    start: end,
    end: (end += length),
  }));
  return { nodes, ranges, vocabulary, terms, phrases, headings };
});

/** A hash of a run of words: as they are written (`id`), or in any of their forms (`term`). */
export function phraseKey(words: readonly Word[], by: 'id' | 'term'): number {
  return words.reduce((hash, word) => mix(hash, word[by]), by === 'id' ? 0x411c9dc5 : 0x1b873593);
}

/** A hash of a name as a whole, signs and all. */
export function nameHash(key: string): number {
  let hash = 0x2545f491;
  for (let at = 0; at < key.length; at++) hash = mix(hash, key.charCodeAt(at));
  return hash;
}

function mix(hash: number, value: number): number {
  const mixed = Math.imul(hash ^ value, 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}

function searchWeightOf(node: LineageNode): number {
  const nodeWeight = KINDS[node.kind].search.weight;
  if (node.kind !== 'measure' && node.kind !== 'dimension' && node.kind !== 'fact')
    return nodeWeight;
  const share = isHidden(node) ? 0.4 : node.definition.status === 'archived' ? 0.7 : 1;
  return nodeWeight * share * (node.problem === undefined ? 1 : 0.9);
}

function isHidden(node: LineageNode): boolean {
  return (
    (node.kind === 'measure' || node.kind === 'dimension' || node.kind === 'fact') &&
    (node.definition.hidden === true || node.definition.private === true)
  );
}
