import { useEffect, useState, type ReactNode } from 'react';
import { useWords } from '../../words/use-words';
import { Icon } from '../marks/icon';

export function CopyButton({ text, disabled }: { text: string; disabled?: boolean }): ReactNode {
  const words = useWords();
  const [state, setState] = useState<'copy' | 'copied' | 'notCopied'>('copy');
  useEffect(() => {
    const timer = setTimeout(() => setState('copy'), 2000);
    return () => clearTimeout(timer);
  }, [state]);
  const onClick = (): void => {
    void copy(text).then((isCopied) => setState(isCopied ? 'copied' : 'notCopied'));
  };
  return (
    <button type="button" className="action" disabled={disabled} onClick={onClick}>
      <Icon name={state === 'copied' ? 'check' : 'copy'} />
      <span className="copy-words" aria-live="polite">
        {words[state]}
      </span>
    </button>
  );
}

async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    const fill = (event: ClipboardEvent): void => {
      event.clipboardData?.setData('text/plain', text);
      event.preventDefault();
    };
    document.addEventListener('copy', fill);
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- over plain HTTP there is no other way
    const isCopied = document.execCommand('copy');
    document.removeEventListener('copy', fill);
    return isCopied;
  }
}
