import type { ReactNode } from 'react';
import { Link } from '../../navigation/link';
import { addressIn, useScope } from '../../navigation/scope';
import { Icon } from '../../ui/marks/icon';
import { useWords } from '../../words/use-words';

export function OnwardLink({ view }: { view: 'health' | 'diff' | 'model' | 'marts' }): ReactNode {
  return (
    <Link className="text-button" href={addressIn(useScope(), view)}>
      {useWords().overview.onward[view]}
      <Icon name="right" />
    </Link>
  );
}
