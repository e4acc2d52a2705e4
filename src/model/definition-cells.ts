import { dump } from 'js-yaml';
import type { BindingDefinition, JsonValue } from './definition';
import type { Element } from './graph';
import { KINDS, type Kind } from './kinds';
import { fileKey, type Field, type Fields } from './shapes/records';
import type { ElementKind } from './vocabulary';

/** The columns of a workbook that hold what v1's own leave out. Exports write them, and imports read them. */

export const DEFINITION_PREFIX = 'definition.';

export type DefinitionCell = string | number | boolean | undefined;

/** A property of a definition, under its key in a model file. */
export interface PropertyColumn {
  readonly property: string;
  readonly field: Field<unknown>;
}

/** The properties of a kind by their keys, apart from those that an import assigns. */
export function propertyColumns(
  kind: Kind,
  without: readonly string[] = [],
): Map<string, PropertyColumn> {
  const fields: Fields = KINDS[kind].fields;
  return new Map(
    Object.entries(fields)
      .filter(([property, { assigned }]) => assigned !== true && !without.includes(property))
      .map(([property, field]) => [fileKey(property, field), { property, field }]),
  );
}

/** Text, a number or a flag as it is, and a list or a mapping as one line of YAML. */
export function propertyCell(
  definition: object,
  { property, field }: PropertyColumn,
): DefinitionCell {
  const value = (definition as Record<string, unknown>)[property];
  const written: JsonValue = value === undefined ? null : field.shape.write(value);
  if (written === null || typeof written !== 'object') return written ?? undefined;
  return Object.keys(written).length === 0 && field.keepEmpty !== true
    ? undefined
    : dump(written, { flowLevel: 0, lineWidth: -1, noRefs: true }).trim();
}

const IN_V1 = ['name', 'group', 'block', 'attributes', 'declared', 'formula'];

export const ELEMENT_PROPERTIES: Record<ElementKind, ReadonlyMap<string, PropertyColumn>> = {
  measure: propertyColumns('measure', [...IN_V1, 'description', 'dataType', 'status']),
  dimension: propertyColumns('dimension', [...IN_V1, 'dataType', 'status']),
  fact: propertyColumns('fact', [...IN_V1, 'description']),
};

/** Where an element lies in the warehouse. An import does not change that. */
export const BINDING_CELLS: Readonly<Record<string, (element: Element) => DefinitionCell>> = {
  table: ({ definition: { bindings = [] } }) =>
    bindings.map(({ table }) => table).join('\n') || undefined,
  column: (element) => byTable(element, ({ column }) => column),
  sql: (element) => byTable(element, ({ sql }) => sql),
  level: (element) => byTable(element, ({ level }) => level),
  formula_by_table(element) {
    const cell = byTable(element, ({ formula = element.definition.formula }) => formula);
    return cell === element.formula ? undefined : cell;
  },
};

/** One value where all its tables agree, and otherwise a line for each table that has one. */
function byTable(
  { definition: { bindings = [] } }: Element,
  valueIn: (binding: BindingDefinition) => DefinitionCell,
): DefinitionCell {
  const values = bindings.map(valueIn);
  if (values.every((value) => value === values[0])) return values[0];
  return bindings
    .flatMap(({ table }, at) => (values[at] === undefined ? [] : `${table}: ${values[at]}`))
    .join('\n');
}

const ELEMENT_KEYS = new Set([
  'formula',
  'problem',
  ...Object.keys(BINDING_CELLS),
  ...Object.values(ELEMENT_PROPERTIES).flatMap((columns) => [...columns.keys()]),
]);

/** `filter` for the heading `definition.filter`. Nothing for a heading that no sheet of elements has. */
export function definitionKeyOf(heading: string): string | undefined {
  const key = heading.slice(DEFINITION_PREFIX.length);
  return heading.startsWith(DEFINITION_PREFIX) && ELEMENT_KEYS.has(key) ? key : undefined;
}

/** The sheets that follow v1's, by kind. Each has its kind's key as its first heading, and an import skips it. */
export const DEFINITION_SHEETS = {
  dataMart: 'Data Marts',
  view: 'Views',
  parameter: 'Parameters',
} as const;
