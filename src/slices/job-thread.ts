import { join } from 'node:path';
import { parentPort, Worker, type WorkerOptions } from 'node:worker_threads';
import { limiter } from './limiter';

const IDLE_MS = 15_000;

type Outcome<Result> = { readonly result: Result } | { readonly error: Error };

/**
 * Does jobs that cannot be cut into slices in a thread of their own, one at a time. If one runs out
 * of memory, it fails and the process does not. An idle thread ends and gives back its memory.
 */
export class JobThread<Job, Result> {
  #worker?: Worker;
  #idle?: NodeJS.Timeout;
  #isClosed = false;
  readonly #inTurn = limiter(1);

  /** `script` is a path in `dist`, since a thread runs only built code. It calls `takeJobs`. */
  constructor(
    private readonly script: string,
    private readonly options: WorkerOptions = {},
  ) {}

  /** After a large job, the thread's memory is worth more than its start-up. */
  run(job: Job, { isLarge }: { readonly isLarge: boolean }): Promise<Result> {
    return this.#inTurn(() => this.#send(job, isLarge ? 0 : IDLE_MS));
  }

  /** The job under way fails, and so do those that wait. */
  close(): void {
    this.#isClosed = true;
    this.#end();
  }

  #end(): void {
    clearTimeout(this.#idle);
    void this.#worker?.terminate();
    this.#worker = undefined;
  }

  async #send(job: Job, idleMs: number): Promise<Result> {
    if (this.#isClosed) throw new Error(`The thread of ${this.script} has ended.`);
    clearTimeout(this.#idle);
    const worker = (this.#worker ??= this.#start());
    const outcome = await new Promise<Outcome<Result>>((resolve) => {
      worker.once('outcome', resolve).postMessage(job);
    });
    this.#idle = setTimeout(() => this.#end(), idleMs).unref();
    if ('error' in outcome) throw outcome.error;
    return outcome.result;
  }

  #start(): Worker {
    const worker = new Worker(join(__dirname, '../../dist', this.script), this.options);
    const fail = (error: Error): void => {
      if (worker === this.#worker) this.#worker = undefined;
      worker.emit('outcome', { error });
    };
    return worker
      .on('message', (outcome: unknown) => worker.emit('outcome', outcome))
      .on('error', fail)
      .on('exit', () => fail(new Error(`The thread of ${this.script} has ended.`)));
  }
}

/** The thread's side of a `JobThread`. */
export function takeJobs(work: (job: never) => Promise<unknown>): void {
  const reply = (outcome: Outcome<unknown>): void => parentPort?.postMessage(outcome);
  parentPort?.on('message', (job: unknown) => {
    work(job as never).then(
      (result) => reply({ result }),
      (error: unknown) => reply({ error: error as Error }),
    );
  });
}
