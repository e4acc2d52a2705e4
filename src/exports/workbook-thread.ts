import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Job, Outcome } from './workbook-worker';
import type { Sheet } from './write-workbook';
import { inSlices } from '../slices/steps';
import { jsonPieces } from '../slices/json-pieces';

/** A thread runs only built code, wherever this file is run from. */
const SCRIPT = join(__dirname, '../../dist/exports/workbook-worker.js');
const IDLE_MS = 15_000;
/** After this many characters of cells, the thread's memory is worth more than its start-up. */
const LARGE_JOB = 2_000_000;
/** A small heap is collected sooner. Past it an export fails, and the server does not. */
const HEAP = { maxYoungGenerationSizeMb: 4, maxOldGenerationSizeMb: 512 };

interface Running {
  readonly worker: Worker;
  readonly jobs: Map<number, (outcome: Outcome) => void>;
}

/**
 * Writes workbooks away from the thread that serves requests: the library holds its thread for long
 * stretches, as it loads and as it finishes a file. An idle thread ends and gives back its memory.
 */
export class WorkbookThread {
  #running?: Running;
  #idle?: NodeJS.Timeout;
  #lastId = 0;

  async write(sheets: readonly Sheet[]): Promise<Buffer> {
    // Text crosses to a thread several times faster than a structured clone of many cells.
    const pieces = await inSlices(jsonPieces(sheets, 2));
    const job: Job = { id: ++this.#lastId, sheets: pieces.join('') };
    clearTimeout(this.#idle);
    const running = (this.#running ??= this.#start());
    const outcome = await new Promise<Outcome>((resolve) => {
      running.jobs.set(job.id, resolve);
      running.worker.postMessage(job);
    });
    running.jobs.delete(job.id);
    const idleMs = job.sheets.length > LARGE_JOB ? 0 : IDLE_MS;
    if (running.jobs.size === 0 && running === this.#running)
      this.#idle = setTimeout(() => this.close(), idleMs).unref();
    if ('error' in outcome) throw outcome.error;
    return Buffer.from(outcome.bytes.buffer, outcome.bytes.byteOffset, outcome.bytes.length);
  }

  close(): void {
    clearTimeout(this.#idle);
    void this.#running?.worker.terminate();
    this.#running = undefined;
  }

  #start(): Running {
    const running: Running = {
      // One of the library's own dependencies calls Buffer(), and the warning would spoil the log.
      worker: new Worker(SCRIPT, { resourceLimits: HEAP, execArgv: ['--no-deprecation'] }),
      jobs: new Map(),
    };
    const fail = (error: Error): void => {
      if (running === this.#running) this.#running = undefined;
      for (const [id, settle] of running.jobs) settle({ id, error });
    };
    running.worker
      .on('message', (outcome: Outcome) => running.jobs.get(outcome.id)?.(outcome))
      .on('error', fail)
      .on('exit', () => fail(new Error('The thread that writes workbooks has ended.')));
    return running;
  }
}
