import type { ReactNode } from 'react';
import type { Kind } from '../../generated/operations';
import { Icon } from './icon';

export function KindIcon({ kind }: { kind: Kind }): ReactNode {
  return (
    <span className="kind-icon" data-kind={kind}>
      <Icon name={kind} />
    </span>
  );
}
