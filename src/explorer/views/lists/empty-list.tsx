import type { ReactNode } from 'react';
import type { Kind } from '../../generated/operations';
import { viewOf } from '../../navigation/address';
import { Link } from '../../navigation/link';
import { addressIn, useScope } from '../../navigation/scope';
import { EmptyState } from '../../ui/states/empty-state';
import { useWords } from '../../words/use-words';

export function EmptyList({ kind, filter }: { kind: Kind; filter: object }): ReactNode {
  const words = useWords();
  const unfiltered = addressIn(useScope(), viewOf(location.pathname));
  if (!Object.values(filter).some(Boolean))
    return <EmptyState icon={kind} title={words.list.empty} hint={words.list.emptyHint} />;
  return (
    <EmptyState icon="search" title={words.noMatches} hint={words.list.filteredHint}>
      <Link className="action" href={unfiltered}>
        {words.list.clear}
      </Link>
    </EmptyState>
  );
}
