import { useState, type ReactNode } from 'react';
import { Picker, type Choice } from '../../ui/controls/picker';
import { ServerText } from '../../ui/marks/server-text';
import { Notice } from '../../ui/states/notice';
import { explainError } from '../../words/explain-error';
import { useWords } from '../../words/use-words';
import type { Draft } from './draft';
import { useOffers } from './use-offers';

interface Props<Item> {
  readonly label: string;
  readonly text: string;
  readonly onText: (text: string) => void;
  /** Those that match the text, and that the joins allow. */
  readonly candidates: readonly Item[];
  /** How many more there are. */
  readonly more?: number;
  readonly isStale: boolean;
  readonly error: Error | null;
  readonly draftsOf: (item: Item) => readonly Draft[];
  readonly onPick: (item: Item, draft: Draft) => void;
}

/** A picker of the candidates that compile. It says why the best match is not among them. */
export function CheckedPicker<Item extends Choice>(props: Props<Item>): ReactNode {
  const { candidates, more = 0, isStale, draftsOf, onPick, ...input } = props;
  const words = useWords();
  const [isOpen, setOpen] = useState(false);
  const { fitting, refused, isPending, ...check } = useOffers(
    isOpen && !isStale ? candidates : [],
    draftsOf,
  );
  const error = input.error ?? check.error;
  const isAsked = input.text.trim() !== '' || fitting.length === 0;
  const nearest = refused.find(({ item }) => isAsked && item === candidates[0]);
  return (
    <>
      <Picker
        {...input}
        choices={fitting.map(({ item, draft }) => ({ ...item, draft }))}
        total={candidates.length - refused.length + more}
        isStale={isStale || isPending}
        note={
          nearest ? (
            <>
              {words.query.cannotAdd(nearest.item.name)}{' '}
              <ServerText text={nearest.refusal.message} />
            </>
          ) : fitting.length === 0 ? (
            words.query.noneFits
          ) : undefined
        }
        onToggle={setOpen}
        onPick={(choice) => onPick(choice, choice.draft)}
      />
      {error && <Notice tone="bad">{explainError(error, words)}</Notice>}
    </>
  );
}
