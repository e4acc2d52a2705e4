import { useId, useState, type ReactNode } from 'react';
import { useMayRun } from '../../api/shell-query';
import { useVersionQuery } from '../../api/use-version-query';
import { DimensionValuesDocument } from '../../generated/operations';
import { IconButton } from '../../ui/controls/icon-button';
import { Select } from '../../ui/controls/select';
import { useSettled } from '../../ui/controls/use-settled';
import { useWords } from '../../words/use-words';

export interface ValueSource {
  readonly dimension: string;
  /** Says which table is meant, where several have the dimension. */
  readonly measure?: string;
}

interface Props {
  readonly label: string;
  /** A data type, or that of a parameter. */
  readonly type: string | null | undefined;
  readonly values: readonly string[];
  readonly isList: boolean;
  /** The only values allowed. */
  readonly options?: readonly string[] | null;
  /** Where to find values to offer. Others may still be typed. */
  readonly source?: ValueSource;
  readonly placeholder?: string;
  readonly onChange: (values: readonly string[]) => void;
}

/** One value, or a list of them. A value is never split, so it may hold a comma. */
export function ValuesInput(props: Props): ReactNode {
  const words = useWords();
  const { label, type, values, isList, placeholder = words.query.value, onChange } = props;
  const options = type === 'BOOLEAN' ? ['true', 'false'] : props.options;
  const take = (value = ''): void =>
    onChange([...new Set([...(isList ? values : []), value])].filter(Boolean));
  return (
    <div className="values-input">
      {options ? (
        <Select
          label={label}
          none={placeholder}
          value={isList ? undefined : values[0]}
          options={options.map((option) => [option, option])}
          onChange={take}
        />
      ) : (
        <TypedValue {...props} placeholder={placeholder} take={take} />
      )}
      {isList && values.length > 0 && (
        <ul className="chips">
          {values.map((value) => (
            <li key={value} className="chosen" data-tone="plain">
              {value}
              <IconButton
                icon="close"
                label={`${words.remove}: ${value}`}
                onClick={() => onChange(values.filter((each) => each !== value))}
              />
            </li>
          ))}
        </ul>
      )}
    </div>
  );
}

/** In a list, what is typed is added on Enter, on leaving the input, or when it is picked. */
function TypedValue(props: Props & { take: (value: string) => void }): ReactNode {
  const { label, type, values, isList, source, placeholder, take } = props;
  const id = useId();
  const [typed, setTyped] = useState('');
  const [isWanted, setWanted] = useState(false);
  const text = isList ? typed : (values[0] ?? '');
  const isDate = type === 'DATE' || type === 'DATETIME';
  const offered = useOfferedValues(
    isWanted && !isDate ? source : undefined,
    type === 'NUMERIC' ? '' : text,
  );
  const add = (value: string): void => {
    if (isList && value !== '') take(value);
    setTyped('');
  };
  return (
    <>
      <input
        className="control"
        type={isDate ? 'date' : 'text'}
        list={offered.length > 0 ? id : undefined}
        aria-label={label}
        autoComplete="off"
        placeholder={placeholder}
        value={text}
        onFocus={() => setWanted(true)}
        onBlur={() => add(typed)}
        onKeyDown={({ key }) => {
          if (key === 'Enter') add(typed);
        }}
        onChange={({ target: { value }, nativeEvent }) => {
          const { inputType = 'insertReplacementText' } = nativeEvent as { inputType?: string };
          if (!isList) take(value);
          else if (!isDate && inputType === 'insertReplacementText') add(value);
          else setTyped(value);
        }}
      />
      <datalist id={id}>
        {offered.map((value) => (
          <option key={value} value={value} />
        ))}
      </datalist>
    </>
  );
}

/** A dimension's values that contain a text. There are none without the grant, or if the run fails. */
function useOfferedValues(source: ValueSource | undefined, text: string): string[] {
  const { data } = useVersionQuery(
    DimensionValuesDocument,
    { dimension: '', ...source, search: useSettled(text, 300) },
    { enabled: useMayRun() && source !== undefined, keepsLast: true },
  );
  const values = (data?.values.values ?? []) as (string | number | boolean | null)[];
  return values.flatMap((value) => (value === null ? [] : String(value)));
}
