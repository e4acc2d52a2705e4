import type { Kind, TraceFragment } from '../../generated/operations';

/** On each side. More would not be read as a drawing. */
const MOST_DRAWN = 36;

/** The kinds to draw as one box each, the most numerous first, so that every path still runs to its end. */
export function bundledKinds({ counts, totalCount }: TraceFragment): Set<Kind> {
  const bundled = new Set<Kind>();
  let drawn = totalCount;
  for (const { kind, count } of counts.toSorted((one, other) => other.count - one.count)) {
    if (drawn <= MOST_DRAWN) break;
    bundled.add(kind);
    drawn -= count - 1;
  }
  return bundled;
}
