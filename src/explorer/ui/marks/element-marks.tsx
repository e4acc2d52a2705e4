import type { ReactNode } from 'react';
import type { ElementRowFragment } from '../../generated/operations';
import { useWords } from '../../words/use-words';
import { Pill } from './pill';
import { StatusPill } from './status-pill';

type Props = Pick<ElementRowFragment, 'status' | 'hidden' | 'problem'>;

/** An element that is hidden or cannot be computed is not called active. */
export function ElementMarks({ status, hidden, problem }: Props): ReactNode {
  const words = useWords().object;
  return (
    <>
      {(status !== 'ACTIVE' || (!hidden && problem === null)) && <StatusPill status={status} />}
      {problem !== null && <Pill tone="bad">{words.noSql}</Pill>}
      {hidden && <Pill>{words.hidden}</Pill>}
    </>
  );
}
