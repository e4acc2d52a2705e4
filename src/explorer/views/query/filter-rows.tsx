import type { ReactNode } from 'react';
import { setParameters } from '../../navigation/use-parameters';
import { IconButton } from '../../ui/controls/icon-button';
import { Select } from '../../ui/controls/select';
import { useWords } from '../../words/use-words';
import { filterOf, writeChange, type Draft, type DraftFilter } from './draft';
import { grainOf, labelOf } from './member-label';
import { MemberPicker } from './member-picker';
import { operatorsFor } from './operators';
import type { Member, Members } from './use-members';
import { ValuesInput } from './values-input';

export function FilterRows({ draft, members }: { draft: Draft; members: Members }): ReactNode {
  const { filters } = draft;
  const words = useWords().query;
  const write = (all: readonly DraftFilter[]): void => setParameters(writeChange({ filters: all }));
  return (
    <>
      {filters.map((filter, index) => (
        <FilterRow
          key={index}
          filter={filter}
          member={members.named(filter[0])}
          onChange={(changed) =>
            write(changed ? filters.with(index, changed) : filters.toSpliced(index, 1))
          }
        />
      ))}
      <MemberPicker
        label={words.addFilter}
        members={members}
        draftOf={({ name }) => ({ ...draft, filters: [...filters, [name, 'SET', []]] })}
        onPick={({ name, dataType }) =>
          write([...filters, [name, 'EQUALS', dataType === 'BOOLEAN' ? ['true'] : []]])
        }
      />
    </>
  );
}

interface Props {
  readonly filter: DraftFilter;
  readonly member: Member | undefined;
  /** Undefined removes it. */
  readonly onChange: (filter: DraftFilter | undefined) => void;
}

function FilterRow({ filter, member: known, onChange }: Props): ReactNode {
  const words = useWords();
  const [member, operator, values] = filter;
  const isList = operator.endsWith('LIST');
  // Drilling filters on a period, as in `Date.month`.
  const isPeriod = known === undefined && grainOf(member) !== undefined;
  const type = isPeriod && values.every((value) => value.length <= 10) ? 'DATE' : known?.dataType;
  return (
    <div className="filter-row">
      <strong>{isPeriod ? labelOf(member, words) : member}</strong>
      <IconButton
        icon="close"
        label={`${words.remove}: ${member}`}
        onClick={() => onChange(undefined)}
      />
      <div className="filter-condition">
        <Select
          label={`${words.fields.condition}: ${member}`}
          value={operator}
          options={operatorsFor(type).map((each) => [each, words.query.operators[each]])}
          onChange={(chosen = operator) => onChange([member, chosen, values])}
        />
        {!operator.endsWith('SET') && (
          <ValuesInput
            label={`${words.query.value}: ${member}`}
            type={type}
            source={known?.valueSource}
            placeholder={isList ? words.query.values : undefined}
            {...{ values, isList }}
            onChange={(changed) => onChange([member, operator, changed])}
          />
        )}
      </div>
      {filterOf(filter) === undefined && <p className="pending-note">{words.query.needsValue}</p>}
    </div>
  );
}
