import type { ReactNode } from 'react';
import { useWords } from '../../words/use-words';

/** The outline of a page, or of a few lines, that is on its way. */
export function Skeleton({ shape = 'lines' }: { shape?: 'page' | 'lines' }): ReactNode {
  return (
    <div className={`skeleton skeleton-${shape}`} role="status" aria-busy="true">
      <span className="unseen">{useWords().loading}</span>
      <i />
      <i />
      <i />
      <i />
    </div>
  );
}
