import { SafeError } from '../safe-error';

/** What one query of a caller may ask for. */
export interface Limits {
  /** Fields within fields, through fragments too. */
  readonly maxDepth: number;
  readonly maxTokens: number;
  /** The fields and list items of an answer, plus the charges for expensive fields. */
  readonly maxValues: number;
  readonly maxResponseBytes: number;
  /** Processor time in expensive fields, apart from the slowest one. */
  readonly maxWorkMs: number;
  /** The dimensions whose values are looked up for one drafted query. */
  readonly maxDraftLookups: number;
  /** The memory of the versions that requests read at one time. Default: half the heap. */
  readonly maxLoadedBytes?: number;
}

export const DEFAULT_LIMITS: Limits = {
  maxDepth: 20,
  maxTokens: 10_000,
  maxValues: 250_000,
  maxResponseBytes: 32 * 1024 * 1024,
  maxWorkMs: 1000,
  maxDraftLookups: 16,
};

export type LimitName =
  | 'depth'
  | 'tokens'
  | 'selections'
  | 'comparisons'
  | 'values'
  | 'responseBytes'
  | 'workMs'
  | 'loadedBytes'
  | 'errors'
  | 'nesting';

/** `describe` is given the limit's figure as people write it. */
export function refusal(
  limit: LimitName,
  max: number,
  describe: (max: string) => string,
): SafeError {
  return new SafeError('LIMIT_EXCEEDED', describe(max.toLocaleString('en-US')), { limit, max });
}
