import type { UseInfiniteQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { List } from '../../api/use-version-pages';
import { explainError } from '../../words/explain-error';
import { useWords } from '../../words/use-words';

export function ShowMore({ pages }: { pages: UseInfiniteQueryResult<List<unknown>> }): ReactNode {
  const words = useWords();
  if (!pages.hasNextPage || pages.data === undefined) return null;
  return (
    <div className="show-more">
      <button
        type="button"
        className="action"
        onClick={() => void pages.fetchNextPage({ cancelRefetch: false })}
      >
        {pages.isFetchingNextPage ? words.loading : words.showMore}
      </button>
      <span className="faint" role="status">
        {pages.error
          ? explainError(pages.error, words)
          : words.shownOf(pages.data.nodes.length, pages.data.totalCount)}
      </span>
    </div>
  );
}
