import { DBSQLClient } from '@databricks/sql';
import { checkSelect, type Lexicon } from '../check-select';
import { APPLICATION_NAME, type Driver, type Session, type SessionOptions } from '../driver';
import { informationSchemaReader } from '../information-schema';
import { exactNumber, isoTime, plainValue, readRow, shortFloat, type ValueReader } from '../values';
import { quoteByBackslash } from '../warehouse-schema';
import { decodePart } from '../url-parts';

export const driver: Driver = {
  connect: openSession,
  readSchema: informationSchemaReader({
    currentDatabase: 'current_catalog()',
    defaultSchema: 'default',
    details: 't.comment AS about, c.column_name, c.full_data_type, c.comment',
    quoteName: (name) => `\`${name.replaceAll('`', '``')}\``,
    // Unity Catalog keeps the names of schemas and tables in lower case.
    quoteText: (text) => quoteByBackslash(text.toLowerCase()),
  }),
};

const LEXICON: Lexicon = {
  inert:
    /--(?:\\\n|[^\r\n])*|[rR]'[^']*'|[rR]"[^"]*"|'(?:[^'\\]|\\[^])*'|"(?:[^"\\]|\\[^])*"|`[^`]*`/,
  nestsComments: true,
};

/** Databricks has no read-only session, so a reader's statement is checked. */
async function openSession(url: URL, { writes, timeoutMs }: SessionOptions): Promise<Session> {
  // Its own logger writes to stdout.
  const client = new DBSQLClient({ logger: { log: () => undefined } });
  // As Arrow's own type, a timestamp would be cut to milliseconds.
  client.getConfig().useArrowNativeTypes = false;
  const [user, secret] = [decodePart(url.username), decodePart(url.password)];
  await client.connect({
    host: url.hostname,
    port: Number(url.port || 443),
    path: url.pathname,
    userAgentEntry: APPLICATION_NAME,
    preserveBigNumericPrecision: true,
    telemetryEnabled: false,
    ...(user === 'token' || secret === ''
      ? { token: secret }
      : { authType: 'databricks-oauth', oauthClientId: user, oauthClientSecret: secret }),
  });
  const session = await client
    .openSession({
      initialCatalog: url.searchParams.get('catalog') ?? undefined,
      initialSchema: url.searchParams.get('schema') ?? undefined,
      configuration: {
        timezone: 'UTC',
        ...(timeoutMs && { statement_timeout: String(Math.ceil(timeoutMs / 1000)) }),
      },
    })
    .catch(async (error: unknown) => {
      await client.close();
      throw error;
    });
  let running: ReturnType<typeof session.executeStatement> | undefined;
  return {
    isLost: false,
    async *run(sql) {
      if (!writes) checkSelect(sql, LEXICON);
      const operation = await (running = session.executeStatement(sql));
      const columns = (await operation.getSchema())?.columns ?? [];
      const readers = columns.map(
        ({ typeDesc }) => READERS[typeDesc.types[0]?.primitiveEntry?.type ?? -1] ?? plainValue,
      );
      for await (const records of operation.iterateChunks({ maxRows: 10_000 }))
        yield records.map((record) =>
          readRow(
            columns.map(({ columnName }) => (record as Record<string, unknown>)[columnName]),
            readers,
          ),
        );
      running = undefined;
      await operation.close();
    },
    async close() {
      await running?.then((operation) => operation.cancel()).catch(() => undefined);
      await client.close();
    },
  };
}

/** Thrift's numbers for the types that need care. */
const [FLOAT, TIMESTAMP, DECIMAL, DATE] = [5, 8, 15, 17];

const READERS: Readonly<Record<number, ValueReader<unknown>>> = {
  [FLOAT]: (value) => shortFloat(value as number),
  [TIMESTAMP]: (value) => isoTime(value instanceof Date ? value.toISOString() : String(value)),
  [DECIMAL]: (value) => exactNumber(String(value)),
  [DATE]: (value) => (value instanceof Date ? value.toISOString().slice(0, 10) : String(value)),
};
