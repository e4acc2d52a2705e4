import { useInfiniteQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { request } from '../../api/request';
import { joinPages } from '../../api/use-version-pages';
import { AuditLogDocument } from '../../generated/operations';
import { oneOf, setParameters, useParameters } from '../../navigation/use-parameters';
import { EmptyState } from '../../ui/states/empty-state';
import { Failure } from '../../ui/states/failure';
import { FilterInput } from '../../ui/controls/filter-input';
import { Loaded } from '../../ui/states/loaded';
import { Page } from '../../ui/layout/page';
import { Select } from '../../ui/controls/select';
import { ShowMore } from '../../ui/controls/show-more';
import { useSettled } from '../../ui/controls/use-settled';
import { useWords } from '../../words/use-words';
import { AuditTable } from './audit-table';

const OUTCOMES = ['allowed', 'errors', 'refused'] as const;
const OUTCOME_FILTERS = {
  allowed: { failed: false },
  errors: { failed: true },
  refused: { action: 'API_ACCESS_FAILED' },
} as const;

export function AuditView({ isAdmin }: { isAdmin: boolean }): ReactNode {
  const words = useWords();
  return (
    <Page title={words.views.audit} lead={words.leads.audit}>
      {isAdmin ? (
        <AuditLog />
      ) : (
        <EmptyState icon="audit" title={words.audit.forAdmins} hint={words.audit.forAdminsHint} />
      )}
    </Page>
  );
}

function AuditLog(): ReactNode {
  const words = useWords();
  const parameters = useParameters();
  const outcome = oneOf(OUTCOMES, parameters.get('outcome'));
  const filter = {
    search: useSettled(parameters.get('who')?.trim() ?? '', 300) || undefined,
    ...(outcome && OUTCOME_FILTERS[outcome]),
    since: midnight(parameters.get('since'), 0),
    until: midnight(parameters.get('until'), 1),
  };
  const pages = useInfiniteQuery({
    queryKey: ['audit', filter],
    initialPageParam: null as string | null,
    queryFn: async ({ pageParam, signal }) =>
      (await request(AuditLogDocument, { after: pageParam, filter }, { signal })).auditLog,
    getNextPageParam: (page) => (page?.pageInfo.hasNextPage ? page.pageInfo.endCursor : undefined),
    select: ({ pages: all }) => joinPages({ pages: all.filter((page) => page !== null) }),
    refetchOnWindowFocus: false,
  });
  return (
    <>
      <div className="toolbar">
        <FilterInput parameter="who" label={words.audit.search} />
        <Select
          label={words.audit.outcome}
          none={words.audit.outcome}
          value={outcome}
          options={OUTCOMES.map((each) => [each, words.audit[each]])}
          onChange={(each) => setParameters({ outcome: each })}
        />
        {(['since', 'until'] as const).map((name) => (
          <label key={name} className="inline-label">
            {words.query[name]}
            <input
              className="control"
              type="date"
              value={parameters.get(name) ?? ''}
              onChange={({ target }) => setParameters({ [name]: target.value })}
            />
          </label>
        ))}
        <button type="button" className="action" onClick={() => void pages.refetch()}>
          {words.audit.refresh}
        </button>
      </div>
      {pages.isRefetchError && <Failure error={pages.error} retry={() => pages.refetch()} />}
      <Loaded query={pages}>
        {({ nodes }) =>
          nodes.length === 0 ? (
            <EmptyState icon="audit" title={words.noMatches} hint={words.audit.noneHint} />
          ) : (
            <AuditTable records={nodes} />
          )
        }
      </Loaded>
      <ShowMore pages={pages} />
    </>
  );
}

/** The start of a day, or of one after it, on the reader's clock, as the times shown are. */
function midnight(day: string | null, daysLater: number): string | undefined {
  if (day === null || !/^[12]\d{3}-\d\d-\d\d$/.test(day)) return undefined;
  const date = new Date(`${day}T00:00`);
  date.setDate(date.getDate() + daysLater);
  return Number.isNaN(date.getTime()) ? undefined : date.toISOString();
}
