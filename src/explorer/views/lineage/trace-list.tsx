import { type ReactNode } from 'react';
import { useVersionPages } from '../../api/use-version-pages';
import {
  ImpactListDocument,
  LineageListDocument,
  type Kind,
  type TraceFragment,
} from '../../generated/operations';
import { Icon } from '../../ui/marks/icon';
import { KindCounts } from '../../ui/objects/kind-counts';
import { Loaded } from '../../ui/states/loaded';
import { ObjectLink } from '../../ui/objects/object-link';
import { ShowMore } from '../../ui/controls/show-more';
import { useWords } from '../../words/use-words';

export interface Subject {
  readonly name: string;
  readonly kind: Kind;
  readonly depth: number | null;
}

interface Props {
  readonly direction: 'lineage' | 'impact';
  readonly subject: Subject;
  readonly trace: TraceFragment;
  readonly isOpen: boolean;
  readonly onToggle: (isOpen: boolean) => void;
}

/** One side of the drawing in words. It opens to all of its objects, drawn or not. */
export function TraceList(props: Props): ReactNode {
  const words = useWords().graph;
  const { isOpen, onToggle } = props;
  const { totalCount, counts, deeper } = props.trace;
  return (
    <details open={isOpen} onToggle={({ currentTarget }) => onToggle(currentTarget.open)}>
      <summary>
        <Icon name="chevron" />
        <span>
          <strong>{words[props.direction]}</strong>{' '}
          <span className="soft">
            {totalCount === 0 ? words.nothing : <KindCounts counts={counts} />}
            {deeper && `, ${words.deeper}`}
          </span>
        </span>
      </summary>
      {isOpen && totalCount > 0 && <Objects {...props} />}
    </details>
  );
}

function Objects({ direction, subject }: Props): ReactNode {
  const operation = direction === 'lineage' ? LineageListDocument : ImpactListDocument;
  const pages = useVersionPages(operation, { ...subject, first: 100 });
  return (
    <Loaded query={pages}>
      {({ nodes }) => (
        <>
          <ul className="chips">
            {nodes.map((object) => (
              <li key={object.id}>
                <ObjectLink object={object} />
              </li>
            ))}
          </ul>
          <ShowMore pages={pages} />
        </>
      )}
    </Loaded>
  );
}
