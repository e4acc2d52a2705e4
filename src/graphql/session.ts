import type { TypedDocumentNode } from '@graphql-typed-document-node/core';
import type { FormattedExecutionResult, GraphQLFormattedError } from 'graphql';
import type { Viewer } from '../store/catalog';

/** One request's view of the catalog: all that it runs sees one revision of each version. */
export interface Session {
  readonly viewer: Viewer;
  /**
   * Runs one of our own operations, which no size limit applies to. It rejects with the first
   * error: a `SafeError`, or else one that callers must not see.
   */
  run<Data, Variables>(
    document: TypedDocumentNode<Data, Variables>,
    variables: NoInfer<Variables>,
  ): Promise<Data>;
  /** Runs a caller's query within the limits. It never rejects, and its errors are safe to show. */
  query(request: QueryRequest): Promise<FormattedExecutionResult>;
  /**
   * A short digest of all that the caller may see, revisions included. With equal keys, one request
   * in one language has one answer, as long as `cacheable` holds.
   */
  cacheKey(): Promise<string>;
  /** False once anything it ran has depended on the time, the viewer or the audit log. */
  readonly cacheable: boolean;
  /** What a caller may be told of an error. An unexpected one is logged and becomes a reference. */
  toClientError(error: unknown): GraphQLFormattedError;
}

export interface QueryRequest {
  readonly query: string;
  readonly variables?: Readonly<Record<string, unknown>> | null;
  readonly operationName?: string | null;
}
