import type { ReactNode } from 'react';
import { useVersionQuery } from '../../api/use-version-query';
import { TableNamesDocument } from '../../generated/operations';
import { oneOf, setParameters, useParameters } from '../../navigation/use-parameters';
import { FilterInput } from '../../ui/controls/filter-input';
import { Icon } from '../../ui/marks/icon';
import { Select } from '../../ui/controls/select';
import { useWords, type Label } from '../../words/use-words';

export interface Facet {
  readonly parameter: string;
  readonly label: string;
  readonly choices: readonly Label[];
}

/** Filters that other pages link to, and that can only be removed here. */
const LINKED = ['group', 'block', 'tag', 'owner'] as const;

export function ListFilters({ facets }: { facets: readonly Facet[] }): ReactNode {
  const words = useWords();
  const parameters = useParameters();
  const tables = useVersionQuery(TableNamesDocument, {}).data?.factTables.nodes ?? [];
  return (
    <div className="toolbar">
      <FilterInput parameter="search" label={words.list.filter} />
      {facets.map(({ parameter, label, choices }) => (
        <Select
          key={parameter}
          label={label}
          none={label}
          value={oneOf(choices, parameters.get(parameter))}
          options={choices.map((choice) => [choice, words.labels[choice]])}
          onChange={(choice) => setParameters({ [parameter]: choice?.toLowerCase() })}
        />
      ))}
      <Select
        label={words.kinds.FACT_TABLE}
        none={words.kinds.FACT_TABLE}
        value={parameters.get('table') ?? undefined}
        options={tables.map(({ name }) => [name, name])}
        onChange={(table) => setParameters({ table })}
      />
      {LINKED.filter((name) => parameters.has(name)).map((name) => (
        <button
          key={name}
          type="button"
          className="action"
          title={words.remove}
          onClick={() => setParameters({ [name]: undefined })}
        >
          {words.fields[name]}: {parameters.get(name)}
          <Icon name="close" />
        </button>
      ))}
    </div>
  );
}
