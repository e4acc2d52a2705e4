import type { ReactNode } from 'react';
import type { GrainFragment } from '../../../generated/operations';
import { ObjectLink } from '../../../ui/objects/object-link';
import { useWords } from '../../../words/use-words';

/** The model's own grains, each with its length or the dimension that names its periods. */
export function GrainList({ grains }: { grains: readonly GrainFragment[] }): ReactNode {
  const { countOf, object: words } = useWords();
  return grains.map(({ name, every, origin, value }) => (
    <div key={name}>
      <code>{name}</code> {every.map(({ count, unit }) => countOf[unit](count)).join(' ')}{' '}
      {origin && words.grainFrom(origin)}
      {value && <ObjectLink object={value} />}
    </div>
  ));
}
