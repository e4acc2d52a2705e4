import { useEffect, type ReactNode } from 'react';

interface Props {
  readonly title: string;
  /** Above the title. */
  readonly eyebrow?: ReactNode;
  readonly badges?: ReactNode;
  readonly lead?: string | null;
  readonly actions?: ReactNode;
  /** The page is as tall as the window, and its content scrolls. */
  readonly fills?: boolean;
  readonly children?: ReactNode;
}

export function Page({ title, eyebrow, badges, lead, actions, fills, children }: Props): ReactNode {
  useEffect(() => {
    document.title = `${title} · measuregraph`;
  }, [title]);
  return (
    <div className={fills ? 'page page-fills' : 'page'}>
      <div className="page-head">
        <div className="page-titles">
          {eyebrow && <div className="eyebrow">{eyebrow}</div>}
          <div className="page-title">
            <h1>{title}</h1>
            {badges}
          </div>
          {lead && <p className="page-lead">{lead}</p>}
        </div>
        {actions && <div className="page-actions">{actions}</div>}
      </div>
      {children}
    </div>
  );
}
