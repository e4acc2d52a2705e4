import { bindModel } from '../../model/bind-model';
import type { ElementDefinition, ModelDefinition } from '../../model/definition';
import { formatLocation, type Diagnostic } from '../../model/diagnostic';
import { isServedAsGroup } from '../../model/dimension-groups';
import type { Element, VersionGraph } from '../../model/graph';
import { mentionFirst } from '../../model/kinds';
import { markInvalid } from '../../model/mark-invalid';
import { lookalikeKey, nameKey } from '../../model/name-index';
import { ELEMENT_KINDS } from '../../model/vocabulary';
import type { ReadResult } from '../document-format';
import { declareDerived } from './declare-derived';
import { readRows, type ElementRow } from './read-rows';
import { tidy, type Sheet } from './sheet';
import { reportBindings, updateDefinition } from './update-definition';
import { statedIn, updateElement, type RowUpdate } from './update-element';

export interface AppliedWorkbook extends ReadResult {
  readonly format: string;
  readonly skipped: readonly string[];
}

/** Updates a version's elements by name from a workbook's sheets, and adds the new ones. It removes none. */
export function applyWorkbook(sheets: readonly Sheet[], current: ModelDefinition): AppliedWorkbook {
  const diagnostics: Diagnostic[] = [];
  const attributeKeys = new Set(
    elementsOf(current).flatMap(({ attributes = {} }) => Object.keys(attributes)),
  );
  const { rows, skipped } = readRows(sheets, attributeKeys, diagnostics);

  const draft = {
    ...mapElements(current, (element) => ({
      ...element,
      bindings: element.bindings?.map((binding) => ({ ...binding })),
    })),
    dimensionGroups: [...current.dimensionGroups],
  };
  const updates = matchRows(
    inStatedOrder(withoutRepeats(rows, current, diagnostics)),
    current,
    draft,
    diagnostics,
  );
  for (const update of updates) {
    updateElement(update);
    updateDefinition(update);
    placeInGroup(update, draft);
  }
  diagnostics.push(...reportBindings(updates));
  // Binding again is costly, and most workbooks edit nothing that is derived.
  let undeclared: VersionGraph | undefined;
  for (const update of updates) {
    declareDerived(update, () => {
      undeclared ??= bindModel(mapElements(draft, ({ declared, ...element }) => element)).graph;
      return undeclared[`${update.row.kind}s`].get(update.element.name);
    });
  }
  // Where there are tables, a broken formula would break SQL that works today, so it stays an error.
  const definition =
    draft.factTables.length > 0 ? draft : markInvalid(mapElements(draft, withoutStaleMark));
  return { definition, diagnostics, skipped, format: 'register' };
}

function matchRows(
  rows: readonly ElementRow[],
  current: ModelDefinition,
  draft: ModelDefinition,
  diagnostics: Diagnostic[],
): RowUpdate[] {
  const { graph } = bindModel(current);
  const known = new Map<string, Element>(
    [...graph.measures.all, ...graph.dimensions.all, ...graph.facts.all].map((element) => [
      nameKey(tidy(element.name)),
      element,
    ]),
  );
  const lookalikes = new Map([...known].map(([key, element]) => [lookalikeKey(key), element]));
  return rows.flatMap((row) => {
    const { kind, name, location } = row;
    const report: RowUpdate['report'] = (severity, message, suggestion) =>
      void diagnostics.push({
        severity,
        message: `${mentionFirst(row)}: ${message}`,
        suggestion,
        location,
      });
    const before = known.get(nameKey(name)) ?? lookalikes.get(lookalikeKey(name));
    if (before && before.kind !== kind) {
      report(
        'error',
        `The name is already that of a ${before.kind}.`,
        `Rename it, or list it as a ${before.kind}.`,
      );
      return [];
    }
    const list = draft[`${kind}s`];
    const element = (before && list[before.rowNumber - 1]) ?? { name };
    if (before === undefined) list.push(element);
    element.origin = location;
    return [{ row, element, before, report }];
  });
}

/** Names that only look the same are repeats too, unless the version has each of them. */
function withoutRepeats(
  rows: readonly ElementRow[],
  current: ModelDefinition,
  diagnostics: Diagnostic[],
): ElementRow[] {
  const stored = new Set(elementsOf(current).map(({ name }) => nameKey(tidy(name))));
  const storedAs = new Map([...stored].map((key) => [lookalikeKey(key), key]));
  const firsts = new Map<string, ElementRow>();
  for (const row of rows) {
    const [own, look] = [nameKey(row.name), lookalikeKey(row.name)];
    const key = stored.has(own) ? own : (storedAs.get(look) ?? look);
    const first = firsts.get(key);
    if (first === undefined) firsts.set(key, row);
    else {
      diagnostics.push({
        severity: 'error',
        message: `${mentionFirst(row)}: The name is a duplicate of the ${first.kind} at ${formatLocation(first.location)}.`,
        suggestion: `Remove or rename one of the two; ${nameKey(first.name) === own ? 'letter case' : 'a no-break space'} does not tell names apart.`,
        location: row.location,
      });
    }
  }
  return [...firsts.values()];
}

/** A sheet that was sorted by another column still has its row numbers. */
function inStatedOrder(rows: readonly ElementRow[]): ElementRow[] {
  const numberOf = ({ cells }: ElementRow): number =>
    parseInt(cells.get('row_number')?.text ?? '', 10);
  return ELEMENT_KINDS.flatMap((kind) => {
    const own = rows.filter((row) => row.kind === kind);
    const numbers = new Set(own.map(numberOf));
    return numbers.size < own.length || numbers.has(NaN)
      ? own
      : own.sort((a, b) => numberOf(a) - numberOf(b));
  });
}

/** A dimension that has no column yet joins the group that its row names, which is created if need be. */
function placeInGroup({ row, element, before, report }: RowUpdate, draft: ModelDefinition): void {
  const name = statedIn(row.cells.get('dimension_group'));
  const isNamed = (other: string): boolean => lookalikeKey(tidy(other)) === lookalikeKey(name);
  const { bindings = [] } = element;
  if (
    name === '' ||
    before?.bindings.some(({ table }) => table && isServedAsGroup(table) && isNamed(table.name)) ||
    bindings.some(({ tableKind, table }) => tableKind === 'dimensionGroup' && isNamed(table))
  )
    return;
  if (row.kind !== 'dimension') {
    report(
      'warning',
      `Only a dimension has a dimension group, so "${name}" is not applied.`,
      'Clear the cell.',
    );
  } else if (
    bindings.some(
      ({ tableKind, column, formula, sql }) =>
        tableKind === 'factTable' || (column ?? formula ?? sql) !== undefined,
    )
  ) {
    report(
      'warning',
      `It keeps its bindings, and is not moved to the dimension group "${name}".`,
      'Move it in the model file.',
    );
  } else {
    const group = draft.dimensionGroups.find((known) => isNamed(known.name));
    if (group === undefined) draft.dimensionGroups.push({ name, origin: row.location });
    element.bindings = [{ tableKind: 'dimensionGroup', table: group?.name ?? name }];
  }
}

/** The name that a formula missed may have come with this workbook. */
function withoutStaleMark(element: ElementDefinition): ElementDefinition {
  return /: Unknown name \[/.test(element.invalidReason ?? '')
    ? { ...element, invalidReason: undefined }
    : element;
}

function elementsOf(definition: ModelDefinition): ElementDefinition[] {
  return ELEMENT_KINDS.flatMap((kind) => definition[`${kind}s`]);
}

function mapElements(
  definition: ModelDefinition,
  change: (element: ElementDefinition) => ElementDefinition,
): ModelDefinition {
  const { measures, dimensions, facts } = definition;
  return {
    ...definition,
    measures: measures.map(change),
    dimensions: dimensions.map(change),
    facts: facts.map(change),
  };
}
