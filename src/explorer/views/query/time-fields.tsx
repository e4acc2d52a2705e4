import type { ReactNode } from 'react';
import { setParameters } from '../../navigation/use-parameters';
import { Select } from '../../ui/controls/select';
import { useWords } from '../../words/use-words';
import { COMPARISONS, GRAINS, type Draft } from './draft';
import type { Members } from './use-members';
import { useOffers } from './use-offers';

/** Each list holds the choices that compile, and the one that is made. */
export function TimeFields({ draft, members }: { draft: Draft; members: Members }): ReactNode {
  const { query: words, labels } = useWords();
  const dates =
    members.all?.filter(({ dataType, hidden }) => !hidden && dataType?.startsWith('DATE')) ?? [];
  const own = [...members.grains, ...(members.named(draft.date ?? '')?.grains ?? [])];
  const grains = new Map([
    ...GRAINS.map((grain) => [grain.toLowerCase(), labels[grain]] as const),
    ...own.map(({ name }) => [name, name] as const),
  ]);
  const isTimed = (draft.grain ?? draft.period) !== undefined;
  const date = useFitting(
    draft,
    'date',
    dates.map(({ name }) => [name, name]),
    isTimed ? {} : { grain: 'year' },
  );
  const grain = useFitting(draft, 'grain', [...grains]);
  // A range between dates is tried with some.
  const period = useFitting(draft, 'period', Object.entries(words.periods), {
    since: '2000-01-01',
    until: '2000-12-31',
  });
  const compare = useFitting(
    draft,
    'compare',
    isTimed ? COMPARISONS.map((each) => [each, words.comparisons[each]]) : [],
  );
  return (
    <div className="time-fields">
      <Select
        label={words.date}
        none={words.ownDate}
        value={draft.date}
        options={date}
        onChange={(chosen) => setParameters({ date: chosen })}
      />
      <Select
        label={words.grain}
        none={words.noGrain}
        value={draft.grain}
        options={grain}
        onChange={(chosen) => setParameters({ grain: chosen })}
      />
      <Select
        label={words.period}
        none={words.allTime}
        value={draft.period}
        options={period}
        onChange={(chosen) => setParameters({ period: chosen, since: undefined, until: undefined })}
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
      {isTimed && (
        <Select
          label={words.compare}
          none={words.noComparison}
          value={draft.compare}
          options={compare}
          onChange={(chosen) => setParameters({ compare: chosen })}
        />
      )}
      {draft.measures.length > 0 &&
        grain.length === 0 &&
        draft.date === undefined &&
        date.length > 0 && <p className="pending-note">{words.needsDate}</p>}
    </div>
  );
}

type Option = readonly [value: string, label: string];

function useFitting(
  draft: Draft,
  key: 'date' | 'grain' | 'period' | 'compare',
  options: readonly Option[],
  more: Partial<Draft> = {},
): Option[] {
  const { refused } = useOffers(draft.measures.length > 0 ? options : [], ([value]) => [
    { ...draft, ...more, [key]: value },
  ]);
  return options.filter(
    (option) => option[0] === draft[key] || !refused.some(({ item }) => item === option),
  );
}
