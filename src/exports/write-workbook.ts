import { PassThrough } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { stream, type Style, type Worksheet } from 'exceljs';
import { cellText } from './cell-text';
import { pacer } from '../slices/turns';

export interface Sheet {
  readonly name: string;
  readonly headers: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
}

export type Cell = string | number | boolean | null | undefined;

/** An xlsx file with a frozen, filterable header on each sheet. A long one lets short ones pass. */
export async function writeWorkbook(sheets: readonly Sheet[]): Promise<Buffer> {
  sheets.forEach(checkSheet);
  const output = new PassThrough();
  const content = buffer(output);
  const workbook = new stream.xlsx.WorkbookWriter({
    stream: output,
    useStyles: true,
    useSharedStrings: true,
  });
  workbook.creator = workbook.lastModifiedBy = 'measuregraph';
  const pace = pacer();
  for (const sheet of sheets) {
    const worksheet = startSheet(workbook, sheet);
    for (const cells of sheet.rows) {
      addRow(worksheet, cells);
      await pace();
    }
    worksheet.commit();
  }
  const [bytes] = await Promise.all([content, workbook.commit()]);
  return bytes;
}

const HEADER: Partial<Style> = {
  font: { name: 'Calibri', size: 11, bold: true },
  fill: { type: 'pattern', pattern: 'solid', fgColor: { argb: 'FFE8ECF2' } },
};
const PLAIN: Partial<Style> = {};
/** Keeps what looks like a formula text even after someone edits the cell. */
const TEXT: Partial<Style> = { numFmt: '@' };

function startSheet(workbook: stream.xlsx.WorkbookWriter, sheet: Sheet): Worksheet {
  const { name, headers, rows } = sheet;
  const worksheet = workbook.addWorksheet(name, { views: [{ state: 'frozen', ySplit: 1 }] });
  const sample = rows.slice(0, 500);
  worksheet.columns = headers.map((header, index) => ({
    width: widthOf(
      header,
      sample.map((row) => row[index]),
    ),
  }));
  worksheet.autoFilter = {
    from: { row: 1, column: 1 },
    to: { row: rows.length + 1, column: headers.length },
  };
  addRow(worksheet, headers, HEADER);
  return worksheet;
}

function addRow(worksheet: Worksheet, cells: readonly Cell[], style?: Partial<Style>): void {
  const row = worksheet.addRow([]);
  cells.forEach((value, index) => {
    if (value === null || value === undefined) return;
    const cell = row.getCell(index + 1);
    const isText = typeof value === 'string';
    cell.value = isText ? cellText(value) : value;
    cell.style = style ?? (isText && /^\s*[=+\-@]/.test(value) ? TEXT : PLAIN);
  });
  row.commit();
}

/** The header needs room for its filter button. */
function widthOf(header: string, cells: readonly Cell[]): number {
  const longest = Math.max(header.length + 3, ...cells.map((cell) => String(cell ?? '').length));
  return Math.min(60, Math.max(10, longest + 2));
}

/** The streaming writer checks none of this, and Excel calls such a file corrupt. */
function checkSheet({ name, headers, rows }: Sheet): void {
  if (!/^[^\\/?*:[\]']{1,31}$/.test(name)) throw new Error(`"${name}" cannot name a sheet.`);
  if (headers.length > 16_384 || rows.length >= 1_048_576)
    throw new Error(`The sheet "${name}" has more rows or columns than a workbook can hold.`);
}
