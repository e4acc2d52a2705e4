import { foldName, type DialectName } from '../../model/engines';
import type { Connection, DataMart, VersionGraph } from '../../model/graph';
import { wholeOf } from '../../model/policies/access';
import { rollupsOf } from '../../model/rollups';
import type { RollupState } from '../../plan/rollups/rollup';
import { compileMart } from '../../sql/compile-mart';
import type { CompiledSql, CompileResult } from '../../sql/compile-result';
import { dialects } from '../../sql/dialects/dialects';
import type { Warehouse } from '../../warehouse/warehouse';
import { WarehouseError } from '../../warehouse/warehouse-error';
import type { WarehouseTable } from '../../warehouse/warehouse-schema';
import { digestOf, parseRecord } from './build-record';

export interface TablePlace {
  readonly database?: string;
  readonly schema?: string;
  readonly name: string;
}

/** Where a rollup's table is, as the statements of a dialect name it. */
export function placeOfRollup({ view }: DataMart, dialect: DialectName): TablePlace {
  const path =
    view?.physical && dialects[dialect].tablePath(view.physical, view.connection?.definition);
  const [name = '', schema, database] = path?.toReversed() ?? [];
  return { database, schema, name };
}

/** What the warehouse says of the rollups of one connection. If it cannot say, none is read. */
export async function readRollupStates(
  given: VersionGraph,
  connection: Connection | undefined,
  warehouse: Warehouse,
): Promise<(mart: DataMart) => RollupState> {
  const graph = wholeOf(given);
  const marts = rollupsOf(graph).filter(({ view }) => view?.connection?.id === connection?.id);
  try {
    const tables = await findRollupTables(warehouse, marts, AbortSignal.timeout(LOOK_UP_MS));
    const { engine } = warehouse.address;
    const states = new Map(
      marts.map((mart) => [mart.id, stateOf(graph, mart, engine, tables.get(mart))]),
    );
    return ({ id }) => states.get(id) ?? { problem: 'it is in another connection' };
  } catch (error) {
    if (!(error instanceof WarehouseError)) throw error;
    return () => ({ problem: 'the warehouse could not be asked about it' });
  }
}

export const LOOK_UP_MS = 10_000;

/** The tables of those rollups that have one in the warehouse. */
export async function findRollupTables(
  warehouse: Warehouse,
  marts: readonly DataMart[],
  signal?: AbortSignal,
): Promise<Map<DataMart, WarehouseTable>> {
  const { engine } = warehouse.address;
  const places = marts.map((mart) => ({ mart, ...placeOfRollup(mart, engine) }));
  const same = (a: string, b: string): boolean =>
    foldName(a, 'tables', engine) === foldName(b, 'tables', engine);
  const found = new Map<DataMart, WarehouseTable>();
  for (const database of new Set(places.map((place) => place.database))) {
    const own = places.filter((place) => place.database === database);
    const request = {
      database,
      schemas: own.map(({ schema }) => schema),
      tables: own.map(({ name }) => name),
    };
    const { tables, defaultSchema } = await warehouse.readSchema(request, signal);
    for (const { mart, schema = defaultSchema, name } of own) {
      const table = tables.find((one) => same(one.schema, schema) && same(one.name, name));
      if (table) found.set(mart, table);
    }
  }
  return found;
}

const statements = new WeakMap<DataMart, Map<DialectName, CompileResult>>();

/** The statement that defines a rollup. It has every row, whoever asks. */
export function definitionOf(
  graph: VersionGraph,
  mart: DataMart,
  dialect: DialectName,
): CompileResult {
  const known = statements.get(mart) ?? new Map<DialectName, CompileResult>();
  const result = known.get(dialect) ?? compileMart(graph, mart, { dialect, unrestricted: true });
  statements.set(mart, known.set(dialect, result));
  return result;
}

/** A table with no record is another tool's, and is taken at the model's word unless the mart has `build`. */
export function stateOf(
  graph: VersionGraph,
  mart: DataMart,
  dialect: DialectName,
  table: WarehouseTable | undefined,
): RollupState {
  if (table === undefined) return { problem: 'its table is not in the warehouse' };
  const record = parseRecord(table.description);
  if (record === undefined && mart.definition.build) return { problem: 'it has not been built' };
  const definition = definitionOf(graph, mart, dialect);
  if (!definition.ok || (record && record.definition !== digestOf(definition.sql)))
    return { problem: 'its table was built from another definition' };
  const lacking = lackingColumn(definition, table);
  return lacking === undefined
    ? { rows: table.rowCount }
    : { problem: `its table has no column "${lacking}"` };
}

export function lackingColumn(
  { columns, dialect }: CompiledSql,
  table: WarehouseTable,
): string | undefined {
  const present = new Set(table.columns.map(({ name }) => foldName(name, 'columns', dialect)));
  return columns.find(({ name }) => !present.has(foldName(name, 'columns', dialect)))?.name;
}
