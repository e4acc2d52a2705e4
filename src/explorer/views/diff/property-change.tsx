import type { ReactNode } from 'react';
import type { ChangeFragment } from '../../generated/operations';
import { useWords } from '../../words/use-words';

/** The properties whose values are the server's words, and not the model's. */
const DESCRIBED = /^(SQL error|invalid|rows|place in .*|column (?!in |order$).*)$/s;

export function PropertyChange(given: ChangeFragment['properties'][number]): ReactNode {
  const { diff: words, server, change } = useWords();
  const shown = (value: string | null): string | null =>
    value !== null && DESCRIBED.test(given.property) ? server(change(value)) : value;
  const [before, after] = [shown(given.before), shown(given.after)];
  return (
    <div className="change-part">
      <code className="faint">{change(given.property)}</code>
      <div className="change-values">
        {before !== null && (
          <del>
            <span className="unseen">{words.before}</span>
            <Difference text={before} other={after} />
          </del>
        )}
        {after !== null && (
          <ins>
            <span className="unseen">{words.after}</span>
            <Difference text={after} other={before} />
          </ins>
        )}
      </div>
    </div>
  );
}

/** Marks the words that lie between the start and the end that two texts share. */
function Difference({ text, other }: { text: string; other: string | null }): ReactNode {
  if (other === null) return text;
  const [own, others] = [wordsOf(text), wordsOf(other)];
  const shortest = Math.min(own.length, others.length);
  let [start, end] = [0, 0];
  while (start < shortest && own[start] === others[start]) start++;
  while (start + end < shortest && own.at(-1 - end) === others.at(-1 - end)) end++;
  return (
    <>
      {own.slice(0, start).join('')}
      <mark>{own.slice(start, own.length - end).join('')}</mark>
      {own.slice(own.length - end).join('')}
    </>
  );
}

function wordsOf(text: string): string[] {
  return text.match(/[\p{L}\p{N}_]+|[^]/gu) ?? [];
}
