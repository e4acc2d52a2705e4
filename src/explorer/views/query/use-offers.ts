import { useQuery } from '@tanstack/react-query';
import { versionQuery, type VersionOf, type VersionQuery } from '../../api/use-version-query';
import { useDialect } from '../../code/sql-card';
import { CheckQueriesDocument, type CheckQueriesQuery } from '../../generated/operations';
import { useScope } from '../../navigation/scope';
import { useSettled } from '../../ui/controls/use-settled';
import { queryOf, type Draft } from './draft';

type Checks = VersionOf<CheckQueriesQuery>;
export type Refusal = Checks['checkQueries'][number]['errors'][number];

export interface Offers<Item> {
  /** Those that compile, each with the first of its drafts that does. */
  readonly fitting: readonly { readonly item: Item; readonly draft: Draft }[];
  readonly refused: readonly { readonly item: Item; readonly refusal: Refusal }[];
  /** Both lists are empty until the compiler has answered. */
  readonly isPending: boolean;
  readonly error: Error | null;
}

/** Checking ends once so many fit, or so many have been tried. */
const MOST = { fitting: 50, tried: 200 };

/**
 * Asks the compiler which items can be offered. `draftsOf` gives the ways in which an item could
 * join the query, the best first, and each is tried only if those before it are refused.
 */
export function useOffers<Item>(
  items: readonly Item[],
  draftsOf: (item: Item) => readonly Draft[],
): Offers<Item> {
  const scope = useScope();
  const dialect = useDialect();
  const candidates = items.slice(0, MOST.tried).map((item) => ({ item, drafts: draftsOf(item) }));
  const asked = JSON.stringify(candidates.map(({ drafts }) => drafts.map(queryOf)));
  const checking = (queries: unknown[]): VersionQuery<Checks> =>
    versionQuery(scope, CheckQueriesDocument, { queries, dialect });
  const { data, error } = useQuery({
    ...checking([asked]),
    queryFn: ({ signal }) =>
      judge(JSON.parse(asked) as object[][], (queries) => checking(queries).queryFn({ signal })),
    enabled: useSettled(asked, 60) === asked && candidates.length > 0,
    gcTime: 60_000,
  });
  const judged = candidates.map((candidate, index) => ({ ...candidate, verdict: data?.[index] }));
  return {
    fitting: judged.flatMap(({ item, drafts, verdict }) => {
      const draft = typeof verdict === 'number' ? drafts[verdict] : undefined;
      return draft ? { item, draft } : [];
    }),
    refused: judged.flatMap(({ item, verdict }) =>
      typeof verdict === 'object' ? { item, refusal: verdict } : [],
    ),
    isPending: candidates.length > 0 && data === undefined && error === null,
    error,
  };
}

/** For each candidate, the place of its first query that compiles, or else why the very first does not. */
type Verdict = number | Refusal | undefined;

async function judge(
  candidates: readonly object[][],
  check: (queries: unknown[]) => Promise<Checks>,
): Promise<Verdict[]> {
  const verdicts: Verdict[] = [];
  const waiting = candidates.map((queries, index) => ({ queries, index, way: 0 }));
  let fitting = 0;
  while (waiting.length > 0 && fitting < MOST.fitting) {
    const queries = waiting.slice(0, MOST.fitting).map(({ queries: all, way }) => all[way]);
    const { checkQueries } = await check(queries);
    // The server answers as many as it has time for.
    const again = waiting.splice(0, checkQueries.length).flatMap((one, place) => {
      const refusal = checkQueries[place]?.errors[0];
      verdicts[one.index] = refusal ? (verdicts[one.index] ?? refusal) : one.way;
      if (refusal === undefined) fitting++;
      return refusal && one.way + 1 < one.queries.length ? { ...one, way: one.way + 1 } : [];
    });
    waiting.unshift(...again);
  }
  return verdicts;
}
