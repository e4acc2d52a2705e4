import { basename } from 'node:path';
import { DEFINITION_SHEETS } from '../../model/definition-cells';
import type { Diagnostic, SourceLocation } from '../../model/diagnostic';
import { fileKey } from '../../model/shapes/records';
import type { ElementKind } from '../../model/vocabulary';
import { InputError } from '../files/input-error';
import { countHeadings, headingOf, kindOf, type Property } from './headings';
import { findHeader, readHeader, type Column } from './read-header';
import { columnLetters, placeIn, tidy, type Cell, type Sheet, type SheetRow } from './sheet';

/** One element as a sheet states it. A blank cell is empty text; an absent column has no entry. */
export interface ElementRow {
  readonly kind: ElementKind;
  readonly name: string;
  readonly location: SourceLocation;
  readonly cells: ReadonlyMap<Property, Cell>;
  readonly definition: ReadonlyMap<string, Cell>;
  readonly attributes: ReadonlyMap<string, Cell>;
}

const BLANK: Cell = { text: '' };
const TOTAL = /^((grand )?total|итого|всего):?$/i;

/** The columns of our fact table workbook that describe bindings, which an import does not change. */
const BINDING_COLUMNS = [
  'is_from_dimension_group',
  'id',
  'dependencies',
  'physical_column',
  'dimension_group_id',
];

/** The rows of the sheets that hold elements, and the names of the sheets that do not. */
export function readRows(
  sheets: readonly Sheet[],
  attributeKeys: ReadonlySet<string>,
  diagnostics: Diagnostic[],
): { rows: ElementRow[]; skipped: string[] } {
  const headers = new Map(sheets.map((sheet) => [sheet, findHeader(sheet)]));
  const lists = sheets.filter(
    (sheet) =>
      !isForReading(sheet) && listsElements(sheet, headers.get(sheet), sheets.length === 1),
  );
  if (lists.length === 0) {
    throw new InputError(
      { file: sheets[0]?.file ?? '' },
      'No sheet lists elements: none has a header row with the name of a measure, dimension or fact.',
      'Name the sheets Measures, Dimensions and Facts, or give one sheet the columns "type" and "name".',
    );
  }
  const isTableExport = [...headers.values()].some((header) =>
    [...(header?.cells.values() ?? [])].some(({ text }) => text === BINDING_COLUMNS[0]),
  );
  const context = {
    attributeKeys,
    ignored: new Set(isTableExport ? BINDING_COLUMNS : []),
    spellings: new Map<string, string>(),
  };
  const rows = lists.flatMap((sheet) => {
    const header = headers.get(sheet);
    if (header)
      return readSheet(sheet, header, readHeader(sheet, header, context, diagnostics), diagnostics);
    if (sheet.rows.length > 0) {
      diagnostics.push({
        severity: 'error',
        message: 'There is no header row with a column for the name.',
        suggestion: `Head one column "name" or "${kindOfSheet(sheet) ?? 'measure'}_name".`,
        location: placeIn(sheet, sheet.rows[0]),
      });
    }
    return [];
  });
  const skipped = sheets.filter((sheet) => !lists.includes(sheet) && sheet.rows.length > 0);
  return {
    rows,
    skipped: skipped.map(
      ({ name = '', hidden }) => `${hidden === true ? 'hidden ' : ''}sheet "${name}"`,
    ),
  };
}

function listsElements(sheet: Sheet, header: SheetRow | undefined, isAlone: boolean): boolean {
  if (kindOf(sheet.name ?? '') !== undefined) return true;
  if (isAlone) return sheet.rows.length > 0;
  if (header === undefined || sheet.hidden === true) return false;
  return [...header.cells].some(([column, { text }]) => {
    const heading = headingOf(text);
    if (heading?.property === 'name') return heading.kind !== undefined;
    return (
      heading?.property === 'type' &&
      sheet.rows.some(({ cells }) => kindOf(cells.get(column)?.text ?? ''))
    );
  });
}

/** What the sheet's name, or else the file's, says that it lists. */
function kindOfSheet({ name, file }: Sheet): ElementKind | undefined {
  const kindsIn = (text: string): ElementKind[] => [
    ...new Set(text.split(/\P{L}+/u).flatMap((word) => kindOf(word) ?? [])),
  ];
  const [kind, other] =
    [name ?? '', basename(file)].map(kindsIn).find((kinds) => kinds.length > 0) ?? [];
  return other === undefined ? kind : undefined;
}

function readSheet(
  sheet: Sheet,
  header: SheetRow,
  columns: readonly Column[],
  diagnostics: Diagnostic[],
): ElementRow[] {
  const byIndex = new Map(columns.map((column) => [column.index, column]));
  const typeColumn = columns.find(({ heading }) => heading?.property === 'type');
  const headed = new Set(columns.flatMap(({ heading }) => heading?.kind ?? []));
  const sheetKind = headed.size === 1 ? [...headed][0] : kindOfSheet(sheet);
  const hasKinds =
    typeColumn && sheet.rows.some(({ cells }) => kindOf(cells.get(typeColumn.index)?.text ?? ''));
  const headings = countHeadings(header);

  return sheet.rows.slice(sheet.rows.indexOf(header) + 1).flatMap((row) => {
    const location = placeIn(sheet, row);
    const fail = (message: string, suggestion: string): [] => {
      diagnostics.push({ severity: 'error', message, suggestion, location });
      return [];
    };
    const filled = [...row.cells].map(([index, cell]) => ({
      index,
      cell,
      column: byIndex.get(index),
    }));
    const isRepeatedHeader =
      headings > 1 &&
      filled.length === columns.length &&
      filled.every(({ cell, column }) => tidy(cell.text) === column?.title);
    if (
      isRepeatedHeader ||
      filled.every(({ column }) => column?.heading?.property === 'row_number')
    )
      return [];

    for (const { index, cell, column } of filled) {
      const address = `${columnLetters(index)}${row.number}`;
      if (column === undefined)
        return fail(
          `The cell ${address} has a value, but its column has no heading.`,
          sheet.name === undefined
            ? 'Put text that holds the delimiter in straight quotes, or head the column.'
            : 'Head the column, or clear the cell.',
        );
      if (cell.fault !== undefined)
        return fail(
          `The cell ${address} ("${column.title}") ${cell.fault}.`,
          'Correct it or type its value, and save the workbook from a spreadsheet program.',
        );
    }
    const names = filled.filter(({ column }) => column?.heading?.property === 'name');
    const typeText = tidy((typeColumn && row.cells.get(typeColumn.index)?.text) ?? '');
    const kind =
      hasKinds && typeText !== ''
        ? kindOf(typeText)
        : (names[0]?.column?.heading?.kind ?? sheetKind);
    const [name] = names;
    if (name === undefined) return fail('This row has no name.', 'Give it one, or remove the row.');
    if (names.some(({ cell }) => tidy(cell.text) !== tidy(name.cell.text)))
      return fail('This row has more than one name.', 'Give each element a row of its own.');
    if (name.cell.isDate === true)
      return fail(
        `The name is the date ${name.cell.text}, which the spreadsheet may have made of other text.`,
        'Format the cell as text and type the name again.',
      );
    const isSums = filled.every(
      ({ cell, column }) =>
        cell === name.cell || (column?.attribute !== undefined && /^[\d\s.,-]+$/.test(cell.text)),
    );
    if (
      row === sheet.rows.at(-1) &&
      filled.length > 1 &&
      isSums &&
      TOTAL.test(tidy(name.cell.text))
    )
      return fail(
        `"${tidy(name.cell.text)}" may be an element, or the sum of the rows above.`,
        'Remove the row, or give it a description.',
      );
    const isUnsure =
      hasKinds && typeText === '' && headed.size < 2 && kindOf(sheet.name ?? '') === undefined;
    if (kind === undefined || isUnsure) {
      const cause =
        typeText === ''
          ? `Nothing says whether "${tidy(name.cell.text)}" is a measure, a dimension or a fact.`
          : `The type "${typeText}" is not a kind of element.`;
      return fail(cause, 'Write measure, dimension or fact in a "type" column.');
    }
    return [{ kind, name: tidy(name.cell.text), location, ...cellsOf(row, columns, kind) }];
  });
}

/** A blank under another kind's heading says nothing about this row. */
function cellsOf(
  row: SheetRow,
  columns: readonly Column[],
  kind: ElementKind,
): Pick<ElementRow, 'cells' | 'definition' | 'attributes'> {
  const cells = new Map<Property, Cell>();
  const [definition, attributes] = [new Map<string, Cell>(), new Map<string, Cell>()];
  for (const { index, heading, definition: key, attribute } of columns) {
    const cell = row.cells.get(index);
    if (key !== undefined) definition.set(key, cell ?? BLANK);
    if (attribute !== undefined) attributes.set(attribute, cell ?? BLANK);
    if (heading === undefined) continue;
    const isOwn = (heading.kind ?? kind) === kind;
    const isTaken = (cells.get(heading.property) ?? BLANK) !== BLANK;
    if (cell ? isOwn || !isTaken : isOwn && !isTaken) cells.set(heading.property, cell ?? BLANK);
  }
  return { cells, definition, attributes };
}

/** Our exports' sheets of other parts, any of whose rows might pass for a header. */
function isForReading({ name, rows: [first] }: Sheet): boolean {
  return Object.entries(DEFINITION_SHEETS).some(
    ([kind, sheet]) => name === sheet && first?.cells.get(0)?.text === fileKey(kind),
  );
}
