import type { VersionGraph } from './graph';

/** The names of the elements that a query may name, and then `others`. A search may stop early, so no list is made. */
export function* publicNames(
  { measures, dimensions, facts }: VersionGraph,
  others: readonly string[],
): Generator<string> {
  for (const { all } of [measures, dimensions, facts])
    for (const { name, definition } of all) if (!definition.private) yield name;
  yield* others;
}
