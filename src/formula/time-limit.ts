/** Unwinds work that has used up its time. Only `withinTime` catches it. */
class OutOfTime extends Error {}

/**
 * Work of so few steps is never stopped, however slow or busy the machine is. An ordinary query takes a
 * few hundred, and one with 2,000 measures or 10,000 filter values stays below it.
 */
const FREE_STEPS = 80_000;
const STEPS_BETWEEN_CHECKS = 200;
/** What making, copying or writing a node of a plan counts as. */
export const NODE_STEPS = 10;
/** What working out a date with Luxon counts as. */
export const DATE_STEPS = 50;
/** Large, and yet an integer that the engine need not box. */
const UNLIMITED = 2 ** 29;

/**
 * The milliseconds since it was made. The wall clock runs on while other processes have the
 * processor, and processor time includes other threads, so the lesser of the two is taken.
 */
class Stopwatch {
  readonly #wall = performance.now();
  readonly #cpu = process.cpuUsage();

  /** Processor time is dear to read, so it is read only once the wall clock has passed `ms`. */
  hasPassed(ms: number): boolean {
    return performance.now() - this.#wall > ms && this.elapsed() > ms;
  }

  elapsed(): number {
    const { user, system } = process.cpuUsage(this.#cpu);
    return Math.min(performance.now() - this.#wall, (user + system) / 1000);
  }
}

interface Deadline {
  readonly watch: Stopwatch;
  ms: number;
}

// The work is synchronous, so one deadline at a time is all there can be.
let deadline: Deadline | undefined;
let stepsToCheck = UNLIMITED;

/** Runs work that calls `tick`, and gives what `late` gives if that takes longer than `ms`. */
export function withinTime<T>(ms: number, work: () => T, late: () => T): T {
  try {
    return under({ watch: new Stopwatch(), ms }, work);
  } catch (error) {
    if (error instanceof OutOfTime) return late();
    throw error;
  }
}

/**
 * Says that work goes on, in steps of about a microsecond at most. Every loop or recursion whose length
 * an input decides comes by here, most of them through the walks over formulas and plans.
 */
export function tick(steps = 1): void {
  stepsToCheck -= steps;
  if (stepsToCheck < 0) checkTime();
}

/** Runs work whose result is kept for the model. It is not stopped, and its time is nobody's. */
export function untimed<T>(work: () => T): T {
  const paused = deadline;
  if (paused === undefined) return work();
  const watch = new Stopwatch();
  try {
    return under(undefined, work);
  } finally {
    paused.ms += watch.elapsed();
  }
}

/** Whether half the time is gone, so that what can be done without should be left out. */
export function isTimeShort(): boolean {
  return deadline?.watch.hasPassed(deadline.ms / 2) ?? false;
}

function under<T>(own: Deadline | undefined, work: () => T): T {
  const [outer, outerSteps] = [deadline, stepsToCheck];
  deadline = own;
  stepsToCheck = FREE_STEPS;
  try {
    return work();
  } finally {
    deadline = outer;
    stepsToCheck = outerSteps;
  }
}

function checkTime(): void {
  stepsToCheck = deadline ? STEPS_BETWEEN_CHECKS : UNLIMITED;
  if (deadline?.watch.hasPassed(deadline.ms)) throw new OutOfTime();
}
