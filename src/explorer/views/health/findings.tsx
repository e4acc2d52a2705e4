import type { ReactNode } from 'react';
import { useVersionPages } from '../../api/use-version-pages';
import { FindingsDocument, type HealthCheck } from '../../generated/operations';
import { Card } from '../../ui/layout/card';
import { EmptyState } from '../../ui/states/empty-state';
import { Loaded } from '../../ui/states/loaded';
import { ObjectLink } from '../../ui/objects/object-link';
import { ShowMore } from '../../ui/controls/show-more';
import { ServerText } from '../../ui/marks/server-text';
import { useWords } from '../../words/use-words';

export function Findings({ check }: { check: HealthCheck }): ReactNode {
  const words = useWords();
  const pages = useVersionPages(FindingsDocument, { check, first: 50 });
  const { title, about } = words.checks[check];
  return (
    <Card title={title}>
      <p className="soft">{about}</p>
      <Loaded query={pages}>
        {({ nodes }) =>
          nodes.length === 0 ? (
            <EmptyState icon="check" tone="good" title={words.health.passed} />
          ) : (
            <ul className="lines">
              {nodes.map(({ subject, message, related }, index) => (
                <li key={index}>
                  <ObjectLink object={subject} />
                  <span className="faint">{words.kinds[subject.kind]}</span>
                  {related.map((object) => (
                    <ObjectLink key={object.id} object={object} />
                  ))}
                  {check !== 'UNUSED' && check !== 'UNDOCUMENTED' && (
                    <p className="line-note">
                      <ServerText text={message} />
                    </p>
                  )}
                </li>
              ))}
            </ul>
          )
        }
      </Loaded>
      <ShowMore pages={pages} />
    </Card>
  );
}
