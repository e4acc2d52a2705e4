import type { ReactNode } from 'react';
import { versionQuery } from '../../api/use-version-query';
import {
  MartListDocument,
  type DataMartOrder,
  type MartRowFragment,
} from '../../generated/operations';
import { useScope } from '../../navigation/scope';
import { oneOf, useParameters } from '../../navigation/use-parameters';
import type { Column } from '../../table/column';
import { useSorting } from '../../table/use-sorting';
import { VirtualTable } from '../../table/virtual-table';
import { Page } from '../../ui/layout/page';
import { Pill } from '../../ui/marks/pill';
import { useSettled } from '../../ui/controls/use-settled';
import { useWords, type Words } from '../../words/use-words';
import { EmptyList } from './empty-list';
import { ListFilters } from './list-filters';
import { NameCell } from './name-cell';

const TYPES = ['WITH_GROUPING', 'WITHOUT_GROUPING', 'WITH_GROUPING_AND_PIVOTING'] as const;
const MERGES = ['UNION', 'JOIN'] as const;

export function MartList(): ReactNode {
  const words = useWords();
  const scope = useScope();
  const parameters = useParameters();
  const columns = martColumns(words);
  const sorting = useSorting(columns);
  const filter = {
    search: useSettled(parameters.get('search')?.trim() ?? '') || undefined,
    type: oneOf(TYPES, parameters.get('type')),
    mergeType: oneOf(MERGES, parameters.get('merge')),
    factTable: parameters.get('table'),
    owner: parameters.get('owner'),
  };
  return (
    <Page fills title={words.views.marts} lead={words.leads.marts}>
      <ListFilters
        facets={[
          { parameter: 'type', label: words.fields.type, choices: TYPES },
          { parameter: 'merge', label: words.fields.merge, choices: MERGES },
        ]}
      />
      <VirtualTable
        label={words.views.marts}
        columns={columns}
        pageQuery={(page) => versionQuery(scope, MartListDocument, { ...page, ...sorting, filter })}
        empty={<EmptyList kind="DATA_MART" filter={filter} />}
      />
    </Page>
  );
}

function martColumns({ fields, labels, object }: Words): Column<MartRowFragment, DataMartOrder>[] {
  const text = (value: string | null): ReactNode => <span className="clipped">{value}</span>;
  return [
    {
      heading: fields.name,
      width: 'minmax(0, 3fr)',
      order: 'NAME',
      cell: (row) => <NameCell row={row} />,
    },
    {
      heading: fields.type,
      width: '7.5rem',
      order: 'TYPE',
      cell: ({ type, servesQueries }) =>
        servesQueries ? <Pill tone="brand">{object.rollup}</Pill> : text(labels[type]),
    },
    {
      heading: fields.factTables,
      width: 'minmax(0, 1.3fr)',
      from: 'tablet',
      cell: ({ factTables }) => text(factTables.map(({ name }) => name).join(', ')),
    },
    {
      heading: fields.merge,
      width: '7rem',
      order: 'MERGE_TYPE',
      from: 'desktop',
      cell: ({ mergeType }) => text(mergeType && labels[mergeType]),
    },
    {
      heading: fields.owner,
      width: 'minmax(0, 1.2fr)',
      order: 'OWNER',
      from: 'tablet',
      cell: ({ owner }) => text(owner),
    },
    {
      heading: fields.view,
      width: 'minmax(0, 1.5fr)',
      from: 'desktop',
      cell: ({ view }) => <code className="clipped">{view?.fullName}</code>,
    },
  ];
}
