import { listWords } from '../../formula/suggest';
import type {
  DataMart,
  FactTable,
  MartField,
  MartMeasure,
  VersionGraph,
  Table,
} from '../../model/graph';
import type { MeasureTree } from '../../model/measures/measure-tree';
import { resolveMeasure } from '../../model/measures/resolve-measure';
import type { Column } from '../tree/expressions';
import { mention, mentionFirst } from '../../model/kinds';
import { reach } from '../../model/joins/reach';
import type { MeasureRequest, Request, RowFilter } from '../request';
import { refuse } from '../refusal';
import type { MartColumns } from './mart-columns';

/** What a mart on one table, or a `join` of several, asks of the planner. */
export function joinedRequest(mart: DataMart, columns: MartColumns, graph: VersionGraph): Request {
  const grouped = mart.definition.type !== 'without_grouping';
  if (mart.mergeType === 'join') {
    if (!grouped)
      refuse(
        'A join merges groups, so the mart must be grouped.',
        mart,
        'Use a union, or a type with grouping.',
      );
    const fact = mart.facts.find(({ include }) => include)?.element;
    if (fact)
      refuse(
        `${mentionFirst(fact)} cannot be a column of a join, which merges by shared dimensions.`,
        fact,
        'Use a union, or a measure.',
      );
  }
  for (const field of columns.keys.keys()) {
    const having = tablesWith(field);
    const lacking = mart.factTables.find((table) => !having.includes(table));
    if (lacking) {
      refuse(
        `${mentionFirst(field.element)} cannot be reached from ${mention(lacking)}, and every table of a join must share it.`,
        field.element,
        'Use a union, or leave it out.',
      );
    }
  }
  return {
    grouped,
    tables: mart.factTables,
    keys: [...columns.keys.values()],
    filters: filtersOf(mart),
    measures: [...columns.measures].map(([measure, column]) =>
      measureRequest(
        measure,
        column,
        columns,
        resolveMeasure(graph, measure.element, {
          allowed: mart.factTables,
          preferred: measure.chosenTable,
        }),
      ),
    ),
  };
}

/** What each table of a `union` asks: the keys and measures that it has. */
export function unionRequests(
  mart: DataMart,
  columns: MartColumns,
  graph: VersionGraph,
): Map<FactTable, Request> {
  const keys = [...columns.keys].map(([field, key]) => ({ key, tables: tablesWith(field) }));
  const measures = [...columns.measures].map(([measure, column]) => ({
    measure,
    column,
    tables: homesOf(measure),
  }));
  const filters = filtersOf(mart);
  return new Map(
    mart.factTables.map((table) => [
      table,
      {
        grouped: mart.definition.type !== 'without_grouping',
        tables: [table],
        keys: keys.filter(({ tables }) => tables.includes(table)).map(({ key }) => key),
        filters,
        measures: measures
          .filter(({ tables }) => tables.includes(table))
          .map(({ measure, column }) =>
            measureRequest(
              measure,
              column,
              columns,
              resolveMeasure(graph, measure.element, { allowed: [table], preferred: table }),
            ),
          ),
        needsRows: keys.length > 0,
      },
    ]),
  );
}

/** The mart's tables that have a field. That none has, or that one has it ambiguously, is an error. */
function tablesWith({ mart, element, role }: MartField): FactTable[] {
  if (element.problem !== undefined)
    refuse(`${mentionFirst(element)} has no SQL. ${element.problem}`, element);
  const results = mart.factTables.map((table) => reach(table, element, role));
  const tables = mart.factTables.filter((_, index) => results[index]?.ok);
  for (const result of results) {
    if (!result.ok && (result.reason !== 'unreachable' || tables.length === 0))
      refuse(result.message, element, result.suggestion);
  }
  return tables;
}

function homesOf({ mart, element, chosenTable }: MartMeasure): readonly FactTable[] {
  if (element.problem !== undefined)
    refuse(`${mentionFirst(element)} has no SQL. ${element.problem}`, element);
  const { homeTables, sourceTables } = element;
  const homes = mart.factTables.filter(
    (table) => sourceTables.length === 0 || homeTables.includes(table),
  );
  if (homes.length > 0) return chosenTable && homes.includes(chosenTable) ? [chosenTable] : homes;
  const names = sourceTables.map(({ name }) => `"${name}"`);
  if (homeTables.length > 0)
    refuse(
      `${mentionFirst(element)} needs the fact table ${listWords(names, 'or')}, which the mart does not have.`,
      element,
    );
  return refuse(
    `${mentionFirst(element)} spans ${listWords(names)}, and a union keeps each table's rows apart.`,
    element,
    'Merge with a join.',
  );
}

function filtersOf(mart: DataMart): RowFilter[] {
  return [...mart.dimensions, ...mart.facts].flatMap((field) => {
    if (field.filter === undefined) return [];
    const { expression } = field.filter;
    if (expression === undefined)
      refuse(`The filter on ${mention(field.element)} cannot be read.`, field.element);
    const tables: readonly Table[] = tablesWith(field);
    return [{ condition: expression, appliesIn: (table: Table) => tables.includes(table) }];
  });
}

function measureRequest(
  { mart, element, aggregation, groupBy }: MartMeasure,
  column: Column,
  columns: MartColumns,
  tree: MeasureTree,
): MeasureRequest {
  const keys = groupBy.map(
    (field) =>
      columns.keys.get(field) ??
      refuse(
        `${mentionFirst(element)} is grouped by "${field.label}", which is not a column of the mart.`,
        element,
        'Include it.',
      ),
  );
  const isGrouped = mart.definition.type !== 'without_grouping';
  if (aggregation === 'none' && isGrouped)
    refuse(
      `${mentionFirst(element)} has the aggregation "none", which only an ungrouped mart allows.`,
      element,
    );
  const isOwnLevel = aggregation === (isGrouped ? 'default' : 'none');
  return {
    column,
    element,
    tree,
    groupBy: isOwnLevel ? undefined : aggregation === 'custom' ? keys : [],
  };
}
