import type { ReactNode } from 'react';
import { Icon, type IconName } from '../marks/icon';
import type { Tone } from '../marks/pill';

interface Props {
  readonly icon: IconName;
  readonly tone?: Tone;
  readonly title: string;
  readonly hint?: string;
  readonly children?: ReactNode;
}

export function EmptyState({ icon, tone = 'plain', title, hint, children }: Props): ReactNode {
  return (
    <div className="empty-state" role={tone === 'bad' ? 'alert' : 'status'}>
      <span className="empty-mark" data-tone={tone}>
        <Icon name={icon} />
      </span>
      <strong>{title}</strong>
      {hint !== undefined && <p>{hint}</p>}
      {children}
    </div>
  );
}
