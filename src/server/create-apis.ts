import type { Request, RequestHandler, Response } from 'express';
import type { Logger } from 'pino';
import { recordRun } from '../access/audit/run-log';
import { openStorage, type WorkbookLink, type WorkbookOrder } from '../exports/open-storage';
import { createExecutor, type Session } from '../graphql/executor';
import { graphqlHandler } from '../graphql/http/graphql-handler';
import type { Running } from '../graphql/running';
import { mcpHandler } from '../mcp/transports/mcp-handler';
import { baseUrlOf } from '../rest/http/base-url';
import { downloadRouter } from '../rest/http/download-router';
import type { ErrorCode } from '../rest/error-catalogue';
import { preferredLanguage } from '../rest/http/language';
import { restRouters } from '../rest/http/rest-routers';
import { Warehouses } from '../run/warehouses';
import { DEFAULT_COMPANY } from '../store/find';
import type { Store } from '../store/store';
import { parseWarehouseUrl } from '../warehouse/warehouse-url';
import { localsOf, viewerOf } from './middleware/locals';
import { readJson } from './middleware/read-json';
import { refuseForeignOrigin } from './middleware/refuse-foreign-origin';
import type { Protocol } from './middleware/send-errors';
import { publishRouter, type PublishThread } from './publish/publish-router';
import { bearerChallenge } from './routers/resource-metadata';
import type { Settings } from './settings';
import { JobThread } from '../slices/job-thread';
import { ResponseCache } from './middleware/response-cache';

export interface Api {
  readonly path: string;
  /** Its name in the audit log. */
  readonly what: string;
  readonly protocol: Protocol;
  /** Runs before the guard. */
  readonly precheck?: RequestHandler;
  /** Its own `WWW-Authenticate`, where clients find the issuer through that. */
  readonly challenge?: (request: Request) => string;
  /** Where its replies are kept. */
  readonly cache?: ResponseCache;
  /** They read the body too. */
  readonly handlers: readonly RequestHandler[];
}

export interface Apis {
  readonly guarded: readonly Api[];
  readonly downloads: RequestHandler;
  close(): Promise<void>;
}

/** The ways in. All read through one executor, as the caller whom the guard admitted. */
export function createApis(settings: Settings, store: Store, log: Logger): Apis {
  const { catalog, secret } = store;
  const warehouses = boundWarehouses(settings, log);
  const executor = createExecutor({ catalog, limits: settings.graphqlLimits, logger: log });
  const storage = openStorage({ ...settings.exports, secret });
  const publishing: PublishThread = new JobThread('server/publish/publish-worker.js');
  const cache =
    settings.responseCacheBytes === 0
      ? undefined
      : new ResponseCache(settings.responseCacheBytes, store.changes, (viewer) =>
          executor.session({ viewer }).cacheKey(),
        );

  const sessionOf = (request: Request, response: Response): Session => {
    const [viewer, { requestId, address }] = [viewerOf(response), localsOf(response)];
    const language = preferredLanguage(request.headers['accept-language']);
    const storeWorkbook = (order: WorkbookOrder): Promise<WorkbookLink> =>
      storage.link(order, baseUrlOf(request, settings.publicUrl));
    const running: Running = {
      warehouses,
      limits: settings.resultLimits,
      leaving: () => closingOf(response),
      audit: (statement) => recordRun(store, { viewer, address, requestId }, statement),
      warn: (reason) => log.warn({ requestId, reason }, 'a run failed'),
    };
    const onError = (code: string): void => void (localsOf(response).queryErrorCode ??= code);
    const connection = {
      isClosed: () => response.closed,
      whenClosed: (listener: () => void) =>
        response.closed ? listener() : void response.setMaxListeners(0).once('close', listener),
    };
    return executor.session({
      viewer,
      requestId,
      language,
      connection,
      running,
      storeWorkbook,
      onError,
    });
  };

  const graphql = graphqlHandler(executor, { ...settings, sessionOf, keep: cache?.keep });
  const { rmd, df } = restRouters({ sessionOf, keep: cache?.keep });
  const json = readJson(settings.maxBodyBytes, { whateverType: false });
  const restJson = (malformed: ErrorCode): RequestHandler =>
    readJson(settings.maxBodyBytes, { whateverType: true, malformed });
  return {
    guarded: [
      { path: '/graphql', what: 'GraphQL', protocol: 'graphql', cache, handlers: [json, graphql] },
      {
        path: '/rmd-api/v1',
        what: 'RmdApi v1',
        cache,
        protocol: 'rest',
        handlers: [restJson('VALIDATION_ERROR'), rmd],
      },
      {
        path: '/df-api/v1',
        what: 'DfApi v1',
        cache,
        protocol: 'rest',
        handlers: [restJson('DF_API.INVALID_PARAMETER'), df],
      },
      {
        path: '/mcp',
        what: 'MCP',
        protocol: 'mcp',
        precheck: refuseForeignOrigin(settings),
        challenge: settings.tokens && ((request) => bearerChallenge(request, settings.publicUrl)),
        handlers: [json, mcpHandler(sessionOf)],
      },
      {
        path: '/publish',
        what: 'Publish',
        protocol: 'rest',
        handlers: [publishRouter(store, settings, publishing)],
      },
    ],
    downloads: downloadRouter(storage),
    close() {
      storage.close();
      publishing.close();
      return warehouses.close();
    },
  };
}

/** `MEASUREGRAPH_WAREHOUSE_URL` is the default company's. Other commands read it too, so a bad one only warns. */
function boundWarehouses({ warehouses, warehouseUrl, runPool }: Settings, log: Logger): Warehouses {
  const bindings = [...warehouses];
  try {
    if (warehouseUrl !== undefined)
      bindings.push({ company: DEFAULT_COMPANY, address: parseWarehouseUrl(warehouseUrl) });
  } catch (error) {
    log.warn(`MEASUREGRAPH_WAREHOUSE_URL is ignored. ${(error as Error).message}`);
  }
  return new Warehouses(bindings, runPool);
}

function closingOf(response: Response): AbortSignal {
  if (response.closed) return AbortSignal.abort();
  const closing = new AbortController();
  response.setMaxListeners(0).once('close', () => response.writableEnded || closing.abort());
  return closing.signal;
}
