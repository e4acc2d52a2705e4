import type { ReactNode } from 'react';
import { useVersionQuery } from '../../api/use-version-query';
import { DiffSummaryDocument } from '../../generated/operations';
import { earlierVersion } from '../../navigation/earlier-version';
import { useScope } from '../../navigation/scope';
import { Card } from '../../ui/layout/card';
import { EmptyState } from '../../ui/states/empty-state';
import { Loaded } from '../../ui/states/loaded';
import { Pill } from '../../ui/marks/pill';
import { useWords } from '../../words/use-words';
import { DiffVerdict } from '../diff/diff-verdict';
import { OnwardLink } from './onward-link';

export function ChangesCard(): ReactNode {
  const words = useWords();
  const against = earlierVersion(useScope()) ?? '';
  const query = useVersionQuery(DiffSummaryDocument, { against }, { enabled: against !== '' });
  if (against === '') {
    return (
      <Card title={words.views.diff}>
        <EmptyState icon="diff" title={words.overview.first} hint={words.diff.aloneHint} />
      </Card>
    );
  }
  return (
    <Card title={words.overview.since(against)} actions={<OnwardLink view="diff" />}>
      <Loaded query={query}>
        {({ diff }) => (
          <>
            <DiffVerdict {...diff} />
            <ul className="lines">
              {diff.nodes.map(({ type, kind, name, breaking }, index) => (
                <li key={index}>
                  <span className="line-main">
                    {name} <span className="faint">{words.kinds[kind]}</span>
                  </span>
                  <Pill tone={breaking ? 'bad' : 'plain'}>{words.labels[type]}</Pill>
                </li>
              ))}
            </ul>
          </>
        )}
      </Loaded>
    </Card>
  );
}
