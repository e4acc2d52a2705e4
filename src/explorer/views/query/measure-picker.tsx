import { useState, type ReactNode } from 'react';
import { useVersionQuery } from '../../api/use-version-query';
import { CompatibleMeasuresDocument, type DimensionInput } from '../../generated/operations';
import { setParameters } from '../../navigation/use-parameters';
import { Notice } from '../../ui/states/notice';
import { matching, Picker } from '../../ui/controls/picker';
import { useSettled } from '../../ui/controls/use-settled';
import { explainError } from '../../words/explain-error';
import { useWords } from '../../words/use-words';

interface Props {
  readonly chosen: readonly string[];
  /** Those that are grouped or filtered by. */
  readonly dimensions: DimensionInput[];
  /** The query goes by each measure's own date. */
  readonly isDated: boolean;
}

/** Offers the measures that fit all that is chosen so far. */
export function MeasurePicker({ chosen, dimensions, isDated }: Props): ReactNode {
  const words = useWords();
  const [text, setText] = useState('');
  const search = useSettled(text.trim());
  const { data, error, isFetching } = useVersionQuery(
    CompatibleMeasuresDocument,
    { dimensions, measures: [...chosen], dated: isDated, near: search },
    { keepsLast: true },
  );
  const { nodes = [], totalCount = 0 } = data?.compatibleMeasures ?? {};
  const choices = nodes
    .filter(({ name, hidden }) => !hidden && !chosen.includes(name))
    .map(({ kind, name, group }) => ({ kind, name, note: group }));
  return (
    <>
      <Picker
        label={words.query.addMeasure}
        text={text}
        onText={setText}
        choices={[...new Set([...matching(choices, search), ...choices])]}
        total={totalCount - nodes.length + choices.length}
        isStale={isFetching || search !== text.trim()}
        onPick={({ name }) => setParameters({ measure: [...chosen, name] })}
      />
      {error && <Notice tone="bad">{explainError(error, words)}</Notice>}
    </>
  );
}
