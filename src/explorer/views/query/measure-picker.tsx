import { useState, type ReactNode } from 'react';
import { useVersionQuery } from '../../api/use-version-query';
import { CompatibleMeasuresDocument } from '../../generated/operations';
import { setParameters } from '../../navigation/use-parameters';
import { matching } from '../../ui/controls/picker';
import { useSettled } from '../../ui/controls/use-settled';
import { useWords } from '../../words/use-words';
import { CheckedPicker } from './checked-picker';
import { withMeasure, writeChange, type Draft } from './draft';
import type { Members } from './use-members';

/** Offers the measures that fit all that is chosen so far. One that needs periods brings a grain with it. */
export function MeasurePicker({ draft, members }: { draft: Draft; members: Members }): ReactNode {
  const words = useWords();
  const [text, setText] = useState('');
  const near = useSettled(text.trim());
  const { measures, grain } = draft;
  const dimensions = [...draft.dimensions, ...draft.filters.map(([member]) => member)].flatMap(
    (name) => members.named(name)?.input ?? [],
  );
  const { data, error, isFetching } = useVersionQuery(CompatibleMeasuresDocument, {
    dimensions,
    measures: [...measures],
    dated: (grain ?? draft.period) !== undefined && draft.date === undefined,
    near,
  });
  const { nodes = [], totalCount = 0 } = data?.compatibleMeasures ?? {};
  const found = nodes
    .filter(({ name, hidden }) => !hidden && !measures.includes(name))
    .map(({ kind, name, title, group }) => ({ kind, name, note: group ?? title }));

  return (
    <CheckedPicker
      label={words.query.addMeasure}
      text={text}
      onText={setText}
      candidates={[...new Set([...matching(found, near), ...found])]}
      more={totalCount - nodes.length}
      isStale={isFetching || near !== text.trim()}
      error={error}
      draftsOf={({ name }) => withMeasure(draft, name)}
      onPick={(_measure, picked) => setParameters(writeChange(picked))}
    />
  );
}
