import { useQueries } from '@tanstack/react-query';
import { useState } from 'react';
import type { List } from '../api/use-version-pages';
import type { VersionQuery } from '../api/use-version-query';
import { useSettled } from '../ui/controls/use-settled';

export type PageQuery<Row> = (page: {
  first: number;
  offset: number;
}) => VersionQuery<{ list: List<Row> }>;

export interface RowWindow<Row> {
  /** Undefined until the first page has come. */
  readonly total: number | undefined;
  readonly at: (index: number) => Row | undefined;
  readonly error: Error | null;
  readonly retry: () => void;
}

const PAGE = 100;

/** Holds only the pages around the first row in view, however long the list is. */
export function useRowWindow<Row>(pageQuery: PageQuery<Row>, firstInView: number): RowWindow<Row> {
  const middle = useSettled(Math.round(firstInView / PAGE), 50);
  const [total, setTotal] = useState<number>();
  const pages = [middle - 1, middle, middle + 1].filter(
    (page) => page === 0 || (page > 0 && page * PAGE < (total ?? 0)),
  );
  const results = useQueries({
    queries: pages.map((page) => pageQuery({ first: PAGE, offset: page * PAGE })),
  });
  const counted = results.find(({ data }) => data)?.data?.list.totalCount ?? total;
  if (counted !== total) setTotal(counted);
  return {
    total: counted,
    at: (index) => results[pages.indexOf(Math.floor(index / PAGE))]?.data?.list.nodes[index % PAGE],
    error: results.find(({ error }) => error)?.error ?? null,
    retry() {
      for (const result of results) void result.refetch();
    },
  };
}
