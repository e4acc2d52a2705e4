import { partsOfName } from '../../sqltext/quoting';
import type {
  CachedTableDefinition,
  ConnectionDefinition,
  ModelDefinition,
  DatasetDefinition,
} from '../definition';
import { DEFAULT_DIALECT, dialectOf, ENGINES, foldName } from '../engines';
import type { Connection, DimensionGroup, FactTable, PhysicalTable, Table } from '../graph';
import { groupBy } from '../group-by';
import { NameIndex } from '../name-index';
import { embeddingProblem } from '../../sqltext/scan-sql';
import type { ConnectionStatus } from '../vocabulary';
import { addOnce, nodeOf, mutable } from './mutable';
import { placeOf, type Reporter } from './reporter';
import { each, map } from '../../slices/loops';
import type { Steps } from '../../slices/steps';

export interface Tables {
  readonly datasets: readonly Table[];
  readonly factTables: NameIndex<FactTable>;
  readonly dimensionGroups: NameIndex<DimensionGroup>;
}

export function bindConnections({ connections }: ModelDefinition): NameIndex<Connection> {
  return new NameIndex(
    connections.map((definition) => ({
      kind: 'connection',
      ...nodeOf(definition),
      status: statusOf(definition),
      datasets: [],
      views: [],
    })),
  );
}

export function* bindTables(
  model: ModelDefinition,
  connections: NameIndex<Connection>,
  report: Reporter,
): Steps<Tables> {
  const unlinked = <Kind extends Table['kind']>(
    kind: Kind,
    definition: DatasetDefinition,
  ): Omit<Table, 'kind'> & { kind: Kind } => ({
    kind,
    ...nodeOf(definition),
    primaryKey: definition.primaryKey ?? [],
    dimensions: [],
    facts: [],
    measures: [],
    relationships: [],
    incoming: [],
    takesShortestPath: model.version.conventions?.paths === 'shortest',
    verificationFilters: [],
    dataMarts: [],
  });
  const factTables = new NameIndex<FactTable>(
    yield* map(model.factTables, (one) => unlinked('factTable', one)),
  );
  const dimensionGroups = new NameIndex<DimensionGroup>(
    yield* map(model.dimensionGroups, (one) => unlinked('dimensionGroup', one)),
  );
  const datasets = [...factTables.all, ...dimensionGroups.all];
  yield* each(datasets, (dataset) => attach(dataset, connections, report));
  return { datasets, factTables, dimensionGroups };
}

export function tablesOfKind(tables: Tables, kind: Table['kind']): NameIndex<Table> {
  return kind === 'factTable' ? tables.factTables : tables.dimensionGroups;
}

function statusOf({ refreshedAt, state }: ConnectionDefinition): ConnectionStatus {
  if (refreshedAt === undefined) return 'never_verified';
  if (state === 'update_error') return 'failed';
  return state === 'disabled' ? 'inactive' : 'active';
}

function attach(table: Table, connections: NameIndex<Connection>, report: Reporter): void {
  const { definition } = table;
  const connection =
    definition.connection === undefined
      ? undefined
      : report.find(connections, 'connection', definition.connection, placeOf(table, 'connection'));
  if (connection) addOnce(connection.datasets, table);
  mutable(table).connection = connection;
  mutable(table).physical = physicalTable(definition, connection?.definition);

  if (definition.sql === undefined) return;
  if (definition.table !== undefined)
    report.error(placeOf(table, 'sql'), 'It has both a table and sql.', 'Keep one of them.');
  const problem = embeddingProblem(definition.sql.replace(/;\s*$/, ''), dialectOf(table));
  if (problem !== undefined)
    report.error(
      placeOf(table, 'sql'),
      `Its sql cannot be used: ${problem}.`,
      'Give a single query.',
    );
}

export function physicalTable(
  definition: DatasetDefinition,
  connection?: ConnectionDefinition,
): PhysicalTable | undefined {
  const { table } = definition;
  if (table === undefined) return undefined;
  const dialect = connection?.type ?? DEFAULT_DIALECT;
  const { hasDottedNames, schemas } = ENGINES[dialect];
  const pieces = partsOfName(table, dialect);
  const isQuoted = pieces.join('.') !== table;
  const isPlain =
    pieces.length === 1 ||
    pieces.length > 3 ||
    pieces.includes('') ||
    definition.schema !== undefined;
  const isCachedSo = (): boolean => connection?.tables?.some(({ name }) => name === table) ?? false;
  const isWhole = isQuoted ? isCachedSo() : isPlain || (hasDottedNames && isCachedSo());
  const [name = table, ownSchema = definition.schema, ownDatabase = definition.database] = isWhole
    ? []
    : pieces.reverse();
  const database = ownDatabase ?? connection?.database;
  // Where there are no schemas, a connection's counts only in place of a missing database.
  const usesSchema = schemas !== 'none' || database === undefined;
  const place = {
    database,
    schema: ownSchema ?? (usesSchema ? connection?.schema : undefined),
    name,
  };
  const cached = connection && findCachedTable(connection, place);
  const columns = cached && new Map(cached.columns.map((column) => [column.name, column.type]));
  return Object.assign(place, { columns, cached });
}

function findCachedTable(
  connection: ConnectionDefinition,
  { database, schema, name }: PhysicalTable,
): CachedTableDefinition | undefined {
  const fold = (text: string): string => foldName(text, 'tables', connection.type);
  const { schemas, defaultSchema = '' } = ENGINES[connection.type];
  const fallback = (schemas === 'none' ? database : undefined) ?? defaultSchema;
  const wanted = { name: fold(name), schema: fold(schema ?? fallback) };
  const qualified = `${wanted.schema}.${wanted.name}`;
  return namesakes(connection)
    .get(lastPart(name))
    ?.find((table) => {
      const cachedName = fold(table.name);
      if (cachedName !== wanted.name) return cachedName === qualified;
      const cachedSchema = table.schema ?? connection.schema;
      return cachedSchema === undefined || fold(cachedSchema) === wanted.schema;
    });
}

const indexes = new WeakMap<ConnectionDefinition, Map<string, CachedTableDefinition[]>>();

/** A connection's cached tables by the last part of their names, so that no table scans them all. */
function namesakes(connection: ConnectionDefinition): Map<string, CachedTableDefinition[]> {
  const index =
    indexes.get(connection) ?? groupBy(connection.tables ?? [], ({ name }) => lastPart(name));
  indexes.set(connection, index);
  return index;
}

function lastPart(name: string): string {
  return name.slice(name.lastIndexOf('.') + 1).toLowerCase();
}
