import cluster from 'node:cluster';
import { setFlagsFromString } from 'node:v8';
import type { Logger } from 'pino';
import { openStore } from '../store/open-store';
import type { Store } from '../store/store';
import { createLogger } from './monitoring/create-logger';
import { demoBindings } from './demo-warehouse';
import { greeting, type Greeting } from './greeting';
import { claimPort, urlOf } from './process/listen';
import { STORE_TIMEOUT_MS, type Settings } from './settings';
import { stopRequest } from './process/stop-request';
import { sweepRegularly } from './process/sweep-regularly';
import { startWorkers } from './process/worker-pool';

export interface ServeOptions {
  readonly demo?: boolean;
  readonly workers: number;
}

/**
 * Serves until asked to stop. With several workers each runs this too, and the first process keeps
 * what must happen once: the demo, the audit sweep, the metrics port and the greeting.
 */
export async function serve(
  settings: Settings,
  options: ServeOptions,
  greet: (greeting: Greeting) => void,
): Promise<void> {
  // With memory to spare, V8 lets the heap grow to four times what is live before it collects.
  // A fifth keeps a server of 20,000 measures under 500 MB, also while it writes a workbook.
  setFlagsFromString('--heap-growing-percent=20');
  const log = createLogger(settings);
  process.on('uncaughtException', (err) => {
    log.fatal({ err }, 'crashed');
    process.exit(1);
  });
  const stop = stopRequest();
  const worker = options.workers > 1 ? cluster.worker : undefined;
  const endings: (() => Promise<unknown>)[] = [];
  try {
    // Before the demo replaces the key of a server that may already be running here.
    const port = worker ? settings.port : await claimPort(settings);
    const store = await openServerStore(settings, log);
    endings.push(() => store.close());
    const warehouses = [
      ...settings.warehouses,
      ...(options.demo ? demoBindings(settings.home) : []),
    ];
    const parts = { settings: { ...settings, port, warehouses }, store, log, endings };
    if (worker) await startAnswering(parts);
    else greet(await startPrimary(parts, options));
    log.info({ reason: await stop }, 'stopping');
  } finally {
    // A database that hangs would otherwise hold the process for good.
    setTimeout(
      () => {
        log.error('gave up waiting for a clean stop');
        process.exit(1);
      },
      (settings.stopSeconds + 20) * 1000,
    ).unref();
    for (const end of endings.reverse())
      await end().catch((err: unknown) => log.warn({ err }, 'could not stop cleanly'));
    worker?.disconnect();
  }
  log.info('stopped');
}

interface Parts {
  readonly settings: Settings;
  readonly store: Store;
  readonly log: Logger;
  /** What undoes each step taken so far. */
  readonly endings: (() => Promise<unknown>)[];
}

async function startPrimary(parts: Parts, options: ServeOptions): Promise<Greeting> {
  const { settings, store, log, endings } = parts;
  const { host, port, metricsHost, metricsPort, stopSeconds } = settings;
  const { workers } = options;
  let metricsUrl: string | undefined;
  if (metricsPort !== undefined) {
    const { serveMetrics } = await import('./monitoring/serve-metrics.js');
    const metrics = await serveMetrics(metricsHost, metricsPort, { ofWorkers: workers > 1 });
    endings.push(() => metrics.close());
    metricsUrl = `${urlOf({ host: metricsHost, port: metrics.port })}/metrics`;
  }

  const demo = options.demo
    ? await (await import('./load-demo.js')).loadDemo(store, settings.home)
    : undefined;
  endings.push(sweepRegularly(store, settings.auditRetentionDays, log));
  if (workers === 1) await startAnswering(parts);
  else {
    const pool = await startWorkers(workers, port, log);
    endings.push(() => pool.close(stopSeconds + 5));
  }

  const url = urlOf({ host, port });
  log.info({ url, workers, metricsUrl }, 'listening');
  return greeting({ url, publicUrl: settings.publicUrl, metricsUrl, demo });
}

/** Imported late, so that a primary whose workers do the answering stays small. */
async function startAnswering({ settings, store, log, endings }: Parts): Promise<void> {
  const { startServer } = await import('./start-server.js');
  const metrics =
    settings.metricsPort === undefined
      ? undefined
      : (await import('./monitoring/metrics.js')).createMetrics(store);
  const server = await startServer({ settings, store, log, metrics });
  endings.push(() => server.close());
}

function openServerStore(settings: Settings, log: Logger): Promise<Store> {
  const { databaseUrl, home, secret, databasePoolSize, graphCacheBytes } = settings;
  return openStore({
    databaseUrl,
    home,
    secret,
    poolSize: databasePoolSize,
    graphCacheBytes,
    queryTimeoutMs: STORE_TIMEOUT_MS,
    log: (message) => log.warn(message),
  });
}
