import type { ReactNode } from 'react';
import { setParameters, useParameters } from '../../navigation/use-parameters';
import { Icon } from '../marks/icon';

/** A text filter whose value is a parameter of the address. */
export function FilterInput({ parameter, label }: { parameter: string; label: string }): ReactNode {
  return (
    <div className="filter-input">
      <Icon name="search" />
      <input
        className="control"
        type="search"
        aria-label={label}
        placeholder={label}
        spellCheck={false}
        value={useParameters().get(parameter) ?? ''}
        onChange={({ target }) => setParameters({ [parameter]: target.value })}
      />
    </div>
  );
}
