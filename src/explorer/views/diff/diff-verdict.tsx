import type { ReactNode } from 'react';
import { Headline } from '../../ui/layout/headline';
import { useWords } from '../../words/use-words';

export function DiffVerdict({
  breakingCount,
  safeCount,
}: Record<'breakingCount' | 'safeCount', number>): ReactNode {
  const words = useWords().diff;
  return (
    <Headline
      tone={breakingCount > 0 ? 'warn' : 'good'}
      title={breakingCount > 0 ? words.breakingCount(breakingCount) : words.nothingBreaks}
      detail={words.safeCount(safeCount)}
    />
  );
}
