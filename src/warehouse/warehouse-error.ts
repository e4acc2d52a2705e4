import { decodePart } from './url-parts';

export const WAREHOUSE_ERROR_CODES = [
  'WAREHOUSE_UNAVAILABLE',
  'WAREHOUSE_BUSY',
  'STATEMENT_FAILED',
  'STATEMENT_TIMEOUT',
  'STATEMENT_CANCELLED',
] as const;
export type WarehouseErrorCode = (typeof WAREHOUSE_ERROR_CODES)[number];

/** The only error that leaves a `Warehouse`. It holds no secret, and so no driver's error as its cause. */
export class WarehouseError extends Error {
  /**
   * @param summary What happened, in our words and with no full stop.
   * @param reason What the driver or the engine said. It may name a host, or quote a value.
   */
  constructor(
    readonly code: WarehouseErrorCode,
    readonly summary: string,
    readonly reason?: string,
  ) {
    super(reason === undefined ? `${summary}.` : `${summary}: ${reason}.`);
  }
}

/** A failure as the end of a sentence that has already named what was being done. */
export function reasonOf(error: unknown): string {
  return error instanceof WarehouseError ? (error.reason ?? error.summary) : messageOf(error);
}

/** A failure's first line, with the URL's secrets struck out should the other side repeat them. */
export function describeFailure(error: unknown, url: URL): string {
  const named = [...url.searchParams].filter(([name]) => /pass|secret|token|key$/i.test(name));
  const secrets = [url.password, decodePart(url.password), ...named.map(([, value]) => value)];
  let text = messageOf(innermost(error)).replaceAll(url.href, 'the URL');
  for (const secret of secrets) if (secret !== '') text = text.replaceAll(secret, '***');
  return (text.trim().split('\n')[0] ?? '').slice(0, 400).replace(/[.!\s]+$/, '');
}

/** Whether the network failed, and not the statement. */
export function isNetworkFailure(error: unknown): boolean {
  const { code } = Object(innermost(error)) as { code?: unknown };
  return /^E(CONN|PIPE|HOST|NET|NOTFOUND|AI_|TIMEDOUT|SOCKET)/.test(String(code));
}

function innermost(error: unknown): unknown {
  const { errors, cause } = Object(error) as { errors?: unknown; cause?: unknown };
  const inner: unknown = Array.isArray(errors) ? errors[0] : cause;
  return inner === undefined || inner === null ? error : innermost(inner);
}

function messageOf(error: unknown): string {
  const { message } = Object(error) as { message?: unknown };
  return typeof message === 'string' ? message : String(error);
}
