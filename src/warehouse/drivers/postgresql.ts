import { connect } from 'node:net';
import { setImmediate } from 'node:timers/promises';
import { Client, Query, types, type QueryArrayConfig } from 'pg';
import {
  APPLICATION_NAME,
  CONNECT_TIMEOUT_MS,
  type Driver,
  type Session,
  type SessionOptions,
} from '../driver';
import { RowBuffer } from '../row-buffer';
import { pinSslMode, sslModeHint, withoutTls } from '../ssl-mode';
import { exactNumber, floatNumber, isoTime, type Row, type ValueReader } from '../values';
import { readPostgresqlSchema } from './postgresql-schema';

export const driver: Driver = {
  connect: (url, options) => openSession(url.href, options),
  readSchema: readPostgresqlSchema,
};

/** `sslmode` means what it does in the store's URL. */
async function openSession(url: string, options: SessionOptions): Promise<Session> {
  try {
    return await new PostgresqlSession(new URL(pinSslMode(url)), options).open();
  } catch (error) {
    const plain = withoutTls(url, error);
    if (plain !== undefined) return openSession(plain, options);
    const hint = sslModeHint(url, error);
    if (hint !== '') (error as Error).message += `.${hint}`;
    throw error;
  }
}

/**
 * Each statement of a reader has a read-only transaction of its own, which is rolled back, so what it
 * sets is gone before the next. The extended protocol takes one statement only, so it cannot commit.
 */
class PostgresqlSession implements Session {
  isLost = false;
  readonly #client: Client;
  #isRunning = false;
  #reset: Promise<unknown> | undefined;

  constructor(
    url: URL,
    private readonly options: SessionOptions,
  ) {
    this.#client = new Client({
      connectionString: url.href,
      application_name: APPLICATION_NAME,
      connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
      keepAlive: true,
      types: { getTypeParser: (type: number) => READERS.get(type) ?? String },
    });
    this.#client.on('error', () => (this.isLost = true));
  }

  async open(): Promise<Session> {
    await this.#client.connect();
    if (this.options.writes) await this.#client.query(this.#settings('SESSION').join('; '));
    return this;
  }

  async *run(text: string): AsyncGenerator<Row[]> {
    const client = this.#client;
    await this.#reset;
    // A cursor would also bound the memory, but PostgreSQL runs no cursor in parallel.
    const socket = client.connection.stream;
    const rows = new RowBuffer(socket);
    const query = queryAfter(
      this.options.writes ? [] : ['BEGIN READ ONLY', ...this.#settings('LOCAL')],
      text,
    );
    let unparsed = 0;
    const watchSize = ({ length }: Buffer): void => {
      if ((unparsed += length) <= MAX_ROW_BYTES) return;
      rows.end(new Error(`a row is larger than ${MAX_ROW_BYTES / 2 ** 20} MB`));
      socket.pause();
    };
    const end = (error?: Error & { severity?: string }): void => {
      this.#isRunning = false;
      this.isLost ||= error?.severity === 'FATAL';
      socket.off('data', watchSize);
      rows.end(error);
    };
    socket.on('data', watchSize);
    query.on('row', (row: Row) => {
      unparsed = 0;
      rows.add(row);
    });
    query.on('error', end).on('end', () => end());
    this.#isRunning = true;
    client.query(query);
    yield* rows;
    if (!this.options.writes)
      this.#reset = setImmediate()
        .then(() => client.query('ROLLBACK; SELECT pg_advisory_unlock_all()'))
        .catch(() => (this.isLost = true));
  }

  async close(): Promise<void> {
    if (this.#isRunning) await this.#cancel();
    this.#client.connection.stream.resume();
    await this.#client.end();
  }

  #settings(scope: 'LOCAL' | 'SESSION'): string[] {
    const { timeoutMs } = this.options;
    return [...SETTINGS, ...(timeoutMs ? [`statement_timeout = ${timeoutMs}`] : [])].map(
      (setting) => `SET ${scope} ${setting}`,
    );
  }

  /** The server notices a closed socket only when it next writes, so the protocol's request is sent. */
  #cancel(): Promise<unknown> {
    const { host, port, processID, secretKey } = this.#client as Client & BackendKey;
    const request = Buffer.alloc(16);
    [16, CANCEL_REQUEST, processID, secretKey].forEach((field, at) =>
      request.writeInt32BE(field, 4 * at),
    );
    const socket = host.startsWith('/') ? connect(`${host}/.s.PGSQL.${port}`) : connect(port, host);
    return new Promise((resolve) => {
      socket.on('error', resolve).on('close', resolve).resume();
      socket.setTimeout(2000, () => socket.destroy()).write(request);
    });
  }
}

/**
 * A statement that is sent together with those that must run before it, which return no rows. The
 * server skips the rest of such a message once one part has failed, so it never runs without them.
 */
function queryAfter(first: readonly string[], text: string): Query<Row> {
  const config: QueryArrayConfig = { text, rowMode: 'array' };
  const query = new Query<Row>(Object.assign(config, { queryMode: 'extended' }));
  const submit = query.submit.bind(query);
  query.submit = (connection) => {
    connection.stream.cork();
    for (const sql of first) {
      connection.parse({ name: '', text: sql, types: [] }, true);
      connection.bind({}, true);
      connection.execute({}, true);
    }
    submit(connection);
    connection.stream.uncork();
  };
  return query;
}

interface BackendKey {
  readonly processID: number;
  readonly secretKey: number;
}

const CANCEL_REQUEST = 80_877_102;

/** Past 512 MB, the driver would throw where nothing can catch it. */
const MAX_ROW_BYTES = 128 * 2 ** 20;

const SETTINGS = [
  "TimeZone = 'UTC'",
  'DateStyle = ISO',
  'extra_float_digits = 1',
  'standard_conforming_strings = on',
];

const { builtins } = types;
const READERS = new Map<number, ValueReader<string>>([
  [builtins.BOOL, (text) => text === 't'],
  [builtins.INT2, Number],
  [builtins.INT4, Number],
  [builtins.INT8, exactNumber],
  [builtins.NUMERIC, exactNumber],
  [builtins.FLOAT4, floatNumber],
  [builtins.FLOAT8, floatNumber],
  [builtins.TIMESTAMP, isoTime],
  [builtins.TIMESTAMPTZ, isoTime],
]);
