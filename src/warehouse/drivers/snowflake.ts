import { configure, createConnection, type Column, type RowStatement } from 'snowflake-sdk';
import { checkSelect, type Lexicon } from '../check-select';
import { APPLICATION_NAME, type Driver, type Session, type SessionOptions } from '../driver';
import { informationSchemaReader } from '../information-schema';
import { RowBuffer } from '../row-buffer';
import {
  exactNumber,
  floatNumber,
  isoTime,
  plainValue,
  readRow,
  type ValueReader,
} from '../values';
import { quoteByBackslash } from '../warehouse-schema';
import { decodePart, pathParts } from '../url-parts';

// It would write its log to stdout and to a file in the working directory.
configure({ logLevel: 'OFF', additionalLogToConsole: false });

export const driver: Driver = {
  connect: openSession,
  readSchema: informationSchemaReader({
    currentDatabase: 'current_database()',
    defaultSchema: 'PUBLIC',
    details: `t.comment, c.column_name,
      c.data_type || COALESCE('(' || c.numeric_precision || ',' || c.numeric_scale || ')', ''),
      c.comment, t.row_count`,
    quoteName: (name) => `"${name.replaceAll('"', '""')}"`,
    quoteText: quoteByBackslash,
  }),
};

const LEXICON: Lexicon = {
  inert: /(?:--|\/\/)[^\r\n]*|'(?:[^'\\]|\\[^])*'|"[^"]*"|(?<![\w$])\$\$[^]*?\$\$/,
  nestsComments: false,
};

/** Snowflake has no read-only session, so a reader's statement is checked. */
async function openSession(url: URL, { writes, timeoutMs }: SessionOptions): Promise<Session> {
  const [database, schema] = pathParts(url);
  const connection = createConnection({
    account: decodePart(url.hostname),
    username: decodePart(url.username),
    password: decodePart(url.password) || undefined,
    database,
    schema,
    ...Object.fromEntries(url.searchParams),
    application: APPLICATION_NAME,
    representNullAsStringNull: false,
  });
  let running: RowStatement | undefined;
  const execute = (sqlText: string): Promise<RowStatement> =>
    new Promise((resolve, reject) => {
      running = connection.execute({
        sqlText,
        streamResult: true,
        rowMode: 'array',
        fetchAsString: ['Number', 'Date', 'JSON'],
        complete(error, statement) {
          running = undefined;
          if (error) reject(error);
          else resolve(statement);
        },
      });
    });
  const session: Session = {
    get isLost() {
      return !connection.isUp();
    },
    async *run(sql) {
      if (!writes) checkSelect(sql, LEXICON);
      const statement = await execute(sql);
      const readers = (statement.getColumns() ?? []).map(readerOf);
      const stream = statement.streamRows();
      const rows = new RowBuffer(stream);
      stream.on('data', (row: unknown[]) => rows.add(readRow(row, readers)));
      stream.on('error', (error) => rows.end(error)).on('end', () => rows.end());
      yield* rows;
    },
    async close() {
      await new Promise((resolve) => (running ? running.cancel(resolve) : resolve(undefined)));
      await new Promise((resolve) => connection.destroy(resolve));
    },
  };
  await new Promise((resolve, reject) =>
    connection.connect((error) => (error ? reject(error) : resolve(undefined))),
  );
  const limit = timeoutMs ? `, STATEMENT_TIMEOUT_IN_SECONDS = ${Math.ceil(timeoutMs / 1000)}` : '';
  await execute(`ALTER SESSION SET ${SETTINGS}${limit}`).catch(async (error: unknown) => {
    await session.close();
    throw error;
  });
  return session;
}

const TIME_FORMAT = "'YYYY-MM-DD HH24:MI:SS.FF9'";

const SETTINGS = [
  "TIMEZONE = 'UTC'",
  'MULTI_STATEMENT_COUNT = 1',
  'ABORT_DETACHED_QUERY = TRUE',
  "DATE_OUTPUT_FORMAT = 'YYYY-MM-DD'",
  ...['', '_NTZ', '_LTZ', '_TZ'].map((kind) => `TIMESTAMP${kind}_OUTPUT_FORMAT = ${TIME_FORMAT}`),
].join(', ');

function readerOf(column: Column): ValueReader<unknown> {
  if (column.getType() === 'fixed') return (value) => exactNumber(String(value));
  if (column.isNumber()) return (value) => floatNumber(String(value));
  return column.isTimestamp() ? (value) => isoTime(String(value)) : plainValue;
}
