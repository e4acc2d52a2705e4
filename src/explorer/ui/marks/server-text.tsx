import type { ReactNode } from 'react';
import { useWords } from '../../words/use-words';

/** A message of the server's, in the reader's language. One that has no translation is marked as English. */
export function ServerText({ text }: { text: string }): ReactNode {
  const shown = useWords().server(text);
  return <span lang={shown === text ? 'en' : undefined}>{shown}</span>;
}
