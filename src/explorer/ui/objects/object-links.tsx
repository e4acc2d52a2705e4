import { useState, type ReactNode } from 'react';
import type { ReferenceFragment } from '../../generated/operations';
import { useWords } from '../../words/use-words';
import { ObjectLink } from './object-link';

const FIRST = 24;
const STEP = 200;

/** A wrapping list of links, which shows a long one by stages. */
export function ObjectLinks({ objects }: { objects: readonly ReferenceFragment[] }): ReactNode {
  const words = useWords();
  const [shown, setShown] = useState(FIRST);
  const rest = objects.length - shown;
  return (
    <ul className="chips">
      {objects.slice(0, shown).map((object) => (
        <li key={object.id}>
          <ObjectLink object={object} />
        </li>
      ))}
      {rest > 0 && (
        <li>
          <button type="button" className="text-button" onClick={() => setShown(shown + STEP)}>
            {words.andMore(rest)}
          </button>
        </li>
      )}
    </ul>
  );
}
