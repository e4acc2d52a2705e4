import type { ReactNode } from 'react';
import { Icon } from '../../ui/marks/icon';
import { useWords } from '../../words/use-words';
import { numberOf, type Cell, type ResultColumn } from './result';

interface Props {
  readonly measure: ResultColumn;
  readonly value: Cell | undefined;
  readonly earlier: Cell | undefined;
}

const SIGNED = { signDisplay: 'exceptZero', maximumFractionDigits: 1 } as const;

/** How far a value has moved. A rise is good, unless the model says that lower is better. */
export function Change({ measure, value, earlier }: Props): ReactNode {
  const { locale, result: words } = useWords();
  const [now, before] = [numberOf(value), numberOf(earlier)];
  if (now === null || before === null) return null;
  const rise = now - before;
  const { type, multiplyBy } = measure.format ?? {};
  // A percentage of a percentage would be misread, and one of nothing does not exist.
  const text =
    type === 'PERCENT'
      ? words.points((rise * (multiplyBy ?? 100)).toLocaleString(locale, SIGNED))
      : before !== 0 &&
        (rise / Math.abs(before)).toLocaleString(locale, { ...SIGNED, style: 'percent' });
  if (rise === 0)
    return (
      <span className="movement" data-tone="plain">
        {words.unchanged}
      </span>
    );
  const isGood = rise < 0 === measure.lowerIsBetter;
  return (
    <span className="movement" data-tone={isGood ? 'good' : 'bad'}>
      <Icon name={rise > 0 ? 'up' : 'down'} />
      {text}
      <span className="unseen">, {isGood ? words.better : words.worse}</span>
    </span>
  );
}
