import type { ReactNode } from 'react';
import { Icon } from '../ui/marks/icon';

export function Brand(): ReactNode {
  return (
    <span className="brand">
      <span className="brand-mark">
        <Icon name="logo" />
      </span>
      measuregraph
    </span>
  );
}
