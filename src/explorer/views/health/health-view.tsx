import type { ReactNode } from 'react';
import { useVersionQuery, type VersionOf } from '../../api/use-version-query';
import { HealthSummaryDocument, type HealthSummaryQuery } from '../../generated/operations';
import { oneOf, useParameters } from '../../navigation/use-parameters';
import { Loaded } from '../../ui/states/loaded';
import { Page } from '../../ui/layout/page';
import { useWords } from '../../words/use-words';
import { CheckLink } from './check-link';
import { checkResults } from './check-results';
import { Findings } from './findings';

import { Verdict } from './verdict';

export function HealthView(): ReactNode {
  const words = useWords();
  return (
    <Page title={words.views.health} lead={words.leads.health}>
      <Loaded query={useVersionQuery(HealthSummaryDocument, {})}>
        {({ health }) => <Report counts={health.counts} />}
      </Loaded>
    </Page>
  );
}

function Report({ counts }: VersionOf<HealthSummaryQuery>['health']): ReactNode {
  const words = useWords();
  const results = checkResults(counts, words);
  const checks = results.map(({ check }) => check);
  const chosen = oneOf(checks, useParameters().get('check')) ?? checks[0];
  return (
    <>
      <Verdict counts={counts} />
      <div className="split split-left">
        <nav className="card check-list" aria-label={words.health.checks}>
          {results.map((result) => (
            <CheckLink
              key={result.check}
              {...result}
              className="nav-link"
              isCurrent={result.check === chosen}
            />
          ))}
        </nav>
        {chosen && <Findings check={chosen} />}
      </div>
    </>
  );
}
