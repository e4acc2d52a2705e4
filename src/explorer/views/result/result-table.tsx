import { useState, type ReactNode } from 'react';
import { setParameters } from '../../navigation/use-parameters';
import { Icon } from '../../ui/marks/icon';
import { useWords } from '../../words/use-words';
import { formatCell } from './format-cell';
import { headingOf, isMeasure, type Result } from './result';

export interface Ordering {
  /** The query's name for each column, as far as they can be sorted by. */
  readonly members: readonly string[];
  readonly order: { readonly member: string; readonly direction: 'asc' | 'desc' } | undefined;
}

const FIRST = 50;
const STEP = 500;

/** A click on a heading asks the warehouse again, since the rows at hand may be only the first. */
export function ResultTable({ result, members, order }: Ordering & { result: Result }): ReactNode {
  const words = useWords();
  const [shown, setShown] = useState(FIRST);
  const { columns, rows } = result;
  const isAscending = order?.direction === 'asc';
  return (
    <div className="result-scroll" role="group" aria-label={words.result.rows} tabIndex={0}>
      <table className="result-table">
        <thead>
          <tr>
            {columns.map((column, index) => {
              const member = members[index];
              const isSorted = member !== undefined && member === order?.member;
              const sign = isSorted && isAscending ? '-' : '+';
              const heading = headingOf(column).replace(/^metric_time\b/, words.query.date);
              return (
                <th
                  key={index}
                  scope="col"
                  data-number={isMeasure(column)}
                  aria-sort={isSorted ? (isAscending ? 'ascending' : 'descending') : undefined}
                >
                  {member === undefined ? (
                    heading
                  ) : (
                    <button type="button" onClick={() => setParameters({ sort: sign + member })}>
                      {heading}
                      {isSorted && <Icon name={isAscending ? 'up' : 'down'} />}
                    </button>
                  )}
                </th>
              );
            })}
          </tr>
        </thead>
        <tbody>
          {rows.slice(0, shown).map((row, line) => (
            <tr key={line}>
              {columns.map((column, index) => (
                <td key={index} data-number={isMeasure(column)}>
                  {formatCell(row[index] ?? null, column, words.locale)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {rows.length > shown && (
        <button type="button" className="text-button" onClick={() => setShown(shown + STEP)}>
          {words.andMore(rows.length - shown)}
        </button>
      )}
    </div>
  );
}
