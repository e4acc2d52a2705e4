import type { ReactNode } from 'react';
import type { ElementStatus } from '../../generated/operations';
import { useWords } from '../../words/use-words';
import { Pill } from './pill';

const TONES = { ACTIVE: 'good', IN_PROGRESS: 'warn', ARCHIVED: 'plain' } as const;

export function StatusPill({ status }: { status: ElementStatus }): ReactNode {
  return <Pill tone={TONES[status]}>{useWords().labels[status]}</Pill>;
}
