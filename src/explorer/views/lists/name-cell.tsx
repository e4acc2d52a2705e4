import type { ReactNode } from 'react';
import type { ReferenceFragment } from '../../generated/operations';
import { Link } from '../../navigation/link';
import { addressOf, useScope } from '../../navigation/scope';
import { Breakable } from '../../ui/layout/breakable';
import { KindIcon } from '../../ui/marks/kind-icon';

/** Its link covers the whole row. The arrow keys reach it, so Tab need not. */
export function NameCell({
  row,
}: {
  row: ReferenceFragment & { description: string | null };
}): ReactNode {
  return (
    <>
      <KindIcon kind={row.kind} />
      <span className="two-lines name-cell">
        <Link className="row-link" title={row.name} href={addressOf(useScope(), row)} tabIndex={-1}>
          <Breakable text={row.name} />
        </Link>
        <span className="clipped faint">{row.description}</span>
      </span>
    </>
  );
}
