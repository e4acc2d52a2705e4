import type { Connection } from '../../model/graph';
import type { DialectName } from '../../model/vocabulary';
import { parseWarehouseUrl, type WarehouseAddress } from '../../warehouse/warehouse-url';

export const URL_VARIABLE = 'MEASUREGRAPH_WAREHOUSE_URL';
export const BUILD_URL_VARIABLE = 'MEASUREGRAPH_BUILD_URL';

/** For reading a schema, which holds no rows. */
export const CATALOGUE_LIMITS = { timeoutMs: 120_000 };

export interface UrlOptions {
  /** The name of the environment variable that holds the URL. */
  readonly urlEnv: string;
}

/** The URL holds a password, so it is never an argument, which other users and the shell's history can read. */
export function warehouseUrlOf({ urlEnv }: UrlOptions, type?: DialectName): WarehouseAddress {
  if (!/^[A-Za-z_]\w*$/.test(urlEnv))
    throw new Error('--url-env takes the name of an environment variable, not the URL itself.');
  const text = process.env[urlEnv]?.trim() ?? '';
  if (text === '')
    throw new Error(
      `Set ${urlEnv} to the URL of the warehouse, such as postgresql://user:password@host:5432/database or duckdb:shop.duckdb. It is never stored.`,
    );
  return parseWarehouseUrl(text, type);
}

export function wrongEngine(
  connection: Connection | undefined,
  { engine }: WarehouseAddress,
): Error {
  const own = connection && `the connection "${connection.name}" is ${connection.definition.type}`;
  return new Error(
    `The warehouse URL is one for ${engine}, but ${own ?? 'these tables have no connection'}. Name the variable that holds the right one with --url-env.`,
  );
}
