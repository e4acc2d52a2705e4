import type { ReactNode } from 'react';
import type { ReferenceFragment } from '../../generated/operations';
import { Card } from '../../ui/layout/card';
import { EmptyState } from '../../ui/states/empty-state';
import { ObjectLink } from '../../ui/objects/object-link';
import { useWords } from '../../words/use-words';
import { OnwardLink } from './onward-link';

export function MartsCard({
  marts,
}: {
  marts: readonly (ReferenceFragment & { owner: string | null })[];
}): ReactNode {
  const words = useWords();
  return (
    <Card title={words.views.marts} actions={<OnwardLink view="marts" />}>
      {marts.length === 0 && <EmptyState icon="DATA_MART" title={words.list.empty} />}
      <ul className="lines">
        {marts.map((mart) => (
          <li key={mart.id}>
            <span className="line-main">
              <ObjectLink object={mart} />
            </span>
            <span className="faint wide-only">{mart.owner}</span>
          </li>
        ))}
      </ul>
    </Card>
  );
}
