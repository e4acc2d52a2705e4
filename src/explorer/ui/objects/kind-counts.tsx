import type { ReactNode } from 'react';
import type { Kind } from '../../generated/operations';
import { useWords } from '../../words/use-words';

/** `3 measures, 2 data marts`. */
export function KindCounts({
  counts,
}: {
  counts: readonly { kind: Kind; count: number }[];
}): ReactNode {
  const { countOf } = useWords();
  return counts.map(({ kind, count }) => countOf[kind](count)).join(', ');
}
