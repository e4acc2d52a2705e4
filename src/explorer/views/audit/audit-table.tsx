import type { ReactNode } from 'react';
import type { AuditLogQuery } from '../../generated/operations';
import { Pill } from '../../ui/marks/pill';
import { useWords } from '../../words/use-words';

type Records = Readonly<NonNullable<AuditLogQuery['auditLog']>['nodes']>;

export function AuditTable({ records }: { records: Records }): ReactNode {
  const { audit, moment, views } = useWords();
  return (
    <div className="card">
      <table className="records" aria-label={views.audit}>
        <thead>
          <tr>
            {[audit.when, audit.outcome, audit.who, audit.path, audit.request].map((heading) => (
              <th key={heading} scope="col">
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {records.map(({ id, at, who, what, path, fromWhere, requestId, ...outcome }) => (
            <tr key={id}>
              <td>
                <time dateTime={at}>{moment(at)}</time>
              </td>
              <td>
                <Outcome {...outcome} />
              </td>
              <td>
                <span className="whole">{who ?? '—'}</span>{' '}
                <code className="faint">{fromWhere}</code>
              </td>
              <td>
                <span>{what}</span> <code className="whole">{path}</code>
              </td>
              <td>
                <code className="faint">{requestId}</code>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

type OutcomeProps = Pick<Records[number], 'action' | 'reason' | 'status' | 'errorCode'>;

/** The guard may let in a request that then fails, in GraphQL even with the status 200. */
function Outcome({ action, reason, status, errorCode }: OutcomeProps): ReactNode {
  const { audit } = useWords();
  const hasFailed = Boolean(errorCode) || (status ?? 0) >= 400;
  return (
    <>
      {action === 'API_ACCESS_FAILED' ? (
        <Pill tone="bad">{audit.refused}</Pill>
      ) : (
        <Pill tone={hasFailed ? 'warn' : 'good'}>{hasFailed ? audit.failed : audit.allowed}</Pill>
      )}{' '}
      <code>{[status, reason ?? errorCode].filter(Boolean).join(' ')}</code>
    </>
  );
}
