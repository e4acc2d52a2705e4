import type { ReactNode } from 'react';
import { Highlighted } from '../../code/highlighted';
import type { ElementOrder, ElementRowFragment } from '../../generated/operations';
import type { Column } from '../../table/column';
import { ElementMarks } from '../../ui/marks/element-marks';
import { inOneLine } from '../../ui/layout/structured';
import type { Label, Words } from '../../words/use-words';
import { describeWindow } from '../object/element/describe-window';
import { furtherSettings } from '../object/element/further-settings';
import { NameCell } from './name-cell';

export type ElementRow = ElementRowFragment & { readonly type: Label };

export function elementColumns(words: Words): Column<ElementRow, ElementOrder>[] {
  const { fields, labels } = words;
  return [
    {
      heading: fields.name,
      width: 'minmax(0, 3fr)',
      order: 'NAME',
      cell: (row) => <NameCell row={row} />,
    },
    {
      heading: fields.definition,
      width: 'minmax(0, 3fr)',
      from: 'tablet',
      cell: (row) => definition(row, words),
    },
    {
      heading: fields.table,
      width: 'minmax(0, 1.1fr)',
      order: 'TABLE',
      from: 'tablet',
      cell: (row) => <span className="clipped">{tablesOf(row).join(', ')}</span>,
    },
    {
      heading: fields.group,
      width: 'minmax(0, 1fr)',
      order: 'GROUP',
      from: 'desktop',
      cell: ({ group }) => <span className="clipped">{group}</span>,
    },
    {
      heading: fields.type,
      width: '6rem',
      order: 'TYPE',
      from: 'desktop',
      cell: ({ type }) => labels[type],
    },
    {
      heading: fields.status,
      width: '5.5rem',
      order: 'STATUS',
      cell: (row) => (
        <span className="marks">
          <ElementMarks {...row} />
        </span>
      ),
    },
  ];
}

/** A measure's are those that it aggregates, through other measures too. */
function tablesOf(row: ElementRow): string[] {
  const tables = [
    ...row.bindings.map(({ table }) => table),
    ...('sourceTables' in row ? row.sourceTables : []),
  ];
  return [...new Set(tables.flatMap((table) => table?.name ?? []))];
}

/** What it is in each of its tables, and under that all that changes which rows count. */
function definition(row: ElementRow, words: Words): ReactNode {
  const measure = 'filter' in row ? row : undefined;
  const own = row.bindings.flatMap(({ formula, sql, column }) => formula ?? sql ?? column ?? []);
  const value = own.length > 0 ? [...new Set(own)].join(' | ') : (row.formula ?? '');
  const rules = [
    row.problem && words.server(row.problem),
    measure?.filter && `${words.object.where} ${measure.filter}`,
    measure?.window && describeWindow(measure.window, words),
    measure?.semiAdditive && words.labels[measure.semiAdditive.pick],
    ...furtherSettings(row).map(([key, setting]) =>
      setting === true ? key : `${key}: ${inOneLine(setting)}`,
    ),
  ]
    .filter(Boolean)
    .join(' · ');
  return (
    <span className="two-lines" title={`${value}\n${rules}`.trim()}>
      <code className="clipped">
        <Highlighted text={value.slice(0, 200)} syntax="formula" />
      </code>
      <span className="clipped faint">{rules}</span>
    </span>
  );
}
