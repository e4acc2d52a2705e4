import type { ReactNode } from 'react';
import type { DiagramTableFragment } from '../../generated/operations';
import { Link } from '../../navigation/link';
import { addressOf, useScope } from '../../navigation/scope';
import { Icon } from '../../ui/marks/icon';
import { IconButton } from '../../ui/controls/icon-button';
import { KindIcon } from '../../ui/marks/kind-icon';
import { useWords } from '../../words/use-words';

export interface KeyRow {
  readonly columns: string;
  /** Absent for a primary key. */
  readonly target?: string;
  readonly role?: string | null;
  readonly problem?: string | null;
}

interface Props {
  readonly table: DiagramTableFragment;
  readonly rows: readonly KeyRow[];
  readonly isFocus: boolean;
  readonly onFocus: () => void;
}

export function TableNode({ table, rows, isFocus, onFocus }: Props): ReactNode {
  const { countOf, model, fields } = useWords();
  return (
    <div className="table-node" data-kind={table.kind} aria-current={isFocus}>
      <div className="table-node-head">
        <KindIcon kind={table.kind} />
        <Link
          className="two-lines"
          href={addressOf(useScope(), table)}
          title={[table.name, table.place?.table].filter(Boolean).join(' · ')}
        >
          <strong className="whole">{table.name}</strong>
          <small className="clipped">
            {'measureCount' in table && table.measureCount > 0
              ? countOf.MEASURE(table.measureCount)
              : countOf.DIMENSION(table.dimensionCount)}
          </small>
        </Link>
        {!isFocus && <IconButton icon="fit" label={model.around(table.name)} onClick={onFocus} />}
      </div>
      {rows.map(({ columns, target, role, problem }, index) => (
        <div key={index} className="table-node-key" title={problem ?? columns}>
          <Icon name={problem ? 'warning' : target === undefined ? 'key' : 'RELATIONSHIP'} />
          <code className="clipped">{columns}</code>
          <small className="clipped">{role ?? target ?? fields.key}</small>
        </div>
      ))}
    </div>
  );
}
