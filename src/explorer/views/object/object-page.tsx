import type { ReactNode } from 'react';
import type { Kind, ReferenceFragment } from '../../generated/operations';
import { Link } from '../../navigation/link';
import { addressIn, useScope } from '../../navigation/scope';
import { Icon } from '../../ui/marks/icon';
import { Notice } from '../../ui/states/notice';
import { Page } from '../../ui/layout/page';
import { Properties, type Property } from '../../ui/layout/properties';
import { Structured } from '../../ui/layout/structured';
import { ServerText } from '../../ui/marks/server-text';
import { useWords } from '../../words/use-words';
import { LineageCard } from '../lineage/lineage-card';

interface Props {
  readonly object: ReferenceFragment & { description: string | null; attributes?: unknown };
  readonly badges?: ReactNode;
  readonly actions?: ReactNode;
  readonly problem?: string | null;
  readonly properties: readonly Property[];

  /** Above the children. */
  readonly before?: ReactNode;
  readonly children?: ReactNode;
  /** Beside the children. */
  readonly aside?: ReactNode;
  /** Under the lineage. */
  readonly after?: ReactNode;
}

const LISTS: Partial<Record<Kind, 'measures' | 'dimensions' | 'facts' | 'marts' | 'overview'>> = {
  MEASURE: 'measures',
  DIMENSION: 'dimensions',
  FACT: 'facts',
  DATA_MART: 'marts',
  PHYSICAL_VIEW: 'marts',
  VIEW: 'overview',
  PARAMETER: 'overview',
  POLICY: 'overview',
  SQL_MODEL: 'overview',
};

/** What the pages of all kinds share. */
export function ObjectPage({
  object,
  badges,
  actions,
  problem,
  properties,
  before,
  children,
  aside,
  after,
}: Props): ReactNode {
  const words = useWords();
  const list = LISTS[object.kind] ?? 'model';
  const eyebrow = (
    <>
      <Link href={addressIn(useScope(), list === 'overview' ? '' : list)}>{words.views[list]}</Link>
      <Icon name="chevron" />
      <span className="eyebrow-kind" data-kind={object.kind}>
        <Icon name={object.kind} />
        {words.kinds[object.kind]}
      </span>
    </>
  );
  const attributes = Object.entries((object.attributes ?? {}) as Record<string, unknown>).map(
    ([name, value]): Property => [name, value !== null && <Structured value={value} />],
  );
  return (
    <Page title={object.name} lead={object.description} {...{ eyebrow, badges, actions }}>
      {problem && (
        <Notice tone="warn" title={words.object.unusable}>
          <p>
            <ServerText text={problem} />
          </p>
        </Notice>
      )}
      <section className="card summary" aria-label={words.object.details}>
        <Properties of={[...properties, ...attributes]} />
      </section>
      {before}
      {aside ? (
        <div className="split">
          {children}
          {aside}
        </div>
      ) : (
        children
      )}
      <LineageCard object={object} />
      {after}
    </Page>
  );
}
