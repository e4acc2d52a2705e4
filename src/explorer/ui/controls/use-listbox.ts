import {
  useEffect,
  useId,
  useState,
  type HTMLAttributes,
  type InputHTMLAttributes,
  type KeyboardEvent,
} from 'react';

export interface Listbox {
  readonly input: InputHTMLAttributes<HTMLInputElement>;
  readonly list: HTMLAttributes<HTMLElement>;
  readonly option: (index: number) => HTMLAttributes<HTMLElement>;
}

interface Options {
  readonly count: number;
  /** What has been typed. When it changes, the first option becomes the active one. */
  readonly text: string;
  /** The options still answer an earlier text: Enter then waits for the right ones. */
  readonly isStale: boolean;
  readonly choose: (index: number) => void;
}

/** The keyboard and the roles of an input that steers a list of options. */
export function useListbox({ count, text, isStale, choose }: Options): Listbox {
  const id = useId();
  const [moved, setMoved] = useState({ text, index: 0 });
  const [entered, setEntered] = useState<string>();
  const active = moved.text === text ? Math.min(moved.index, count - 1) : 0;

  useEffect(() => {
    if (entered === undefined || (isStale && entered === text)) return;
    setEntered(undefined);
    if (entered === text && count > 0) choose(active);
  }, [entered, isStale, text, count, active, choose]);

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.nativeEvent.isComposing) return;
    if (event.key === 'Enter') setEntered(text);
    else if (count > 0 && (event.key === 'ArrowDown' || event.key === 'ArrowUp')) {
      const index = (active + count + (event.key === 'ArrowDown' ? 1 : -1)) % count;
      setMoved({ text, index });
      document.getElementById(`${id}-${index}`)?.scrollIntoView({ block: 'nearest' });
    } else return;
    event.preventDefault();
  };

  return {
    input: {
      role: 'combobox',
      autoComplete: 'off',
      spellCheck: false,
      'aria-autocomplete': 'list',
      'aria-expanded': count > 0,
      'aria-controls': count > 0 ? id : undefined,
      'aria-activedescendant': count > 0 ? `${id}-${active}` : undefined,
      onKeyDown,
    },
    // The focus stays in the input while an option is clicked.
    list: { id, role: 'listbox', onMouseDown: (event) => event.preventDefault() },
    option: (index) => ({
      id: `${id}-${index}`,
      role: 'option',
      'aria-selected': index === active,
      onMouseMove: () => {
        if (index !== active) setMoved({ text, index });
      },
      onClick: () => choose(index),
    }),
  };
}
