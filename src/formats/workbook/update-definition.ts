import {
  BINDING_CELLS,
  DEFINITION_PREFIX,
  ELEMENT_PROPERTIES,
  propertyCell,
  type PropertyColumn,
} from '../../model/definition-cells';
import type { Diagnostic } from '../../model/diagnostic';
import { mention } from '../../model/kinds';
import type { DocumentNode } from '../../model/shapes/document-node';
import { Reading } from '../../model/shapes/shape';
import { parseDocuments } from '../documents/parse-documents';
import { CUT_MARK, isUnchanged } from './is-unchanged';
import { tidy, type Cell } from './sheet';
import { updateFormula, type RowUpdate } from './update-element';

/** Applies the `definition.` cells that were edited, each read as a model file's value. A blank removes its property. */
export function updateDefinition(update: RowUpdate): void {
  const { row, element, before, report } = update;
  for (const [key, cell] of row.definition) {
    const column = ELEMENT_PROPERTIES[row.kind].get(key);
    if (key === 'formula') updateFormula(update, cell);
    else if (column) {
      if (!isUnchanged(cell, before && propertyCell(before.definition, column)))
        Object.assign(element, { [column.property]: readCell(cell, key, column, update) });
    } else if (cell.text !== '' && key !== 'problem' && !(key in BINDING_CELLS))
      report(
        'error',
        `The column "${DEFINITION_PREFIX}${key}" is not for a ${row.kind}.`,
        'Clear the cell.',
      );
  }
}

/** One warning for all the rows that say something else about where their element lies than the version does. */
export function reportBindings(updates: readonly RowUpdate[]): Diagnostic[] {
  const differing = updates.flatMap(({ row, before }) =>
    Object.entries(BINDING_CELLS).flatMap(([key, cellOf]) => {
      const cell = row.definition.get(key);
      return cell && !isUnchanged(cell, before && cellOf(before)) ? [{ row, key }] : [];
    }),
  );
  const [first] = differing;
  if (first === undefined) return [];
  const headings = new Set(differing.map(({ key }) => `"${DEFINITION_PREFIX}${key}"`));
  const others = new Set(differing.map(({ row }) => row)).size - 1;
  const rest = others === 0 ? '' : ` and ${others} more`;
  return [
    {
      severity: 'warning',
      message: `A workbook binds nothing to the warehouse, so ${[...headings].join(', ')} of ${mention(first.row)}${rest} ${headings.size === 1 ? 'is' : 'are'} not applied.`,
      suggestion: 'Bind elements in the model file.',
      location: first.row.location,
    },
  ];
}

function readCell(
  cell: Cell,
  key: string,
  { field: { shape } }: PropertyColumn,
  { row, report }: RowUpdate,
): unknown {
  const [text, heading] = [tidy(cell.text), DEFINITION_PREFIX + key];
  if (text === '') return undefined;
  const problems: Diagnostic[] = [];
  const reading = new Reading(() => row.location, problems, new Set());
  const scalar: DocumentNode = { kind: 'scalar', offset: 0, text, value: text };
  // A formula starts with a bracket too, so only the schema can say that this is YAML.
  const { type } = shape.schema({});
  const isYaml = /^[[{]/.test(text) && (type === undefined || type === 'array');
  const parsed = isYaml ? parseDocuments(text, row.location.file) : undefined;
  const node = parsed ? parsed.documents?.[0]?.root : scalar;
  const value = node && shape.read(node, heading, reading);
  for (const { message, suggestion = '' } of [...(parsed?.diagnostics ?? []), ...problems])
    report('error', `In "${heading}": ${message}`, suggestion);
  if (text.endsWith(CUT_MARK))
    report('error', `"${heading}" was cut to fit its cell.`, 'Set it in the model file.');
  return value;
}
