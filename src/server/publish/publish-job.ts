import type { formulaLimits } from '../../formula/limits';
import type { RestError } from '../../rest/rest-error';
import type { Viewer } from '../../store/catalog';
import type { StoreOptions } from '../../store/store-options';
import type { SaveResult } from '../../store/versions/save-version';

export interface Publication {
  readonly viewer: Viewer;
  readonly address: string;
  readonly requestId: string;
  readonly dryRun: boolean;
  readonly refusesBreaking: boolean;
}

/** All that the publishing thread needs, since it shares nothing with the server. */
export interface PublishJob extends Publication {
  /** The model file, as UTF-8. */
  readonly body: Uint8Array;
  readonly store: Pick<StoreOptions, 'databaseUrl' | 'home' | 'secret' | 'queryTimeoutMs'>;
  readonly limits: typeof formulaLimits;
}

export type PublishOutcome =
  | { readonly saved: SaveResult }
  | { readonly refusal: Pick<RestError, 'code' | 'message' | 'details'> };
