import { useQueries } from '@tanstack/react-query';
import { useMemo } from 'react';
import { versionQuery } from '../../api/use-version-query';
import {
  ImpactOfKindDocument,
  LineageOfKindDocument,
  type TraceFragment,
} from '../../generated/operations';
import { useScope } from '../../navigation/scope';
import type { Side } from './lineage-drawing';
import type { Subject } from './trace-list';

/**
 * A trace that was cut, with the first of each kind that the cut left out. Thousands of measures
 * then do not hide the few marts behind them.
 */
export function useWholeTrace(side: Side, subject: Subject, trace: TraceFragment): TraceFragment {
  const scope = useScope();
  const operation = side === 'lineage' ? LineageOfKindDocument : ImpactOfKindDocument;
  const lacking = trace.counts.filter(
    ({ kind, count }) => trace.nodes.filter((node) => node.kind === kind).length < count,
  );
  const more = useQueries({
    queries: lacking.map(({ kind }) => versionQuery(scope, operation, { ...subject, only: kind })),
    combine: (results) => results.flatMap(({ data }) => data?.trace ?? []),
  });
  return useMemo(() => {
    const all = [trace, ...more];
    return {
      ...trace,
      nodes: all.flatMap(({ nodes }) => nodes),
      links: all.flatMap(({ links }) => links),
    };
  }, [trace, more]);
}
