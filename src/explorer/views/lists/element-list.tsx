import type { ReactNode } from 'react';
import { versionQuery } from '../../api/use-version-query';
import {
  DimensionListDocument,
  FactListDocument,
  MeasureListDocument,
} from '../../generated/operations';
import { useScope } from '../../navigation/scope';
import { oneOf, useParameters } from '../../navigation/use-parameters';
import type { PageQuery } from '../../table/use-row-window';
import { useSorting } from '../../table/use-sorting';
import { VirtualTable } from '../../table/virtual-table';
import { Page } from '../../ui/layout/page';
import { useSettled } from '../../ui/controls/use-settled';
import { WorkbookButton } from '../../ui/controls/workbook-button';
import { useWords } from '../../words/use-words';
import { elementColumns, type ElementRow } from './element-columns';
import { EmptyList } from './empty-list';
import { ListFilters } from './list-filters';

const LISTS = {
  MEASURE: { view: 'measures', workbook: 'MEASURES', types: ['BASE', 'CALCULATED'] },
  DIMENSION: { view: 'dimensions', workbook: 'DIMENSIONS', types: ['PRIMARY', 'DERIVED'] },
  FACT: { view: 'facts', workbook: 'FACTS', types: ['PRIMARY', 'DERIVED', 'CONSTANT'] },
} as const;
const STATUSES = ['ACTIVE', 'IN_PROGRESS', 'ARCHIVED'] as const;
const DATA_TYPES = ['NUMERIC', 'TEXT', 'DATE', 'DATETIME', 'BOOLEAN'] as const;

export function ElementList({ kind }: { kind: keyof typeof LISTS }): ReactNode {
  const words = useWords();
  const scope = useScope();
  const parameters = useParameters();
  const { view, workbook, types } = LISTS[kind];
  const columns = elementColumns(words);
  const sorting = useSorting(columns);
  const type = parameters.get('type');
  const filter = {
    search: useSettled(parameters.get('search')?.trim() ?? '') || undefined,
    status: oneOf(STATUSES, parameters.get('status')),
    dataType: oneOf(DATA_TYPES, parameters.get('values')),
    factTable: parameters.get('table'),
    group: parameters.get('group'),
    block: parameters.get('block'),
    tag: parameters.get('tag'),
  };

  const pageQuery: PageQuery<ElementRow> = (page) => {
    const typed = <Type extends string>(
      choices: readonly Type[],
    ): typeof page & { filter: { type?: Type } } => ({
      ...page,
      ...sorting,
      filter: { ...filter, type: oneOf(choices, type) },
    });
    if (kind === 'MEASURE') {
      const { filter: own, ...rest } = typed(LISTS[kind].types);
      const byTable = { ...own, factTable: undefined, sourceTable: filter.factTable };
      return versionQuery(scope, MeasureListDocument, { ...rest, filter: byTable });
    }
    if (kind === 'FACT') return versionQuery(scope, FactListDocument, typed(LISTS[kind].types));
    return versionQuery(scope, DimensionListDocument, typed(LISTS[kind].types));
  };

  return (
    <Page
      fills
      title={words.views[view]}
      lead={words.leads[view]}
      actions={<WorkbookButton kind={workbook} />}
    >
      <ListFilters
        facets={[
          { parameter: 'type', label: words.fields.type, choices: types },
          { parameter: 'status', label: words.fields.status, choices: STATUSES },
          { parameter: 'values', label: words.fields.dataType, choices: DATA_TYPES },
        ]}
      />
      <VirtualTable
        label={words.views[view]}
        columns={columns}
        pageQuery={pageQuery}
        empty={<EmptyList kind={kind} filter={{ ...filter, type }} />}
      />
    </Page>
  );
}
