import type { ReactNode } from 'react';
import { setParameters } from '../../navigation/use-parameters';
import { Select } from '../../ui/controls/select';
import { useWords } from '../../words/use-words';
import { COMPARISONS, GRAINS, type Draft } from './draft';
import type { Members } from './use-members';

export function TimeFields({ draft, members }: { draft: Draft; members: Members }): ReactNode {
  const { query: words, labels } = useWords();
  const dates =
    members.all?.filter(({ dataType, hidden }) => !hidden && dataType?.startsWith('DATE')) ?? [];
  const own = [...members.grains, ...(members.named(draft.date ?? '')?.grains ?? [])];
  const grains = new Map([
    ...GRAINS.map((grain) => [grain.toLowerCase(), labels[grain]] as const),
    ...own.map(({ name }) => [name, name] as const),
  ]);
  return (
    <div className="time-fields">
      <Select
        label={words.date}
        none={words.ownDate}
        value={draft.date}
        options={dates.map(({ name }) => [name, name])}
        onChange={(date) => setParameters({ date })}
      />
      <Select
        label={words.grain}
        none={words.noGrain}
        value={draft.grain}
        options={[...grains]}
        onChange={(grain) => setParameters({ grain })}
      />
      <Select
        label={words.period}
        none={words.allTime}
        value={draft.period}
        options={Object.entries(words.periods)}
        onChange={(period) => setParameters({ period, since: undefined, until: undefined })}
      />
      {draft.period === 'custom' &&
        (['since', 'until'] as const).map((name) => (
          <input
            key={name}
            className="control"
            type="date"
            aria-label={words[name]}
            value={draft[name]}
            onChange={({ target }) => setParameters({ [name]: target.value })}
          />
        ))}
      {draft.period === 'custom' && !(draft.since && draft.until) && (
        <p className="pending-note">{words.needsDates}</p>
      )}
      {(draft.grain ?? draft.period) !== undefined && (
        <Select
          label={words.compare}
          none={words.noComparison}
          value={draft.compare}
          options={COMPARISONS.map((each) => [each, words.comparisons[each]])}
          onChange={(compare) => setParameters({ compare })}
        />
      )}
    </div>
  );
}
