import { resolve } from 'node:path';
import { ENGINES, type EngineName } from './engines';
import { decodePart, IN_MEMORY } from './url-parts';

/** Where a warehouse is, and how to log in. The URL is a secret. */
export interface WarehouseAddress {
  readonly engine: EngineName;
  readonly url: URL;
}

/** Reads a URL or the path of a DuckDB file, for the engine expected if there is one. No message quotes it. */
export function parseWarehouseUrl(text: string, expected?: EngineName): WarehouseAddress {
  const url = fileUrl(text) ?? (URL.canParse(text) ? new URL(text) : undefined);
  const names = Object.keys(ENGINES) as EngineName[];
  const engine = names.find((name) => ENGINES[name].protocols.includes(url?.protocol ?? ''));
  if (url && engine && engine === (expected ?? engine)) return { engine, url };
  const examples = (expected ? [expected] : names).map((name) => ENGINES[name].example);
  const hint = /^(jdbc:|\w+\+\w+:)/i.test(text)
    ? ' Leave out "jdbc:", or the "+driver" of its scheme.'
    : '';
  throw new Error(
    `The warehouse URL is not one for ${expected ?? 'a known engine'}.${hint} With special characters percent-encoded, write it as:${examples.map((example) => `\n  ${example}`).join('')}`,
  );
}

/** A file's path is made absolute, so that `duckdb:shop.duckdb` and `duckdb://shop.duckdb` both work. */
function fileUrl(text: string): URL | undefined {
  const [, written, search = ''] = /^duckdb:(?:\/\/)?([^?]*)(\?.*)?$/is.exec(text) ?? [];
  const isPath = !/^\w{2,}:/.test(text) && /\.(duckdb|ddb|db)$/i.test(text);
  const path = written === undefined ? (isPath ? text : undefined) : decodePart(written);
  if (path === undefined) return undefined;
  const file = path === '' || path === IN_MEMORY ? IN_MEMORY : resolve(path);
  return new URL(`duckdb:${encodeURIComponent(file)}${search}`);
}
