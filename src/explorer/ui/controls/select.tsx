import type { ReactNode } from 'react';

interface Props<Value extends string> {
  readonly label: string;
  readonly value: Value | undefined;
  readonly options: readonly (readonly [value: Value, label: string])[];
  /** The words for choosing nothing, where that is allowed. */
  readonly none?: string;
  readonly onChange: (value: Value | undefined) => void;
}

export function Select<Value extends string>(props: Props<Value>): ReactNode {
  const { label, value, options, none, onChange } = props;
  // An address may name what this version lacks. It still applies, so it must be seen.
  const all =
    value === undefined || options.some(([each]) => each === value)
      ? options
      : [[value, value] as const, ...options];
  return (
    <select
      className="control"
      aria-label={label}
      data-set={none !== undefined && value !== undefined}
      value={value ?? ''}
      onChange={({ target }) => onChange(all.find(([each]) => each === target.value)?.[0])}
    >
      {none !== undefined && <option value="">{none}</option>}
      {all.map(([each, text]) => (
        <option key={each} value={each}>
          {text}
        </option>
      ))}
    </select>
  );
}
