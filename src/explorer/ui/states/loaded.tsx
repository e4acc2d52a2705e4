import type { ReactNode } from 'react';
import { Failure } from './failure';
import { Skeleton } from './skeleton';

interface Props<Data> {
  readonly query: {
    readonly data: Data | undefined;
    readonly error: Error | null;
    readonly refetch: () => unknown;
  };
  readonly shape?: 'page' | 'lines';
  readonly children: (data: Data) => ReactNode;
}

/** A query's answer, or its loading or error state. */
export function Loaded<Data>({ query, shape, children }: Props<Data>): ReactNode {
  if (query.data !== undefined) return children(query.data);
  if (query.error !== null) return <Failure error={query.error} retry={() => query.refetch()} />;
  return <Skeleton shape={shape} />;
}
