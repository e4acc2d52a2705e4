import type { Sheet } from '../../exports/write-workbook';
import {
  BINDING_CELLS,
  DEFINITION_PREFIX,
  DEFINITION_SHEETS,
  ELEMENT_PROPERTIES,
  propertyCell,
  propertyColumns,
  type PropertyColumn,
} from '../../model/definition-cells';
import type { Element, VersionGraph } from '../../model/graph';
import { KINDS, type Kind } from '../../model/kinds';
import { fileKey } from '../../model/shapes/records';
import { sheetOf, type Columns } from './columns';

/** What defines a part beyond v1's columns, to follow those in its row. */

interface Defined {
  readonly definition: object;
}

/** For a sheet of any kinds of element. One that gives v1's `formula` has no need of ours. */
export function elementDefinition(hasFormula: (element: Element) => boolean): Columns<Element> {
  const keys = Object.values(ELEMENT_PROPERTIES).flatMap((columns) => [...columns.keys()]);
  const properties = keys.map((key): [string, Columns<Element>[string]] => [
    key,
    ({ kind, definition }) => {
      const column = ELEMENT_PROPERTIES[kind].get(key);
      return column && propertyCell(definition, column);
    },
  ]);
  return prefixed({
    formula: (element) => (hasFormula(element) ? undefined : element.formula),
    ...BINDING_CELLS,
    ...Object.fromEntries(properties),
    problem: ({ problem, definition }) =>
      problem === definition.invalidReason ? undefined : problem,
  });
}

/** For a table or a relationship, without the properties that v1's columns give. */
export function partDefinition(kind: Kind, inV1: readonly string[]): Columns<Defined> {
  return prefixed(cellsOf(propertyColumns(kind, inV1)));
}

/** The kinds that v1's workbook has no sheet for, where the model has any. */
export function definitionSheets(graph: VersionGraph): Promise<Sheet>[] {
  const kinds = Object.keys(DEFINITION_SHEETS) as (keyof typeof DEFINITION_SHEETS)[];
  return kinds.flatMap((kind) => {
    const parts: readonly (Defined & { name: string })[] = KINDS[kind].nodes(graph);
    const named: Columns<{ name: string }> = { [fileKey(kind)]: ({ name }) => name };
    const further = cellsOf(propertyColumns(kind, ['name']));
    return parts.length === 0 ? [] : sheetOf(DEFINITION_SHEETS[kind], named, parts, further);
  });
}

function cellsOf(properties: ReadonlyMap<string, PropertyColumn>): Columns<Defined> {
  return Object.fromEntries(
    [...properties].map(([key, column]) => [
      key,
      ({ definition }: Defined) => propertyCell(definition, column),
    ]),
  );
}

function prefixed<Row>(columns: Columns<Row>): Columns<Row> {
  return Object.fromEntries(
    Object.entries(columns).map(([key, read]) => [DEFINITION_PREFIX + key, read]),
  );
}
