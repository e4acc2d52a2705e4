import { createSession, type Caller, type Shared } from './engine/create-session';
import { Documents } from './engine/documents';
import { DEFAULT_LIMITS, type Limits } from './limits/limits';
import { theSchema } from './schema/the-schema';
import type { Session } from './session';
import { MemoryBudget } from './limits/memory-budget';
import { createLanes } from './limits/turn-queue';

export type { Viewer } from '../store/catalog';
export type { KeepReply, Reply } from './http/reply';
export type { Limits } from './limits/limits';
export { LOCAL_VIEWER, memoryCatalog } from './memory-catalog';
export { SafeError } from './safe-error';
export type { Session } from './session';
export type { Language } from './types/enums';

/** Runs GraphQL in process. Make one for the process, and a session from it for each request. */
export function createExecutor(options: ExecutorOptions): Executor {
  const limits = { ...DEFAULT_LIMITS, ...options.limits };
  const documents = new Documents(theSchema(), limits);
  const shared = {
    ...options,
    limits,
    documents,
    budget: new MemoryBudget(limits.maxLoadedBytes),
    laneOf: createLanes(),
  };
  return { documents, session: (caller) => createSession(shared, caller) };
}

export interface ExecutorOptions extends Omit<
  Shared,
  'limits' | 'documents' | 'budget' | 'laneOf'
> {
  readonly limits?: Partial<Limits>;
}

export interface Executor {
  readonly documents: Documents;
  session(caller: Caller): Session;
}
