import { ApiError } from '../api/api-error';
import type { Words } from './use-words';

/** The guard's refusals in the explorer's own words, and other errors in the server's. */
export function explainError(error: Error, { errors, server }: Words): string {
  if (!(error instanceof ApiError)) return error.message;
  const known: Partial<Record<string, string>> = errors.codes;
  const byStatus =
    error.status === 0 || error.status >= 502
      ? errors.unreachable
      : error.status === 401
        ? errors.wrongKey
        : undefined;
  return known[error.code ?? ''] ?? byStatus ?? server(error.message);
}
