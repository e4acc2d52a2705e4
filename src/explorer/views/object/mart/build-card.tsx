import type { ReactNode } from 'react';
import { useVersionQuery } from '../../../api/use-version-query';
import { BuildStatusDocument } from '../../../generated/operations';
import { Card } from '../../../ui/layout/card';
import { Headline } from '../../../ui/layout/headline';
import { Loaded } from '../../../ui/states/loaded';
import { useWords } from '../../../words/use-words';

const TONES = {
  FRESH: 'good',
  UNSCHEDULED: 'good',
  EXTERNAL: 'good',
  DUE: 'warn',
  OUTDATED: 'warn',
  MISSING: 'warn',
  UNBOUND: 'warn',
  UNREACHABLE: 'bad',
} as const;

/** Whether a rollup is built and fresh, as the warehouse says at this moment. */
export function BuildCard({ name }: { name: string }): ReactNode {
  const { build: words, moment } = useWords();
  const query = useVersionQuery(BuildStatusDocument, { name }, { isFleeting: true });
  if (query.data && !query.data.dataMart?.buildStatus) return null;
  return (
    <Card title={words.title}>
      <Loaded query={{ ...query, data: query.data?.dataMart?.buildStatus ?? undefined }}>
        {({ state, builtAt, dueAt }) => (
          <Headline
            tone={TONES[state]}
            title={words.states[state].title}
            detail={[
              builtAt && words.builtAt(moment(builtAt)),
              dueAt && words.dueAt(moment(dueAt)),
              words.states[state].about,
            ]
              .filter(Boolean)
              .join(' ')}
          />
        )}
      </Loaded>
    </Card>
  );
}
