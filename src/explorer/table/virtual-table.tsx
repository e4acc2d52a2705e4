import { useVirtualizer } from '@tanstack/react-virtual';
import { useLayoutEffect, useRef, useState, type CSSProperties, type ReactNode } from 'react';
import { Failure } from '../ui/states/failure';
import { useWords } from '../words/use-words';
import type { Column } from './column';
import { TableHead } from './table-head';
import { useRowKeys } from './use-row-keys';
import { useRowWindow, type PageQuery } from './use-row-window';

interface Props<Row> {
  readonly label: string;
  readonly columns: readonly Column<Row, string>[];
  readonly pageQuery: PageQuery<Row>;
  readonly empty: ReactNode;
}

const ROW_HEIGHT = 62;
const HEAD_HEIGHT = 38;
const PLACEHOLDERS = 8;

/** A table of any length. The server filters and sorts; only the rows in view are in the page. */
export function VirtualTable<Row>({ label, columns, pageQuery, empty }: Props<Row>): ReactNode {
  const words = useWords();
  const box = useRef<HTMLDivElement>(null);
  const identity = JSON.stringify(pageQuery({ first: 0, offset: 0 }).queryKey);
  const [firstInView, setFirstInView] = useState(0);
  const { total, at, error, retry } = useRowWindow(pageQuery, firstInView);
  const virtualizer = useVirtualizer({
    count: total ?? PLACEHOLDERS,
    getScrollElement: () => box.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 8,
    scrollMargin: HEAD_HEIGHT,
    onChange: ({ range }) => setFirstInView(range?.startIndex ?? 0),
  });
  const onKeyDown = useRowKeys(box, total ?? 0, (index) => virtualizer.scrollToIndex(index));
  const isCounted = total !== undefined;
  useLayoutEffect(() => {
    const left = history.state as { identity?: string; offset?: number } | null;
    if (isCounted) box.current?.scrollTo({ top: left?.identity === identity ? left.offset : 0 });
  }, [identity, isCounted]);

  const tracks = (...screens: unknown[]): string =>
    columns.flatMap(({ from, width }) => (screens.includes(from) ? width : [])).join(' ');
  const style = {
    '--phone': tracks(undefined),
    '--tablet': tracks(undefined, 'tablet'),
    '--desktop': tracks(undefined, 'tablet', 'desktop'),
  } as CSSProperties;

  return (
    <div className="card grid-card" style={style}>
      <div
        ref={box}
        className="grid-scroll"
        tabIndex={0}
        role="table"
        aria-label={label}
        aria-rowcount={isCounted ? total + 1 : -1}
        data-empty={total === 0 || error !== null}
        onKeyDown={onKeyDown}
        // Going back from a row's page then returns to that row.
        onClickCapture={({ currentTarget }) =>
          history.replaceState({ identity, offset: currentTarget.scrollTop }, '')
        }
      >
        <TableHead columns={columns} />
        <div className="grid-body" role="rowgroup" style={{ height: virtualizer.getTotalSize() }}>
          {virtualizer.getVirtualItems().map(({ index, start }) => {
            const row = at(index);
            return (
              <div
                key={index}
                className="grid-row"
                role="row"
                aria-rowindex={index + 2}
                data-index={index}
                style={{ height: ROW_HEIGHT, top: start - HEAD_HEIGHT }}
              >
                {columns.map(({ heading, from, cell }) => (
                  <div key={heading} role="cell" data-from={from}>
                    {row === undefined ? <i className="bone" /> : cell(row)}
                  </div>
                ))}
              </div>
            );
          })}
        </div>
      </div>
      {error ? <Failure error={error} retry={retry} /> : total === 0 && empty}
      <div className="grid-foot" role="status">
        {isCounted ? words.list.rows(total) : !error && words.loading}
      </div>
    </div>
  );
}
