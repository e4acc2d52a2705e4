import { useMemo, useState, type ReactNode } from 'react';
import { useVersionQuery } from '../../api/use-version-query';
import {
  LineageGraphDocument,
  type ReferenceFragment,
  type TraceFragment,
} from '../../generated/operations';
import { GraphView } from '../../graph/graph-view';
import { oneOf, setParameters, useParameters } from '../../navigation/use-parameters';
import { Segmented } from '../../ui/controls/segmented';
import { Card } from '../../ui/layout/card';
import { EmptyState } from '../../ui/states/empty-state';
import { Loaded } from '../../ui/states/loaded';
import { Notice } from '../../ui/states/notice';
import { useWords } from '../../words/use-words';
import { lineageDrawing, type Side } from './lineage-drawing';
import { TraceList, type Subject } from './trace-list';
import { useWholeTrace } from './use-whole-trace';

/** On each side. The lists below the drawing have the rest. */
const MOST_TRACED = 1000;
const DEPTHS = ['1', '2', '3', 'all'] as const;

/** What an object is made from, on its left, and what is made from it, on its right. */
export function LineageCard({ object }: { object: ReferenceFragment }): ReactNode {
  const words = useWords().graph;
  const steps = oneOf(DEPTHS, useParameters().get('depth')) ?? 'all';
  const subject = {
    name: object.fullName,
    kind: object.kind,
    depth: steps === 'all' ? null : Number(steps),
  };
  const query = useVersionQuery(
    LineageGraphDocument,
    { ...subject, first: MOST_TRACED },
    { keepsLast: true },
  );
  const actions = (
    <>
      <span className="faint" aria-hidden="true">
        {words.depth}
      </span>
      <Segmented
        label={words.depth}
        value={steps}
        options={DEPTHS.map((depth) => [depth, depth === 'all' ? words.allSteps : depth])}
        onChange={(depth) => setParameters({ depth: depth === 'all' ? undefined : depth })}
      />
    </>
  );
  return (
    <Card title={words.title} actions={actions} isFlush>
      <Loaded query={query}>
        {({ lineage, impact }) =>
          lineage.totalCount + impact.totalCount === 0 ? (
            <EmptyState icon="model" title={words.empty} hint={words.emptyHint} />
          ) : (
            <Traces {...{ lineage, impact, subject }} />
          )
        }
      </Loaded>
    </Card>
  );
}

function Traces({
  lineage,
  impact,
  subject,
}: Record<Side, TraceFragment> & { subject: Subject }): ReactNode {
  const words = useWords();
  const [open, setOpen] = useState({ lineage: false, impact: false });
  const [sources, readers] = [
    useWholeTrace('lineage', subject, lineage),
    useWholeTrace('impact', subject, impact),
  ];
  const drawing = useMemo(
    () =>
      lineageDrawing({ lineage: sources, impact: readers }, words, (side) =>
        setOpen((was) => ({ ...was, [side]: true })),
      ),
    [sources, readers, words],
  );
  // Queries use a policy, and they are not in the model.
  const sides: Side[] = subject.kind === 'POLICY' ? ['lineage'] : ['lineage', 'impact'];
  const isCut = [lineage, impact].some(({ nodes, totalCount }) => totalCount > nodes.length);
  return (
    <>
      {isCut && (
        <div className="card-body">
          <Notice tone="warn">
            {words.graph.cut(MOST_TRACED, lineage.totalCount + impact.totalCount)}
          </Notice>
        </div>
      )}
      <GraphView drawing={drawing} label={words.graph.drawing} />
      <div className="trace-lists">
        {sides.map((side) => (
          <TraceList
            key={side}
            direction={side}
            subject={subject}
            trace={{ lineage, impact }[side]}
            isOpen={open[side]}
            onToggle={(isOpen) => setOpen((was) => ({ ...was, [side]: isOpen }))}
          />
        ))}
      </div>
    </>
  );
}
