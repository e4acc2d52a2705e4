import type { ReactNode } from 'react';
import { Icon } from '../marks/icon';

interface Props {
  readonly tone: 'good' | 'warn' | 'bad';
  readonly title: string;
  readonly detail: string;
}

/** A report in one line. */
export function Headline({ tone, title, detail }: Props): ReactNode {
  return (
    <div className="headline">
      <span className="empty-mark" data-tone={tone}>
        <Icon name={tone === 'good' ? 'check' : 'warning'} />
      </span>
      <span className="two-lines">
        <strong>{title}</strong>
        <span className="soft">{detail}</span>
      </span>
    </div>
  );
}
