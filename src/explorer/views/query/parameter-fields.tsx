import type { ReactNode } from 'react';
import { useVersionQuery } from '../../api/use-version-query';
import { QueryParametersDocument, type ParameterInputFragment } from '../../generated/operations';
import { setParameters } from '../../navigation/use-parameters';
import { Select } from '../../ui/controls/select';
import { useWords } from '../../words/use-words';
import { GRAINS, PARAMETER_PREFIX, queryOf, type Draft, type DraftFilter } from './draft';
import { ValuesInput } from './values-input';

/** The parameters that a draft rests on. Undefined while that is not known, as when it names what the model lacks. */
export function useParametersOf(draft: Draft): readonly ParameterInputFragment[] | undefined {
  // Only the members count, so typing a value asks nothing.
  const filters = draft.filters.map(([member]): DraftFilter => [member, 'SET', []]);
  const query = queryOf({ ...draft, filters, parameters: new Map(), limit: '' });
  return useVersionQuery(QueryParametersDocument, { query }, { keepsLast: true }).data
    ?.queryParameters;
}

interface Props {
  readonly parameter: ParameterInputFragment;
  readonly given: Draft['parameters'];
}

/** Left empty, a parameter has its default, which the input shows as its placeholder. */
export function ParameterField({ parameter, given }: Props): ReactNode {
  const words = useWords().query;
  const { name, title, description, type, multiple, required, optionsFrom } = parameter;
  const field = {
    label: title ?? name,
    values: given.get(name) ?? [],
    placeholder: parameter.default?.join(', '),
    onChange: (values: readonly string[]) => setParameters({ [PARAMETER_PREFIX + name]: values }),
  };
  const grains = type === 'GRAIN' ? GRAINS.map((grain) => grain.toLowerCase()) : undefined;
  return (
    <div className="labelled">
      {field.label}
      {type === 'DATE_RANGE' && !parameter.options ? (
        <RangeInput {...field} />
      ) : (
        <ValuesInput
          {...field}
          type={type}
          isList={multiple}
          options={parameter.options ?? grains}
          source={optionsFrom ? { dimension: optionsFrom.name } : undefined}
        />
      )}
      {description && <small className="faint">{description}</small>}
      {required && field.values.length === 0 && <p className="pending-note">{words.required}</p>}
    </div>
  );
}

interface RangeProps {
  readonly label: string;
  readonly values: readonly string[];
  readonly placeholder: string | undefined;
  readonly onChange: (values: readonly string[]) => void;
}

/** A relative range is one value, and a range between dates is two. */
function RangeInput({ label, values, placeholder, onChange }: RangeProps): ReactNode {
  const words = useWords().query;
  const today = new Date().toISOString().slice(0, 10);
  const isCustom = values.length === 2;
  return (
    <div className="time-fields">
      <Select
        label={label}
        none={placeholder ?? words.period}
        value={isCustom ? 'custom' : values[0]}
        options={Object.entries(words.periods)}
        onChange={(period = '') => onChange(period === 'custom' ? [today, today] : [period])}
      />
      {isCustom &&
        (['since', 'until'] as const).map((end, index) => (
          <input
            key={end}
            className="control"
            type="date"
            aria-label={`${label}: ${words[end]}`}
            defaultValue={values[index]}
            onChange={({ target: { value } }) => {
              if (value !== '') onChange(values.with(index, value));
            }}
          />
        ))}
    </div>
  );
}
