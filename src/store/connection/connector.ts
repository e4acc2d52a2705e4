import { Client, escapeIdentifier, escapeLiteral, Pool } from 'pg';
import type { ClientBase, ClientConfig, PoolConfig } from 'pg';
import { EmbeddedServer } from '../embedded/embedded-server';
import type { StoreOptions } from '../store-options';
import { reasonOf, StoreError } from '../store-error';
import { pinSslMode, sslModeHint, withoutTls } from '../../warehouse/ssl-mode';

/** Makes connections that all behave alike, always to the server's present address. */
export class Connector {
  /** Where the tables are: the URL's `schema` parameter, as in Prisma. */
  readonly schema: string;
  /** Set once a server that may be spoken to without TLS has turned out to have none. */
  #plainUrl: string | undefined;

  /** The caller must `leave` the server when done. */
  static async open({ databaseUrl, home, log }: StoreOptions): Promise<Connector> {
    return new Connector(
      databaseUrl === undefined
        ? await EmbeddedServer.join(home, log)
        : externalServer(databaseUrl),
    );
  }

  private constructor(readonly server: DatabaseServer) {
    this.schema = /[?&]schema=[^&]/.test(server.url)
      ? (new URLSearchParams(server.url.slice(server.url.indexOf('?'))).get('schema') ?? 'public')
      : 'public';
  }

  async connect(config: ClientConfig = {}): Promise<Client> {
    const client = new Client(this.#configure(config));
    client.on('error', ignore);
    try {
      await client.connect();
      await this.#prepare(client);
      return client;
    } catch (error) {
      client.end().catch(ignore);
      const plainUrl =
        this.#plainUrl === undefined ? withoutTls(this.server.url, error) : undefined;
      if (plainUrl !== undefined) {
        this.#plainUrl = plainUrl;
        return this.connect(config);
      }
      const hint = sslModeHint(this.server.url, error);
      const place = `"${client.database ?? ''}" at ${client.host}:${client.port}`;
      throw new StoreError(
        `Cannot connect to the database ${place}: ${reasonOf(error)}${hint && `.${hint}`}`,
      );
    }
  }

  async withClient<T>(use: (client: Client) => Promise<T>): Promise<T> {
    const client = await this.connect();
    try {
      return await use(client);
    } finally {
      await client.end();
    }
  }

  createPool(
    { statement_timeout: timeout, ...config }: PoolConfig = {},
    onStatement?: () => void,
  ): Pool {
    const configure = (given?: ClientConfig): ClientConfig => this.#configure(given);
    class PooledClient extends Client {
      constructor(given?: ClientConfig) {
        super(configure(given));
        this.on('error', ignore);
      }
    }
    const pool = new Pool({
      connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
      ...config,
      Client: PooledClient,
      // eslint-disable-next-line @typescript-eslint/no-misused-promises -- pg awaits it; its types lag
      onConnect: async (client) => {
        await this.#prepare(client);
        // The driver would send it when it connects, which poolers refuse.
        if (typeof timeout === 'number') await client.query(`SET statement_timeout = ${timeout}`);
        if (onStatement !== undefined) observeStatements(client, onStatement);
      },
    });
    return pool.on('error', ignore);
  }

  #configure(config: ClientConfig = {}): ClientConfig {
    return {
      application_name: 'measuregraph',
      connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
      keepAlive: true,
      keepAliveInitialDelayMillis: 10_000,
      ...config,
      connectionString: this.#plainUrl ?? pinSslMode(this.server.url),
    };
  }

  /** Prisma's adapter misreads timestamps unless the session is in UTC. */
  async #prepare(client: ClientBase): Promise<void> {
    const path = escapeLiteral(escapeIdentifier(this.schema));
    await client.query(
      `SET TIME ZONE 'UTC'; SET DateStyle = ISO; SET extra_float_digits = 1;
       SELECT set_config('search_path', ${path}, false)`,
    );
  }
}

export interface DatabaseServer {
  readonly url: string;
  /** Says that this process is done with it. */
  leave(): Promise<void>;
}

function externalServer(url: string): DatabaseServer {
  if (!/^postgres(ql)?:\/\//i.test(url))
    throw new StoreError('DATABASE_URL must look like postgresql://user:password@host:5432/name.');
  return { url, leave: () => Promise.resolve() };
}

const CONNECT_TIMEOUT_MS = 10_000;

/** A lost connection fails the statement under way. Its event would only end the process. */
function ignore(): undefined {
  return undefined;
}

function observeStatements(client: ClientBase, onStatement: () => void): void {
  const query = client.query.bind(client) as (...args: unknown[]) => unknown;
  client.query = ((...args: unknown[]) => {
    onStatement();
    return query(...args);
  }) as ClientBase['query'];
}
