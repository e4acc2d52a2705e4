import { type FieldNode, type GraphQLObjectType, type GraphQLResolveInfo } from 'graphql';
import { collectSubfields } from 'graphql/execution/collectFields';
import { SafeError } from '../safe-error';
import { refusal, type Limits } from './limits';
import { inSlices, type Later, type Steps } from '../../slices/steps';
import { TurnQueue, type Lane } from './turn-queue';

/**
 * Counts what one operation costs while it runs. Past a limit it keeps the refusal and halts: the
 * fields that are still open end at once. Without limits, as for our own operations, it halts only when
 * the caller has left.
 */
export class Meter {
  spent = 0;
  /** Whether graphql-jit runs the operation. */
  isCompiled = false;
  refusal?: SafeError;
  readonly turns: TurnQueue;
  #onRefusal?: (refusal: SafeError) => void;
  #errors = 0;
  #lastWork?: Promise<unknown>;
  #workMs = 0;
  #slowestMs = 0;
  readonly #widths = new Map<readonly FieldNode[], Map<GraphQLObjectType, number>>();

  constructor(
    readonly limits?: Limits,
    private readonly hasLeft = (): boolean => false,
    lane: Lane = (rest) => rest(),
  ) {
    this.turns = new TurnQueue(() => this.#checkCaller(), lane);
  }

  /** The execution's result, or else the refusal as soon as there is one. */
  watch<T>(execute: () => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      this.#onRefusal = reject;
      execute().then(resolve, reject);
    });
  }

  /** Whether the operation may go on. */
  spend(values: number): boolean {
    this.spent += values;
    const { limits } = this;
    if (limits !== undefined && this.spent > limits.maxValues)
      this.#refuse(() => valueRefusal(limits.maxValues));
    return this.refusal === undefined;
  }

  /** Pays for an expensive field. However low the limit is set, a few of them fit. */
  charge(values: number): void {
    this.spend(Math.min(values, (this.limits?.maxValues ?? 0) / 4));
    if (this.refusal !== undefined) throw this.refusal;
  }

  /** Pays for expensive work and does it. The charge is a guess, so its time is bounded too. */
  work<T>(values: number, task: () => T): T {
    return this.#admit(values)(task);
  }

  /** The same for work that may be long. One waits for another, so that none starts past the limit. */
  workInSlices<T>(values: number, steps: Steps<T>): Later<T> {
    const start = (): Later<T> => this.inTurn(() => inSlices(steps, this.#admit(values)));
    const result = this.#lastWork ? this.#lastWork.then(start, start) : start();
    if (result instanceof Promise) this.#lastWork = result;
    return result;
  }

  /**
   * Does a task in a slice that has room. Fields that have awaited the same thing all go on at once, so
   * whatever is expensive after an `await` comes through here.
   */
  inTurn<T>(task: () => Later<T>): Later<T> {
    return this.turns.isFull ? this.inLaterTurn(task) : task();
  }

  /** It never settles if the meter has halted by then. */
  inLaterTurn<T>(task: () => Later<T>): Promise<T> {
    return new Promise((resolve, reject: (error: Error) => void) =>
      this.turns.wait(() => {
        try {
          if (this.refusal === undefined) resolve(task());
        } catch (error) {
          reject(error as Error);
        }
      }),
    );
  }

  /** For work that has waited, during which the caller may have left. */
  throwIfHalted(): void {
    this.#checkCaller();
    if (this.refusal !== undefined) throw this.refusal;
  }

  /** Whether the operation may go on after this error. */
  noteError(error: unknown): boolean {
    if (this.limits === undefined || !(error instanceof SafeError))
      return this.refusal === undefined;
    if (error.code === 'LIMIT_EXCEEDED') this.#refuse(() => error);
    else if (++this.#errors > MAX_ERRORS)
      this.#refuse(() =>
        refusal(
          'errors',
          MAX_ERRORS,
          (max) => `The query passes the limit of ${max} errors. One of them: ${error.message}`,
        ),
      );
    return this.refusal === undefined;
  }

  /** How many fields are selected on each object of this type in this place. */
  width(type: GraphQLObjectType, info: GraphQLResolveInfo): number {
    const { schema, fragments, variableValues, fieldNodes } = info;
    let widths = this.#widths.get(fieldNodes);
    if (widths === undefined)
      this.#widths.set(fieldNodes, (widths = new Map<GraphQLObjectType, number>()));
    let width = widths.get(type);
    if (width === undefined) {
      width = collectSubfields(schema, fragments, variableValues, type, fieldNodes).size;
      widths.set(type, width);
    }
    return width;
  }

  /** Gives the function through which the work's slices run, and are timed. */
  #admit(values: number): <R>(slice: () => R) => R {
    const maxWorkMs = this.limits?.maxWorkMs ?? Infinity;
    // The slowest is free: it may have built an index that every later request will use.
    if (this.#workMs - this.#slowestMs > maxWorkMs)
      this.#refuse(() =>
        refusal(
          'workMs',
          maxWorkMs,
          (max) =>
            `The query's expensive fields take longer than the limit of ${max} ms. Ask for fewer of them at once.`,
        ),
      );
    this.charge(values);
    let ownMs = 0;
    return (slice) => {
      if (ownMs > 0) this.throwIfHalted();
      const before = process.cpuUsage();
      try {
        return slice();
      } finally {
        const { user, system } = process.cpuUsage(before);
        const ms = (user + system) / 1000;
        this.turns.addTime(ms);
        this.#workMs += ms;
        this.#slowestMs = Math.max(this.#slowestMs, (ownMs += ms));
      }
    };
  }

  /** Otherwise a caller could leave any number of long operations behind. */
  #checkCaller(): void {
    if (this.hasLeft()) this.#refuse(() => new SafeError('UNAVAILABLE', 'The caller has left.'));
  }

  #refuse(make: () => SafeError): void {
    if (this.refusal !== undefined) return;
    this.refusal = make();
    this.#onRefusal?.(this.refusal);
  }
}

/** What expensive fields are charged, in values. */
export const COSTS = {
  node: 25,
  sql: 250,
  search: 2500,
  lookup: 500,
  lineage: 250,
  affected: 25,
  joinPaths: 250,
  compatibility: 500,
  draft: 5000,
  diff: 5000,
  health: 5000,
  auditLog: 25_000,
  workbook: 25_000,
  run: 10_000,
} as const;

export function valueRefusal(maxValues: number): SafeError {
  return refusal(
    'values',
    maxValues,
    (max) =>
      `The answer would pass the limit of ${max} values, in which expensive fields count for more. Ask for fewer fields, or page with "first".`,
  );
}

const MAX_ERRORS = 100;
