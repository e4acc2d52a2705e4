import { useState, type ReactNode } from 'react';
import type { Kind } from '../../generated/operations';
import { useWords } from '../../words/use-words';
import { Breakable } from '../layout/breakable';
import { Icon } from '../marks/icon';
import { KindIcon } from '../marks/kind-icon';
import { useListbox } from './use-listbox';

export interface Choice {
  readonly kind: Kind;
  readonly name: string;
  readonly note?: string | null;
}

interface Props<Item> {
  readonly label: string;
  readonly text: string;
  readonly onText: (text: string) => void;
  /** Those that match the text. */
  readonly choices: readonly Item[];
  /** Of all that match, where `choices` is only the start. */
  readonly total?: number;
  readonly isStale?: boolean;
  /** Said above the choices, or in place of them. */
  readonly note?: ReactNode;
  readonly onToggle?: (isOpen: boolean) => void;
  readonly onPick: (choice: Item) => void;
}

const MOST = 50;

/** Picks one of many objects by typing a part of its name. */
export function Picker<Item extends Choice>(props: Props<Item>): ReactNode {
  const { label, text, onText, choices, total = choices.length, isStale = false } = props;
  const words = useWords();
  const [isOpen, setShown] = useState(false);
  const setOpen = (opens: boolean): void => {
    setShown(opens);
    props.onToggle?.(opens);
  };
  const shown = isOpen ? choices.slice(0, MOST) : [];
  const { input, list, option } = useListbox({
    count: shown.length,
    text,
    isStale,
    choose(index) {
      const choice = shown[index];
      if (choice !== undefined) props.onPick(choice);
      onText('');
      setOpen(false);
    },
  });
  return (
    <div className="picker filter-input">
      <Icon name="search" />
      <input
        {...input}
        className="control"
        aria-label={label}
        placeholder={label}

        value={text}
        onChange={({ target }) => {
          onText(target.value);
          setOpen(true);
        }}
        onClick={() => setOpen(true)}
        onBlur={() => setOpen(false)}
        onKeyDown={(event) => {
          if (event.key === 'Escape') setOpen(false);
          else if (isOpen) input.onKeyDown?.(event);
          else if (event.key === 'ArrowDown' || event.key === 'Enter') setOpen(true);
        }}
      />
      {isOpen && (
        <div className="picker-popup">
          {(shown.length === 0 || props.note) && (
            <p role="status">{isStale ? words.loading : (props.note ?? words.noMatches)}</p>
          )}
          {shown.length > 0 && (
            <ul {...list} className="options" aria-label={label} tabIndex={-1}>
              {shown.map(({ kind, name, note }, index) => (
                <li key={`${kind} ${name}`} {...option(index)}>
                  <KindIcon kind={kind} />
                  <span className="whole">
                    <Breakable text={name} />
                  </span>
                  <span className="option-note clipped">{note}</span>
                </li>
              ))}
            </ul>
          )}

          {!isStale && total > shown.length && <p>{words.typeForMore(total - shown.length)}</p>}
        </div>
      )}
    </div>
  );
}

/** For choices that are all at hand: those with the text in their name, the ones that start so first. */
export function matching<Item extends Choice>(choices: readonly Item[], text: string): Item[] {
  const wanted = text.trim().toLowerCase();
  const rank = ({ name }: Item): number =>
    Number(name.toLowerCase() !== wanted) + Number(!name.toLowerCase().startsWith(wanted));
  return choices
    .filter(({ name }) => name.toLowerCase().includes(wanted))
    .sort((one, other) => rank(one) - rank(other));
}
