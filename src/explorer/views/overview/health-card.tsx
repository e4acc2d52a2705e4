import type { ReactNode } from 'react';
import { useVersionQuery } from '../../api/use-version-query';
import { HealthSummaryDocument } from '../../generated/operations';
import { Card } from '../../ui/layout/card';
import { Loaded } from '../../ui/states/loaded';
import { useWords } from '../../words/use-words';
import { CheckLink } from '../health/check-link';
import { checkResults } from '../health/check-results';
import { Verdict } from '../health/verdict';
import { OnwardLink } from './onward-link';

export function HealthCard(): ReactNode {
  const words = useWords();

  return (
    <Card title={words.views.health} actions={<OnwardLink view="health" />}>
      <Loaded query={useVersionQuery(HealthSummaryDocument, {})}>
        {({ health: { counts } }) => (
          <>
            <Verdict counts={counts} />
            <ul className="lines">
              {checkResults(counts, words)
                .slice(0, 4)
                .map((result) => (
                  <li key={result.check}>
                    <CheckLink {...result} className="line-link" />
                  </li>
                ))}
            </ul>
          </>
        )}
      </Loaded>
    </Card>
  );
}
