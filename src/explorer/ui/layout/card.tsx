import { useId, type ReactNode } from 'react';

interface Props {
  readonly title: string;
  readonly count?: string;
  readonly actions?: ReactNode;
  /** The content reaches the card's edges. */
  readonly isFlush?: boolean;
  readonly children: ReactNode;
}

export function Card({ title, count, actions, isFlush = false, children }: Props): ReactNode {
  const id = useId();
  return (
    <section className="card" aria-labelledby={id}>
      <div className="card-head">
        <h2 id={id}>{title}</h2>
        {count !== undefined && <span className="faint">{count}</span>}
        {actions && <div className="card-actions">{actions}</div>}
      </div>
      <div className={isFlush ? 'card-flush' : 'card-body'}>{children}</div>
    </section>
  );
}
