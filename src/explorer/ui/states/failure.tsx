import type { ReactNode } from 'react';
import { ApiError } from '../../api/api-error';
import { apiKey } from '../../api/api-key';
import { explainError } from '../../words/explain-error';
import { useWords } from '../../words/use-words';
import { EmptyState } from './empty-state';

export function Failure({ error, retry }: { error: Error; retry: () => unknown }): ReactNode {
  const words = useWords();
  const known = error instanceof ApiError ? error : undefined;
  const reference = [known?.code, known?.requestId].filter(Boolean).join(' · ');
  return (
    <EmptyState
      icon="warning"
      tone="bad"
      title={words.errors.title}
      hint={explainError(error, words)}
    >
      {reference && <code className="faint">{reference}</code>}
      {known?.status === 401 ? (
        <button type="button" className="action" onClick={() => apiKey.set(undefined)}>
          {words.errors.otherKey}
        </button>
      ) : (
        <button type="button" className="action" onClick={retry}>
          {words.errors.retry}
        </button>
      )}
    </EmptyState>
  );
}
