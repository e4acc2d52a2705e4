import type { ReactNode } from 'react';
import { useVersionQuery } from '../../api/use-version-query';
import { SearchDocument, type Kind } from '../../generated/operations';
import { useScope } from '../../navigation/scope';
import { EmptyState } from '../../ui/states/empty-state';
import { ObjectLinks } from '../../ui/objects/object-links';
import { Page } from '../../ui/layout/page';
import { useWords } from '../../words/use-words';

/** A shared link outlives a rename, so the nearest names are offered. */
export function MissingObject({ kind, name }: { kind: Kind; name: string }): ReactNode {
  const words = useWords();
  const { version } = useScope();
  const { data } = useVersionQuery(
    SearchDocument,
    { text: name.slice(0, 200) },
    { enabled: name !== '' },
  );
  const near = data?.search.edges.slice(0, 5).map(({ node }) => node) ?? [];
  return (
    <Page title={words.missing.title}>
      <EmptyState
        icon={kind}
        title={words.missing.object(name, version.name)}
        hint={near.length > 0 ? words.missing.near : words.missing.objectHint}
      >
        <ObjectLinks objects={near} />
      </EmptyState>
    </Page>
  );
}
