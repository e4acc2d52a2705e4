import type { ReactNode } from 'react';
import type { VersionOf } from '../../api/use-version-query';
import { engineOf } from '../../code/dialects';
import type { OverviewQuery } from '../../generated/operations';
import { Card } from '../../ui/layout/card';
import { Pill } from '../../ui/marks/pill';
import { useWords } from '../../words/use-words';

const TONES = { ACTIVE: 'good', FAILED: 'bad', INACTIVE: 'plain', NEVER_VERIFIED: 'warn' } as const;

export function ConnectionsCard({
  connections,
}: Pick<VersionOf<OverviewQuery>, 'connections'>): ReactNode {
  const words = useWords();
  const { nodes, totalCount } = connections;
  if (totalCount === 0) return null;
  return (
    <Card
      title={words.overview.connections}
      count={totalCount > nodes.length ? words.shownOf(nodes.length, totalCount) : undefined}
    >
      <ul className="connections">
        {nodes.map(({ id, name, type, status, database }) => (
          <li key={id}>
            <span className="two-lines">
              <strong className="clipped">{name}</strong>
              <span className="clipped faint">
                {[engineOf(type).label, database].filter(Boolean).join(' · ')}
              </span>
            </span>
            <Pill tone={TONES[status]}>{words.labels[status]}</Pill>
          </li>
        ))}
      </ul>
    </Card>
  );
}
