import { useEffect, useState, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { Icon } from '../ui/marks/icon';
import { Modal } from '../ui/layout/modal';
import { useWords } from '../words/use-words';
import { SearchPalette } from './search-palette';

/** Opens the search, as do `/` and Ctrl-K or ⌘K. */
export function SearchButton(): ReactNode {
  const words = useWords().search;
  const [isOpen, setOpen] = useState(false);
  useEffect(() => {
    const onKeyDown = (event: KeyboardEvent): void => {
      if (!opensSearch(event)) return;
      event.preventDefault();
      // At once, so that the next key already lands in the input.
      flushSync(() => setOpen(true));
    };
    addEventListener('keydown', onKeyDown);
    return () => removeEventListener('keydown', onKeyDown);
  }, []);
  return (
    <>
      <button
        type="button"
        className="search-button"
        aria-keyshortcuts="/ Control+K Meta+K"
        onClick={() => setOpen(true)}
      >
        <Icon name="search" />
        <span className="clipped">{words.label}</span>
        <kbd aria-hidden="true">/</kbd>
      </button>
      {isOpen && (
        <Modal className="palette" label={words.label} onClose={() => setOpen(false)}>
          <SearchPalette onClose={() => setOpen(false)} />
        </Modal>
      )}
    </>
  );
}

function opensSearch({
  key,
  code,
  ctrlKey,
  metaKey,
  altKey,
  shiftKey,
  target,
}: KeyboardEvent): boolean {
  const isIn = (selector: string): boolean =>
    target instanceof Element && target.closest(selector) !== null;
  if (altKey || isIn('.graphiql-container')) return false;
  // By the key's place too, for keyboards without Latin letters.
  if (ctrlKey || metaKey)
    return !shiftKey && (key === 'k' || (code === 'KeyK' && !/[a-z]/.test(key)));
  return (
    (key === '/' || (code === 'Slash' && key === '.')) &&
    !isIn('input:not([type=radio]), textarea, select')
  );
}
