import { createHash } from 'node:crypto';
import type { DocumentNode, FormattedExecutionResult } from 'graphql';
import type { Catalog, Viewer } from '../../store/catalog';
import type { Context } from '../context';
import type { Limits } from '../limits/limits';
import { Meter } from '../limits/meter';
import { Loaders } from '../loaders';
import type { Running } from '../running';
import type { QueryRequest, Session } from '../session';
import type { Language } from '../types/enums';
import { errorMasker, type ErrorLogger } from './error-masker';
import type { Documents } from './documents';
import { runQuery } from './run-query';
import type { MemoryBudget } from '../limits/memory-budget';
import type { Lane } from '../limits/turn-queue';

export function createSession(shared: Shared, caller: Caller): Session {
  const { catalog, budget, limits, documents, logger } = shared;
  const { viewer, language = 'en', requestId, running, storeWorkbook, connection } = caller;
  const loaders = new Loaders(catalog, viewer, budget, connection?.whenClosed);
  const mask = errorMasker(logger, requestId);
  const toClientError: Session['toClientError'] = (error) => {
    const shown = mask(error);
    if (typeof shown.extensions?.code === 'string') caller.onError?.(shown.extensions.code);
    return shown;
  };
  let cacheable = true;
  const meterOf = (bounds?: Limits): Meter =>
    new Meter(bounds, connection?.isClosed, shared.laneOf(viewer.userId));

  const contextWith = (meter: Meter): Context => ({
    viewer,
    language,
    limits,
    loaders,
    meter,
    running,
    forbidCaching: () => (cacheable = false),
    storeWorkbook,
  });

  const run = async <Data>(document: DocumentNode, given: unknown): Promise<Data> => {
    const operation = documents.fixed(document);
    const variables = operation.read((given ?? {}) as Record<string, unknown>);
    if (variables.errors[0] !== undefined) throw variables.errors[0];
    const meter = meterOf();
    const { data, errors } = await meter.watch(() =>
      operation.execute(contextWith(meter), variables),
    );
    const [error] = errors ?? [];
    if (error !== undefined) throw error.originalError ?? error;
    return data as Data;
  };

  const query = async (request: QueryRequest): Promise<FormattedExecutionResult> => {
    const { data, errors } = await runQuery(documents, request, contextWith(meterOf(limits)));
    return {
      ...(errors && { errors: errors.map(toClientError) }),
      ...(data !== undefined && { data }),
    };
  };

  return {
    viewer,
    run,
    query: (request) =>
      query(request).catch((error: unknown) => ({ errors: [toClientError(error)] })),
    cacheKey: () => digestOf(loaders, JSON.stringify([viewer.role, viewer.actor])),
    get cacheable() {
      return cacheable;
    },
    toClientError,
  };
}

/** What all the sessions of a process have in common. */
export interface Shared {
  readonly catalog: Catalog;
  readonly limits: Limits;
  readonly documents: Documents;
  readonly budget: MemoryBudget;
  readonly laneOf: (userId: number) => Lane;
  /** Gets each unexpected error, with the reference that its caller was given. Default: stderr. */
  readonly logger?: ErrorLogger;
}

export interface Caller {
  readonly viewer: Viewer;
  /** Default: `en`. */
  readonly language?: Language;
  readonly requestId?: string;
  /** The request's. Work that is cut into slices stops once it has closed. */
  readonly connection?: {
    readonly isClosed: () => boolean;
    /** Calls at once if it has closed already. */
    readonly whenClosed: (listener: () => void) => void;
  };
  /** Without it, no warehouse is bound. */
  readonly running?: Running;
  /** Without it, the workbook fields answer `UNAVAILABLE`. */
  readonly storeWorkbook?: Context['storeWorkbook'];
  /** Hears the code of each error that the caller is given. */
  readonly onError?: (code: string) => void;
}

/** `caller` is all about the caller that an answer can depend on. */
async function digestOf(loaders: Loaders, caller: string): Promise<string> {
  const visible = [...(await loaders.projects()), ...(await loaders.allVersions())];
  const text = caller + visible.map(({ record }) => textOf(record)).join('');
  return createHash('sha256').update(text).digest('base64url').slice(0, 27);
}

/** A catalog hands out the same records until they change. */
const texts = new WeakMap<object, string>();

function textOf(record: object): string {
  let text = texts.get(record);
  if (text === undefined) texts.set(record, (text = JSON.stringify(record)));
  return text;
}
