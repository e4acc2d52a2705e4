import { DATA_TYPES } from '../../formula/data-type';
import { didYouMean, listWords } from '../../formula/suggest';
import { dataTypeOfColumn } from '../../model/columns/column-type';
import type { ElementDefinition, JsonValue } from '../../model/definition';
import type { Element } from '../../model/graph';
import { ELEMENT_STATUSES } from '../../model/vocabulary';
import { dataTypeOf, statusOf } from '../v1/convert/labels';
import { isUnchanged } from './is-unchanged';
import type { ElementRow } from './read-rows';
import { tidy, type Cell } from './sheet';

/** A row, the definition that it changes in place, and what the version served for it before. */
export interface RowUpdate {
  readonly row: ElementRow;
  readonly element: ElementDefinition;
  readonly before?: Element;
  readonly report: (severity: 'error' | 'warning', message: string, suggestion: string) => void;
}

/** Applies what a row says of the element itself. A blank clears text; it leaves what SQL rests on alone. */
export function updateElement(update: RowUpdate): void {
  const { row, element, before } = update;
  for (const property of ['description', 'group', 'block'] as const) {
    const cell = row.cells.get(property);
    if (cell && !isUnchanged(cell, element[property]))
      element[property] = tidy(cell.text) || undefined;
  }
  const status = readLabel(update, 'status', row.cells.get('status'), statusOf, ELEMENT_STATUSES);
  if (status !== undefined && status !== (element.status ?? 'active')) element.status = status;

  // Where a sheet needs no column for the kind, "type" may be the data type.
  const dataType =
    readLabel(update, 'data type', row.cells.get('display_data_type'), dataTypeNamed, DATA_TYPES) ??
    dataTypeOf(row.cells.get('type')?.text);
  if (dataType !== undefined && dataType !== before?.dataType) element.dataType = dataType;

  updateFormula(update, row.cells.get('formula'));
  updateAttributes(update);
}

/** A label such as Number, or a warehouse's type such as `decimal(18,2)`. */
function dataTypeNamed(label: string): string {
  return dataTypeOf(label) ?? dataTypeOfColumn(label);
}

/** A cell's text, without the dash or n/a that people type where a column does not apply. */
export function statedIn(cell: Cell | undefined): string {
  const text = tidy(cell?.text ?? '');
  return /^([-–—]+|n\/a|н\/д)$/i.test(text) ? '' : text;
}

/** The value that a label in either language stands for. Nothing for a blank, or after a report. */
export function readLabel<T extends string>(
  { report }: RowUpdate,
  what: string,
  cell: Cell | undefined,
  read: (label: string) => string | undefined,
  values: readonly T[],
): T | undefined {
  const label = statedIn(cell);
  const value = values.find((known) => known === read(label));
  if (value === undefined && label !== '')
    report(
      'error',
      `The ${what} "${label}" is not known.`,
      didYouMean(label, values) ?? `Write ${listWords(values, 'or')}.`,
    );
  return value;
}

export function updateFormula({ element, before, report }: RowUpdate, cell?: Cell): void {
  const formula = statedIn(cell);
  if (cell === undefined || formula === '' || isUnchanged(cell, before?.formula)) return;

  const { bindings = [] } = element;
  const formulas = new Set([element, ...bindings].flatMap((holder) => holder.formula ?? []));
  if (formulas.size > 1) {
    report(
      'error',
      'It has a different formula in each of its tables, and the row gives one.',
      'Change them in the model file.',
    );
  } else if (
    formulas.size === 0 &&
    bindings.some(({ column, sql }) => (column ?? sql) !== undefined)
  ) {
    report(
      'error',
      'It is bound to a column or to sql, which a formula would replace.',
      'Clear the cell, or change the binding in the model file.',
    );
  } else {
    const holders =
      formulas.size === 0
        ? [element]
        : [element, ...bindings].filter((holder) => holder.formula !== undefined);
    for (const holder of holders) holder.formula = formula;
    element.invalidReason = undefined;
  }
}

function updateAttributes({ row, element }: RowUpdate): void {
  const attributes = new Map(Object.entries(element.attributes ?? {}));
  for (const [key, cell] of row.attributes) {
    const stored = attributes.get(key);
    if (isUnchanged(cell, stored)) continue;
    if (cell.text === '') attributes.delete(key);
    else attributes.set(key, cell.value ?? valueOfText(tidy(cell.text), stored));
  }
  element.attributes = attributes.size === 0 ? undefined : Object.fromEntries(attributes);
}

/**
 * Text keeps the type of the value that it replaces, where it can. New text is read as a spreadsheet
 * would read it, so that CSV and a workbook agree, but only where no digit is lost: `007` stays text.
 */
function valueOfText(text: string, stored: JsonValue | undefined): JsonValue {
  if (typeof stored === 'string') return text;
  if (text === 'TRUE' || text === 'FALSE') return text === 'TRUE';
  const value = parseJson(text) ?? text;
  const isExact = typeof value === 'number' && String(value) === text;
  return isExact || (stored !== null && typeof value === typeof stored) ? value : text;
}

export function parseJson(text: string): JsonValue | undefined {
  try {
    return /^[-\d[{]|^(true|false)$/.test(text) ? (JSON.parse(text) as JsonValue) : undefined;
  } catch {
    return undefined;
  }
}
