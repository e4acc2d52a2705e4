import { resolve, sep } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  DuckDBInstance,
  DuckDBTimestampValue,
  DuckDBTypeId,
  StatementType,
  type DuckDBConnection,
  type DuckDBValue,
} from '@duckdb/node-api';
import { CONNECT_TIMEOUT_MS, type Driver, type Session, type SessionOptions } from '../driver';
import {
  exactNumber,
  isoTime,
  plainValue,
  readRow,
  shortFloat,
  type Row,
  type ValueReader,
} from '../values';
import { assembleTables, columnOf, quoteByDoubling, requestCondition } from '../warehouse-schema';
import { decodePart, IN_MEMORY } from '../url-parts';

export const driver: Driver = {
  // While a file is open for reading, no other process can write to it.
  idleMs: 500,

  connect: openSession,

  async readSchema(select, request) {
    const [database = '', defaultSchema = ''] = (
      await select('SELECT current_database(), current_schema()')
    )
      .flat()
      .map(String);
    const names = ['schema_name', 'table_name'] as const;
    const asked = `${OWN} AND ${requestCondition(request, defaultSchema, names, quoteByDoubling)}`;
    const columns = await select(`
      SELECT schema_name, table_name, t.comment, column_name, data_type, c.comment, estimated_size,
        (SELECT regexp_replace(sql, '^CREATE .*? AS ', '', 's') FROM duckdb_views() WHERE view_oid = c.table_oid)
      FROM duckdb_columns() AS c LEFT JOIN (SELECT table_oid, comment, estimated_size FROM duckdb_tables()) AS t USING (table_oid)
      WHERE ${asked} AND NOT internal ORDER BY schema_name, table_name, column_index`);
    // A foreign key cannot leave its schema.
    const keys = await select(`
      SELECT schema_name, table_name, constraint_index, unnest(constraint_column_names),
        schema_name, referenced_table, unnest(referenced_column_names)
      FROM duckdb_constraints() WHERE ${asked} AND constraint_type IN ('PRIMARY KEY', 'FOREIGN KEY')`);
    return {
      database,
      username: undefined,
      defaultSchema,
      tables: assembleTables(columns, keys),
      listSchemas: async () =>
        columnOf(await select(`SELECT schema_name FROM duckdb_schemas() WHERE ${OWN} ORDER BY 1`)),
    };
  },
};

const OWN = 'database_name = current_database()';

const databases = new Map<string, { opened: Promise<DuckDBInstance>; sessions: number }>();

/**
 * The sessions on one file share its instance, and with it one limit on memory and one lock. Closing
 * a second instance would give up the lock of the first, as a lock belongs to the process.
 */
async function shareDatabase(
  url: URL,
  options: SessionOptions,
): Promise<{ instance: DuckDBInstance; leave: () => void }> {
  const key = `${String(options.writes)} ${url.href}`;
  const shared = databases.get(key) ?? { opened: openDatabase(url, options), sessions: 0 };
  databases.set(key, shared);
  shared.sessions++;
  const instance = await shared.opened.catch((error: unknown) => {
    databases.delete(key);
    throw error;
  });
  const leave = (): void => {
    if (--shared.sessions > 0) return;
    databases.delete(key);
    instance.closeSync();
  };
  return { instance, leave };
}

/** Opens the file, and shuts out every other file and the network but for `allow`. */
async function openDatabase(url: URL, { writes }: SessionOptions): Promise<DuckDBInstance> {
  const path = decodePart(url.pathname);
  if (/\.(csv|tsv|parquet|jsonl?|ndjson)(\.gz)?$/i.test(path))
    throw new Error(
      "the URL names a file of rows, not a DuckDB database. Write duckdb::memory:?allow=FOLDER, and give a table the sql SELECT * FROM 'FILE'",
    );
  const { allow, ...given } = Object.fromEntries(url.searchParams);
  const instance = await whenUnlocked(() =>
    DuckDBInstance.create(path, {
      autoinstall_known_extensions: 'false',
      allow_community_extensions: 'false',
      ...given,
      access_mode: writes || path === IN_MEMORY ? 'READ_WRITE' : 'READ_ONLY',
    }),
  );
  const allowed = url.searchParams
    .getAll('allow')
    .map((place) => quoteByDoubling(place.includes('://') ? place : resolve(place) + sep));
  const connection = await instance.connect();
  try {
    await connection.run(`
      SET GLOBAL TimeZone = 'UTC';
      SET allowed_directories = [${allowed.join(', ')}];
      SET enable_external_access = false;
      SET lock_configuration = true`);
  } catch (error) {
    instance.closeSync();
    throw error;
  } finally {
    connection.closeSync();
  }
  return instance;
}

/** A file has one writer or many readers, so each waits a while for the other. */
async function whenUnlocked<T>(open: () => Promise<T>): Promise<T> {
  for (const deadline = Date.now() + CONNECT_TIMEOUT_MS; ;) {
    try {
      return await open();
    } catch (error) {
      const isLocked = /Could not set lock|used by another process/.test(String(error));
      if (!isLocked || Date.now() > deadline) throw error;
    }
    await sleep(50);
  }
}

async function openSession(url: URL, options: SessionOptions): Promise<Session> {
  const { instance, leave } = await shareDatabase(url, options);
  const connection = await instance.connect();
  let working: Promise<unknown> | undefined;
  return {
    isLost: false,
    async *run(sql) {
      const batches = runStatement(connection, sql, options.writes);
      for (let next; (next = await (working = batches.next())).done !== true;) yield next.value;
    },
    async close() {
      // An interrupt that comes before the statement has started is lost, so it is repeated.
      const interrupting = setInterval(() => connection.interrupt(), 10);
      await working?.catch(() => undefined);
      clearInterval(interrupting);
      connection.closeSync();
      leave();
    },
  };
}

async function* runStatement(
  connection: DuckDBConnection,
  sql: string,
  writes: boolean,
): AsyncGenerator<Row[]> {
  const statements = await connection.extractStatements(sql);
  if (statements.count !== 1) throw new Error('only one statement may run');
  if (!writes) await connection.run('BEGIN TRANSACTION READ ONLY');
  const prepared = await statements.prepare(0).catch(explainDenial);
  try {
    if (!writes && prepared.statementType !== StatementType.SELECT)
      throw new Error('only a SELECT may run');
    const result = await prepared.stream();
    const readers = result.columnTypes().map(({ typeId }) => READERS[typeId] ?? otherValue);
    for (let chunk; (chunk = await result.fetchChunk())?.rowCount;)
      yield chunk.getRows().map((row) => readRow(row, readers));
  } finally {
    prepared.destroySync();
  }
  if (!writes) await connection.run('ROLLBACK');
}

function explainDenial(error: unknown): never {
  (error as Error).message = (error as Error).message.replace(
    ' - file system operations are disabled by configuration',
    '. To let it be read, add ?allow=FOLDER to the warehouse URL',
  );
  throw error;
}

const time: ValueReader<DuckDBValue> = (value) => isoTime(String(value));

const READERS: Partial<Record<DuckDBTypeId, ValueReader<DuckDBValue>>> = {
  [DuckDBTypeId.DECIMAL]: (value) => exactNumber(String(value)),
  [DuckDBTypeId.FLOAT]: (value) => shortFloat(value as number),
  [DuckDBTypeId.TIMESTAMP]: time,
  [DuckDBTypeId.TIMESTAMP_S]: time,
  [DuckDBTypeId.TIMESTAMP_MS]: time,
  [DuckDBTypeId.TIMESTAMP_NS]: time,
  // Its own text is in the zone of this process.
  [DuckDBTypeId.TIMESTAMP_TZ]: (value) =>
    time(new DuckDBTimestampValue((value as { micros: bigint }).micros)),
};

const otherValue: ValueReader<DuckDBValue> = (value) =>
  typeof value === 'object' ? String(value) : plainValue(value);
