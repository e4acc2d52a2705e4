import type { ReactNode } from 'react';
import { Icon } from '../ui/marks/icon';
import type { Column } from './column';
import { cycleSorting, useSorting } from './use-sorting';

export function TableHead<Row>({
  columns,
}: {
  columns: readonly Column<Row, string>[];
}): ReactNode {
  const sorting = useSorting(columns);
  const isAscending = sorting.direction === 'ASC';
  return (
    <div className="grid-row grid-head" role="row" aria-rowindex={1}>
      {columns.map(({ heading, order, from }) => {
        const isSorted = order !== undefined && order === sorting.orderBy;
        return (
          <div
            key={heading}
            role="columnheader"
            data-from={from}
            aria-sort={isSorted ? (isAscending ? 'ascending' : 'descending') : undefined}
          >
            {order === undefined ? (
              heading
            ) : (
              <button type="button" onClick={() => cycleSorting(order, sorting)}>
                {heading}
                <Icon name={isSorted && !isAscending ? 'down' : 'up'} />
              </button>
            )}
          </div>
        );
      })}
    </div>
  );
}
