import { CsvError, parse } from 'csv-parse/sync';
import { isErrorValue } from '../files/error-value';
import { InputError } from '../files/input-error';
import { FENCE } from '../files/without-fence';
import { countHeadings, HEADER_SEARCH_ROWS, headingOf } from './headings';
import { tidy, type Cell, type Sheet, type SheetRow } from './sheet';

const DELIMITERS = [',', ';', '\t', '|'];

/** Reads delimited text. The delimiter is the one that a `sep=` line names, or that makes a header appear. */
export function readCsv(given: string, file: string): Sheet {
  const [line = '', stated] = /^\n*"?sep=(.)"?[,;\t ]*(?=\n)/i.exec(given) ?? [];
  const text = line.replace(/./g, '') + given.slice(line.length);
  const delimiter = stated ?? likeliestDelimiter(text);
  const rows: SheetRow[] = [];
  const { error, line: number } = parseRows(text, delimiter, rows);
  const fence = rows.find(
    ({ cells }) => /^(```|~~~)[\w+ -]*$/.test(cells.get(0)?.text ?? '') && cells.size === 1,
  );
  if (fence) throw new InputError({ file, line: fence.number }, FENCE.message, FENCE.suggestion);
  if (error === undefined) return { file, rows };
  throw new InputError(
    { file, line: number },
    error.code === 'CSV_QUOTE_NOT_CLOSED'
      ? 'A quote opens in this row and never closes.'
      : 'This row is not valid CSV.',
    'Put a cell that holds the delimiter or a quote in double quotes, and double the quotes inside it.',
  );
}

function cellOf(text: string): Cell {
  return isErrorValue(tidy(text)) ? { text, fault: `shows the error ${tidy(text)}` } : { text };
}

function likeliestDelimiter(text: string): string {
  const scores = DELIMITERS.map((delimiter) => {
    const rows: SheetRow[] = [];
    parseRows(text, delimiter, rows, HEADER_SEARCH_ROWS);
    return Math.max(0, ...rows.map(countHeadings));
  });
  const best = Math.max(...scores);
  // Under a header of one column every delimiter does as well, and the commas of the names are no delimiters.
  if (best > 0 && scores.every((score) => score === best) && !/^[^\n]*[,;\t|]\n/.test(text))
    return '\0';
  return DELIMITERS[scores.indexOf(best)] ?? ',';
}

/** Adds the rows up to the first fault, and gives that fault with the line where its row begins. */
function parseRows(
  text: string,
  delimiter: string,
  rows: SheetRow[],
  most = Infinity,
): { error?: CsvError; line: number } {
  let line = 1;
  let header: string[] | undefined;
  const enough = new Error('enough rows');
  try {
    parse(text, {
      delimiter,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      // Lets a quoted cell follow ", ". It would swallow empty cells between tabs.
      ltrim: delimiter !== '\t',
      on_record: (record: string[], { lines }) => {
        const cells = new Map<number, Cell>();
        for (const [column, cell] of record.entries())
          if (tidy(cell) !== '') cells.set(column, cellOf(cell));
        const row = { number: line, cells };
        if (header && delimiter === ',') markCutFormula(record, header, cells);
        else if (rows.length < HEADER_SEARCH_ROWS && countHeadings(row) > 0) header = record;
        if (cells.size > 0) rows.push(row);
        line = lines + 1;
        if (rows.length >= most) throw enough;
        return null;
      },
    });
  } catch (error) {
    if (error instanceof CsvError) return { error, line };
    if (error !== enough) throw error;
  }
  return { line };
}

/** `[Amount] * 0,5` without quotes is two cells. Where the row ends in a blank, only its length shows that. */
function markCutFormula(record: string[], header: string[], cells: Map<number, Cell>): void {
  if (record.length <= header.length) return;
  const at = header.findIndex((title) => headingOf(title)?.property === 'formula');
  const [text = '', next = ''] = [record[at], record[at + 1]];
  if (/\d$/.test(text) && /^\d/.test(next))
    cells.set(at, {
      text,
      fault: 'is cut in two by a comma, where a number takes a decimal point',
    });
}
