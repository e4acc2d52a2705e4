import { maxExpandedDepth } from '../formula/limits';
import { withinTime } from '../formula/time-limit';
import type { JsonValue } from '../model/definition';
import { mentionFirst, type Nameable } from '../model/kinds';

export const SQL_ERROR_CODES = [
  'SQL_GENERATION_FAILED',
  'INVALID_QUERY',
  'INVALID_FILTER',
  'UNKNOWN_MEMBER',
] as const;

export interface SqlError {
  /** A data mart's is always `SQL_GENERATION_FAILED`. */
  readonly code: (typeof SQL_ERROR_CODES)[number];
  /** Names the element and the cause, and ends with what to try where that is known. */
  readonly message: string;
  /** The name of the element at fault. */
  readonly element?: string;
  /** For `INVALID_FILTER`: `dimension`, `dimension_type`, `valid_operators` or `provided_values`. */
  readonly details?: Readonly<Record<string, JsonValue>>;
}

export interface Refused {
  readonly ok: false;
  readonly errors: readonly SqlError[];
  /** Set when time ran out, so that the same request may succeed another time. */
  readonly isLate?: true;
}

/** Unwinds the compiler when it cannot write correct SQL. `attempt` turns it into a result. */
export class Refusal extends Error {
  constructor(
    readonly errors: readonly SqlError[],
    /** Set when a calculation over time has neither periods nor a date range to work on. */
    readonly lacksPeriods = false,
  ) {
    super(errors.map(({ message }) => message).join(' '));
  }
}

export function refuse(
  message: string,
  element?: { readonly name: string },
  suggestion?: string,
): never {
  const whole = suggestion === undefined ? message : `${message} ${suggestion}`;
  throw new Refusal([{ code: 'SQL_GENERATION_FAILED', message: whole, element: element?.name }]);
}

export function attempt<T>(compile: () => T): T | Refused {
  try {
    return compile();
  } catch (error) {
    if (error instanceof Refusal) return { ok: false, errors: error.errors.map(shortened) };
    // Planning counts depth within one formula at a time, and SQL writes a measure out inside the next.
    if (!(error instanceof RangeError && error.message.includes('call stack'))) throw error;
    const message = `The formulas nest too deeply to be written as SQL. With its references expanded, a formula may nest ${maxExpandedDepth()} levels deep (MEASUREGRAPH_MAX_FORMULA_NESTING, four times over).`;
    return { ok: false, errors: [{ code: 'SQL_GENERATION_FAILED', message }] };
  }
}

/** `attempt`, for a process in which others wait meanwhile. Without `ms` it takes as long as it needs. */
export function attemptWithin<T>(ms: number | undefined, compile: () => T): T | Refused {
  if (ms === undefined) return attempt(compile);
  return withinTime<T | Refused>(
    ms,
    () => attempt(compile),
    () => {
      const message = `Writing this SQL takes longer than the limit of ${ms} ms (MEASUREGRAPH_MAX_COMPILE_MS). Ask for fewer measures, dimensions or filter values at once, or for simpler calculations.`;
      return { ok: false, errors: [{ code: 'SQL_GENERATION_FAILED', message }], isLate: true };
    },
  );
}

/** An error quotes what the caller sent, which may be of any length. */
function shortened(error: SqlError): SqlError {
  const { message, element, details } = error;
  const entries = Object.entries(details ?? {}).map(
    ([key, value]) =>
      [key, typeof value === 'string' ? withoutMiddle(value, LONGEST_NAME) : value] as const,
  );
  return {
    ...error,
    message: withoutMiddle(message, LONGEST_MESSAGE),
    ...(element !== undefined && { element: withoutMiddle(element, LONGEST_NAME) }),
    ...(details && { details: Object.fromEntries(entries) }),
  };
}

const LONGEST_NAME = 500;
const LONGEST_MESSAGE = 2000;

/** The end of a message says what to do, so it is the middle that goes. */
function withoutMiddle(text: string, most: number): string {
  if (text.length <= most) return text;
  return `${text.slice(0, most / 4)}…${text.slice(-most / 4)}`.replace(/\p{Surrogate}/gu, '');
}

/** Runs `work`, and puts the name of the element it was for in front of any refusal about another. */
export function onBehalfOf<T>(element: Nameable | undefined, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Refusal) || element === undefined) throw error;
    const errors = error.errors.map((cause) =>
      cause.message.includes(`"${element.name}"`)
        ? cause
        : {
            ...cause,
            message: `${mentionFirst(element)}: ${cause.message}`,
            element: cause.element ?? element.name,
          },
    );
    throw new Refusal(errors, error.lacksPeriods);
  }
}
