import type { ReactNode } from 'react';
import type { ReferenceFragment } from '../../generated/operations';
import { Card } from '../../ui/layout/card';
import { EmptyState } from '../../ui/states/empty-state';
import { ObjectLink } from '../../ui/objects/object-link';
import { useWords } from '../../words/use-words';
import { OnwardLink } from './onward-link';

export function TablesCard({
  tables,
}: {
  tables: readonly (ReferenceFragment & { measureCount: number })[];
}): ReactNode {
  const words = useWords();
  const most = Math.max(1, ...tables.map(({ measureCount }) => measureCount));
  return (
    <Card title={words.overview.byTable} actions={<OnwardLink view="model" />}>
      {tables.length === 0 && <EmptyState icon="FACT_TABLE" title={words.list.empty} />}
      <ul className="lines">
        {tables.map((table) => (
          <li key={table.id} className="bar-line">
            <ObjectLink object={table} />
            <span className="bar">
              <i style={{ width: `${(100 * table.measureCount) / most}%` }} />
            </span>
            <span className="soft">{words.number(table.measureCount)}</span>
          </li>
        ))}
      </ul>
    </Card>
  );
}
