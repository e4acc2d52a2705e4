import type { ReactNode } from 'react';
import { Icon } from '../marks/icon';

interface Props {
  readonly tone: 'warn' | 'bad';
  readonly title?: string;
  readonly children: ReactNode;
}

export function Notice({ tone, title, children }: Props): ReactNode {
  return (
    <div className="notice" data-tone={tone} role={tone === 'bad' ? 'alert' : 'note'}>
      <Icon name="warning" />
      <div>
        {title !== undefined && <strong>{title}</strong>}
        {children}
      </div>
    </div>
  );
}
