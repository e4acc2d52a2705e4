import { labelOf, originOf, type Language } from '../../exports/v1-values';
import type { Cell, Sheet } from '../../exports/write-workbook';
import { definitionKeyOf } from '../../model/definition-cells';
import { isServedAsGroup } from '../../model/dimension-groups';
import type { Dimension, Element, Fact, Measure, VersionGraph } from '../../model/graph';
import { allElements } from '../graph-indexes';
import { sheetOf, within, type Columns } from './columns';
import { elementDefinition } from './definition-columns';

export function measureSheet(graph: VersionGraph, language: Language): Promise<Sheet> {
  return withAttributes('Measures', measureColumns(language), graph.measures.all);
}

export function dimensionSheet(graph: VersionGraph, language: Language): Promise<Sheet> {
  return withAttributes('Dimensions', dimensionColumns(language), graph.dimensions.all);
}

export function factSheet(graph: VersionGraph, language: Language): Promise<Sheet> {
  return withAttributes('Facts', factColumns(language), graph.facts.all);
}

/** All three kinds on one sheet. A row has the cells of its own kind alone. */
export function combinedSheet(graph: VersionGraph, language: Language): Promise<Sheet> {
  const byKind = {
    measure: measureColumns(language),
    dimension: dimensionColumns(language),
    fact: factColumns(language),
  } as Record<Element['kind'], Columns<Element>>;
  const headers = Object.values(byKind).flatMap((columns) => Object.keys(columns));
  const cells = headers.map(
    (header) => [header, (element: Element) => byKind[element.kind][header]?.(element)] as const,
  );
  const columns: Columns<Element> = { type: ({ kind }) => kind, ...Object.fromEntries(cells) };
  return withAttributes('RMD', columns, allElements(graph));
}

const PLACE: Columns<Element> = {
  row_number: ({ rowNumber }) => rowNumber,
  group: ({ definition }) => definition.group,
  block: ({ definition }) => definition.block,
};

function measureColumns(language: Language): Columns<Measure> {
  return {
    ...PLACE,
    measure_name: ({ name }) => name,
    measure_description: ({ definition }) => definition.description,
    ...originColumns(language),
    display_data_type: ({ dataType }) => labelOf(dataType, language),
    measure_type: ({ type }) => type,
    formula: ({ formula }) => formula,
    status: ({ definition }) => labelOf(definition.status ?? 'active', language),
  };
}

function dimensionColumns(language: Language): Columns<Dimension> {
  return {
    ...PLACE,
    dimension_name: ({ name }) => name,
    dimension_type: ({ type }) => type,
    dimension_group: ({ bindings }) =>
      bindings.find(({ table }) => table && isServedAsGroup(table))?.table?.name,
    display_data_type: ({ dataType }) => labelOf(dataType, language),
    source_data_type: ({ sourceDataType }) => (sourceDataType === '' ? null : sourceDataType),
    status: ({ definition }) => labelOf(definition.status ?? 'active', language),
  };
}

function factColumns(language: Language): Columns<Fact> {
  return {
    ...PLACE,
    fact_name: ({ name }) => name,
    fact_description: ({ definition }) => definition.description,
    ...originColumns(language),
    fact_type: ({ type }) => type,
  };
}

function originColumns(language: Language): Columns<Element> {
  return {
    original_source_type: ({ source, definition }) =>
      originOf(source, definition.declared, language).type,
    ...within(
      'original_source',
      ({ source, definition }: Element) => originOf(source, definition.declared, language).source,
      {
        connection: ({ connection }) => connection,
        db: ({ database }) => database,
        schema: ({ schema }) => schema,
        table: ({ table }) => table,
        column: ({ column }) => column,
      },
    ),
  };
}

const DEFINITION = elementDefinition(({ kind }) => kind === 'measure');

/** As `import` reads it back: the documented columns, one for each attribute, then the rest of the definition. */
function withAttributes<Row extends Element>(
  name: string,
  documented: Columns<Row>,
  elements: readonly Row[],
): Promise<Sheet> {
  // An object would put a header such as "2026" first.
  const columns = new Map(Object.entries(documented));
  const keys = elements.flatMap(({ definition }) => Object.keys(definition.attributes ?? {}));
  for (const key of new Set(keys))
    columns.set(attributeHeader(key), ({ definition: { attributes = {} } }): Cell => {
      const value = Object.hasOwn(attributes, key) ? attributes[key] : undefined;
      return typeof value === 'object' && value !== null ? JSON.stringify(value) : value;
    });
  return sheetOf(name, columns, elements, DEFINITION);
}

/** The words of which v1's keys are made. */
const KEY_WORDS =
  /^(row|number|id|group|block|measure|dimension|fact|name|description|original|source|type|connection|db|schema|table|column|display|data|formula|status|[\s._])+$/i;

/** An attribute whose key could be misread as a header says what it is. */
function attributeHeader(key: string): string {
  const isPlain =
    /^\S+( \S+)*$/.test(key) && !key.startsWith('attributes.') && !definitionKeyOf(key);
  return isPlain && !KEY_WORDS.test(key) ? key : `attributes.${key}`;
}
