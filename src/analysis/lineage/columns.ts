import { createHash } from 'node:crypto';
import { cachedColumnType } from '../../model/columns/column-type';
import { dialectOf, ENGINES, foldName } from '../../model/engines';
import type { SqlModel, Table, VersionGraph } from '../../model/graph';
import { groupBy } from '../../model/group-by';
import { REASON_OF_USE, type Column, type EdgeReason } from './lineage-node';
import { mappedColumns } from './mapped-columns';
import { perGraphInSteps } from '../../model/per-graph';
import { queryOf } from './table-query';
import { describedColumn, ModelColumns, modelsBuilding } from './sql-models/model-columns';
import { each, flatMap, group } from '../../slices/loops';
import type { Steps } from '../../slices/steps';
import { tracerOf } from '../../model/sql-models/tracer';

export interface Columns {
  /** Of every table that the model maps or queries: those it names, and the rest of the cached schema's. */
  readonly all: readonly Column[];
  byKey(key: string): Column | undefined;
  of(table: Table, column: string): Column;
  /** What is read for a table's column. A query's own is a node unless it is a warehouse column, unchanged. */
  readFor(table: Table, column: string): Column[];
  /** The warehouse columns that a table's query names, or that choose its rows. */
  namedByQuery(table: Table): ColumnInput[];
  /** What a column of a table's query is computed from, or the column of a SQL model that it stands for. */
  inputsOf(column: Column): readonly ColumnInput[];
  readonly models: ModelColumns;
}

export interface ColumnInput {
  readonly column: Column;
  readonly reason: EdgeReason;
}

export const columnsOf = perGraphInSteps(function* (graph): Steps<Columns> {
  yield* tracerOf.steps(graph);
  const tables = graph.datasets;
  const places = yield* placesOf(
    graph,
    tables,
    yield* flatMap(tables, (table) => queryOf(table)?.sources ?? []),
  );
  const byKey = new Map<string, Column>();
  const of = (table: Table, column: string): Column => {
    const place = places.get(table) ?? placeOf(table, [table]);
    const key = `${place.key}.${escape(foldName(column, 'columns', dialectOf(table)))}`;
    return byKey.get(key) ?? columnAt(place, key, column, cachedColumnType(table, column));
  };
  const readFor = (table: Table, column: string): Column[] => {
    const origins = queryOf(table)?.origins(column) ?? [];
    const isPassedOn = origins.length > 0 && origins.every((origin) => origin.column === column);
    return [...(isPassedOn ? [] : [{ table, column }]), ...origins].map((one) =>
      of(one.table, one.column),
    );
  };
  const namedByQuery = (table: Table): ColumnInput[] => {
    const { named = [], choice = [] } = queryOf(table) ?? {};
    const choosing = choice.map((one) => ({
      column: of(one.table, one.column),
      reason: REASON_OF_USE[one.use],
    }));
    const keys = new Set(choosing.map(({ column }) => column.key));
    const others = named
      .map((one) => of(one.table, one.column))
      .filter(({ key }) => !keys.has(key));
    return [...others.map((column) => ({ column, reason: 'column' as const })), ...choosing];
  };
  /** By the keys of both ends, since a column's node is replaced while tables are added to it. */
  const inputs = new Map<string, { key: string; reason: EdgeReason }[]>();
  const computedFrom = (table: Table, name: string): Column[] => {
    const reads = queryOf(table)?.inputs(name) ?? [];
    const keyed = reads.map((one) => ({
      key: of(one.table, one.column).key,
      reason: REASON_OF_USE[one.use],
    }));
    if (keyed.length > 0) inputs.set(of(table, name).key, keyed);
    return reads.map((one) => of(one.table, one.column));
  };

  const keep = (column: Column): void => void byKey.set(column.key, column);
  const keepCached = (table: Table): void => {
    for (const name of table.physical?.columns?.keys() ?? []) keep(of(table, name));
  };
  yield* each(tables, (table) => {
    const query = queryOf(table);
    (query?.sources ?? [table]).forEach(keepCached);
    const read = [
      ...mappedColumns(table).flatMap((name) => [
        ...readFor(table, name),
        ...computedFrom(table, name),
      ]),
      ...namedByQuery(table).map(({ column }) => column),
    ];
    for (const one of read) {
      const column = byKey.get(one.key) ?? one;
      keep(
        query && !column.tables.includes(table)
          ? { ...column, tables: [...column.tables, table] }
          : column,
      );
    }
  });
  const models = new ModelColumns(graph);
  yield* models.gather([...byKey.values()]);
  const unsure = [...new Set(places.values())].filter(({ candidates }) => candidates.length > 0);
  for (const { key: place, candidates } of unsure) {
    yield;
    const reason = candidates.length > 1 ? 'possible' : 'value';
    for (const { key, column } of byKey.values())
      if (key.startsWith(`${place}.`))
        inputs.set(
          key,
          candidates.map((model) => ({ key: models.require(model, column).key, reason })),
        );
  }
  yield* models.passOnThroughStars();
  yield* each(models.added, keep);

  const inputsOf = (column: Column): ColumnInput[] =>
    inputs
      .get(column.key)
      ?.map(({ key, reason }) => ({ column: byKey.get(key) as Column, reason })) ?? [];
  const all = [...byKey.values()];
  return { all, byKey: (key) => byKey.get(key), of, readFor, namedByQuery, inputsOf, models };
});

/** The names in front of a column's own, outermost first. */
export function qualifiersOf(place: Pick<Column, PlaceProperty>): string[] {
  return [place.connection?.name, place.database, place.schema, place.table].filter(
    (part) => part !== undefined,
  );
}

type PlaceProperty = 'connection' | 'database' | 'schema' | 'table' | 'tables';

interface Place extends Pick<Column, PlaceProperty> {
  readonly key: string;
  label: string;
  sqlModel?: SqlModel;
  /** The SQL models that may build it, or one whose columns another place has. */
  candidates: readonly SqlModel[];
}

function columnAt(place: Place, key: string, column: string, dataType?: string): Column {
  const { connection, database, schema, table, tables, label, sqlModel } = place;
  const name = `${label}.${column}`;
  return {
    kind: 'column',
    key,
    name,
    connection,
    database,
    schema,
    table,
    column,
    dataType: dataType ?? (sqlModel && describedColumn(sqlModel, column)?.type),
    tables,
    sqlModel,
  };
}

function* placesOf(
  graph: VersionGraph,
  tables: readonly Table[],
  queried: readonly Table[],
): Steps<Map<Table, Place>> {
  const own = new Set(tables);
  const byTable = new Map<Table, Place>();
  const byKey = yield* group([...tables, ...queried], (table) => placeOf(table, []).key);
  for (const sharing of byKey.values()) {
    let place: Place | undefined;
    const mapping = sharing.filter((table) => own.has(table));
    for (const table of sharing) byTable.set(table, (place ??= placeOf(table, mapping)));
  }
  yield;
  const claimed = new Set<SqlModel>();
  for (const [place, table] of new Map([...byTable].map(([table, place]) => [place, table]))) {
    const models = modelsBuilding(graph, table);
    const [only, second] = models;
    if (only && !second && !claimed.has(only)) claimed.add((place.sqlModel = only));
    else place.candidates = models;
  }
  // A query is often named after the table that it reads, which keeps the name.
  const taken = new Set(queried.map(({ physical }) => physical?.name.toLowerCase()));
  for (const [{ physical }, place] of byTable)
    if (!physical && (taken.has(place.label.toLowerCase()) || graph.sqlModels.get(place.label)))
      place.label += ' (query)';
  // A label takes on qualifiers until no other table has it.
  let clashing = [...new Set(byTable.values())];
  for (let length = 2; length <= 4; length++) {
    const groups = groupBy(clashing, ({ label }) => label.toLowerCase());
    clashing = [...groups.values()].filter((same) => same.length > 1).flat();
    for (const place of clashing) place.label = qualifiersOf(place).slice(-length).join('.');
  }
  return byTable;
}

function placeOf(table: Table, tables: readonly Table[]): Place {
  const { connection, physical, definition } = table;
  if (physical === undefined) {
    // Tables given as the same query are the same rows.
    const twin = tables[0] ?? table;
    const identity = definition.sql === undefined ? `${table.kind} ${table.name}` : definition.sql;
    const key = `${escape(connection?.name ?? '')}.(${digest(identity.trim())})`;
    return { key, label: twin.name, connection, table: twin.name, tables, candidates: [] };
  }
  const dialect = dialectOf(table);
  const { schemas, defaultSchema } = ENGINES[dialect];
  const [database, schema] =
    schemas === 'none'
      ? [physical.schema ?? physical.database, undefined]
      : [physical.database, physical.schema ?? defaultSchema];
  const key = [connection?.name, database, schema, physical.name]
    .map((part) => escape(foldName(part ?? '', 'tables', dialect)))
    .join('.');
  return {
    key,
    label: physical.name,
    connection,
    database,
    schema,
    table: physical.name,
    tables,
    candidates: [],
  };
}

function escape(part: string): string {
  return part.replace(/[.\\]/g, '\\$&');
}

function digest(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 16);
}
