import {
  ApolloServer,
  HeaderMap,
  type ApolloServerPlugin,
  type GraphQLRequestListener,
} from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import { Kind, type DocumentNode, type FormattedExecutionResult } from 'graphql';
import { LRUCache } from 'lru-cache';
import type { Session } from '../session';
import type { Documents } from '../engine/documents';
import { inSlices } from '../../slices/steps';
import { jsonPieces } from '../../slices/json-pieces';
import { isLong } from '../limits/check-response-size';

/**
 * Apollo speaks GraphQL over HTTP and hands each operation to its session, so the limits and errors
 * are the same on every API. Whatever it would take from the environment is fixed here.
 */
export async function startApollo(
  documents: Documents,
  persistedQueryBytes: number,
): Promise<ApolloServer<HttpContext>> {
  const server = new ApolloServer<HttpContext>({
    schema: documents.schema,
    nodeEnv: 'production',
    introspection: true,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    persistedQueries: persistedQueryBytes > 0 && { cache: queryTexts(persistedQueryBytes) },
    documentStore: null,
    stringifyResult: async (result) =>
      isLong(result)
        ? (await inSlices(jsonPieces(result, LIST_DEPTH))).join('')
        : JSON.stringify(result),
    // The key travels in a header, which no other site can make a browser send.
    csrfPrevention: false,
    plugins: [
      ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginInlineTraceDisabled(),
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
      sessionPlugin(documents),
    ],
  });
  await server.start();
  return server;
}

export interface HttpContext {
  readonly session: Session;
  /** Set when the operation ran without any error, and the same request need not reach Apollo again. */
  readonly outcome: { mayRepeat: boolean };
}

/** The texts of automatic persisted queries, by hash. A client sends a forgotten one again. */
function queryTexts(maxSize: number): NonNullable<ApolloServer['cache']> {
  const texts = new LRUCache<string, string>({
    maxSize,
    sizeCalculation: (text, key) => 2 * (text.length + key.length),
  });
  return {
    get: (key) => Promise.resolve(texts.get(key)),
    set: (key, text) => Promise.resolve(void texts.set(key, text)),
    delete: (key) => Promise.resolve(texts.delete(key)),
  };
}

/** A long answer's lists lie within this many levels, also below a list of versions. */
const LIST_DEPTH = 12;

/** Stands in for a refused document, which Apollo would otherwise parse with no limits. */
const NO_DOCUMENT: DocumentNode = { kind: Kind.DOCUMENT, definitions: [] };

function sessionPlugin(documents: Documents): ApolloServerPlugin<HttpContext> {
  const listener: GraphQLRequestListener<HttpContext> = {
    didResolveSource(context) {
      const prepared = documents.prepare(context.source);
      Object.assign(context, { document: prepared.ok ? prepared.document : NO_DOCUMENT });
      return Promise.resolve();
    },
    async responseForOperation({ source, request, contextValue }) {
      const { variables, operationName, http } = request;
      const result = await contextValue.session.query({ query: source, variables, operationName });
      // Otherwise a persisted query that Apollo has forgotten would never be learnt again.
      const registers =
        request.query !== undefined && request.extensions?.persistedQuery !== undefined;
      contextValue.outcome.mayRepeat = result.errors === undefined && !registers;
      return {
        http: { status: statusOf(result, http?.headers.get('accept')), headers: new HeaderMap() },
        body: { kind: 'single', singleResult: result },
      };
    },
  };
  return { requestDidStart: () => Promise.resolve(listener) };
}

/** The protocol wants 200 for a refused operation where the client asks for plain JSON by name. */
function statusOf({ data, errors }: FormattedExecutionResult, accept = ''): number {
  if (errors?.some(({ extensions }) => extensions?.code === 'INTERNAL_ERROR')) return 500;
  if (data !== undefined) return 200;
  return accept.includes('application/json') && !accept.includes('graphql-response') ? 200 : 400;
}
