import type { ReactNode } from 'react';
import { Highlighted } from '../../code/highlighted';
import type { ElementOrder, ElementRowFragment } from '../../generated/operations';
import type { Column } from '../../table/column';
import { Breakable } from '../../ui/layout/breakable';
import { ElementMarks } from '../../ui/marks/element-marks';
import type { Label, Words } from '../../words/use-words';
import { isPart, rulesOf, valueOf } from '../object/element/definition-text';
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
      width: 'minmax(0, 4fr)',
      from: 'tablet',
      cell: (row) => definition(row, words),
    },
    {
      heading: fields.table,
      width: 'minmax(0, 1.4fr)',
      order: 'TABLE',
      from: 'tablet',
      cell: (row) => (
        <span className="name-cell">
          <Breakable text={tablesOf(row).join(', ')} />
        </span>
      ),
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

/** What it is, and under that its rules and its parts. An element that is only one of its parts is shown as that. */
function definition(row: ElementRow, words: Words): ReactNode {
  const parts = row.references.filter(isPart);
  const whole = parts.find(({ name }) => valueOf(row) === `[${name}]`);
  // A part's name repeats the element's, which the row already shows.
  const shorten = (text: string): string =>
    parts.reduce(
      (short, { name }) =>
        name.startsWith(`${row.name} (`)
          ? short.replaceAll(`[${name}]`, () => `[${name.slice(row.name.length + 2, -1)}]`)
          : short,
      text,
    );
  const value = shorten(valueOf(whole ?? row));
  const rules = shorten(
    [
      ...(row.problem ? [words.server(row.problem)] : []),
      ...parts.flatMap((part) =>
        part === whole
          ? rulesOf(part, words)
          : [`[${part.name}] = ${valueOf(part)}`, ...rulesOf(part, words)].join(', '),
      ),
      ...rulesOf(row, words),
    ].join(' · '),
  );
  return (
    <span className="definition-cell" title={`${value}\n${rules}`.trim()}>
      <code>
        <Highlighted text={value.slice(0, 300)} syntax="formula" />
      </code>
      <span className="faint">{rules}</span>
    </span>
  );
}
