import type { ComparisonOperator, Expression } from '../../formula/ast';
import { dayAfter, parseTemporalLiteral } from '../../formula/temporal-literal';
import { anyOf, compare, NULL, call } from '../tree/expressions';
import type { MemberType } from './filter-values';

export interface Operand {
  readonly subject: Expression;
  /** Whether a date among the values stands for that whole day. */
  readonly wholeDays: boolean;
}

export interface Operator {
  /** `some` is one or more. */
  readonly values: 0 | 1 | 2 | 'some';
  readonly build: (operand: Operand, values: readonly Expression[]) => Expression;
}

const equals: Operator = {
  values: 'some',
  build: (operand, values) => {
    const { subject } = operand;
    if (values.some((value) => endOfDay(operand, value)))
      return anyOf(values.map((value) => range(operand, value, value)));
    const [only] = values;
    return only && values.length === 1
      ? compare(subject, '=', only)
      : { kind: 'in', operand: subject, values, negated: false };
  },
};
const gt = bound('>');
const lt = bound('<');
const inDateRange: Operator = {
  values: 2,
  build: (operand, [from = NULL, to = NULL]) => range(operand, from, to),
};
const contains = matching('CONTAINS');

export const OPERATORS = {
  equals,
  notEquals: negated(equals),
  gt,
  gte: bound('>='),
  lt,
  lte: bound('<='),
  contains,
  notContains: negated(contains),
  startsWith: matching('STARTSWITH'),
  endsWith: matching('ENDSWITH'),
  inList: equals,
  notInList: negated(equals),
  inDateRange,
  notInDateRange: negated(inDateRange),
  beforeDate: lt,
  afterDate: gt,
  notStartsWith: negated(matching('STARTSWITH')),
  notEndsWith: negated(matching('ENDSWITH')),
  onTheDate: { values: 1, build: (operand, [day = NULL]) => range(operand, day, day) },
  beforeOrOnDate: bound('<='),
  afterOrOnDate: bound('>='),
  set: { values: 0, build: ({ subject }) => ({ kind: 'isNull', operand: subject, negated: true }) },
  notSet: {
    values: 0,
    build: ({ subject }) => ({ kind: 'isNull', operand: subject, negated: false }),
  },
} satisfies Record<string, Operator>;

export type OperatorName = keyof typeof OPERATORS;

export const VALID_OPERATORS: Readonly<Record<MemberType, readonly OperatorName[]>> = {
  string: [
    'equals',
    'notEquals',
    'contains',
    'notContains',
    'startsWith',
    'endsWith',
    'inList',
    'notInList',
    'set',
    'notSet',
  ],
  number: ['equals', 'notEquals', 'gt', 'gte', 'lt', 'lte', 'inList', 'notInList', 'set', 'notSet'],
  time: [
    'equals',
    'notEquals',
    'gt',
    'gte',
    'lt',
    'lte',
    'inDateRange',
    'notInDateRange',
    'beforeDate',
    'afterDate',
    'set',
    'notSet',
  ],
  boolean: ['equals', 'notEquals', 'set', 'notSet'],
  unknown: Object.keys(OPERATORS) as OperatorName[],
};

/** Operators that errors do not list. Each is valid where the other one is. */
export const VARIANTS: Partial<Record<OperatorName, OperatorName>> = {
  notStartsWith: 'startsWith',
  notEndsWith: 'endsWith',
  onTheDate: 'inDateRange',
  beforeOrOnDate: 'beforeDate',
  afterOrOnDate: 'afterDate',
};

const SHORT_NAMES = new Map([
  ['in', 'inlist'],
  ['notin', 'notinlist'],
  ['isnull', 'notset'],
  ['isnotnull', 'set'],
]);

/** Takes `not_equals` for `notEquals`, and the shorter names of metric filters. */
export function operatorNamed(written: string): OperatorName | undefined {
  if (Object.hasOwn(OPERATORS, written)) return written as OperatorName;
  const plain = written.toLowerCase().replaceAll('_', '');
  return VALID_OPERATORS.unknown.find(
    (name) => name.toLowerCase() === (SHORT_NAMES.get(plain) ?? plain),
  );
}

function bound(operator: '<' | '<=' | '>' | '>='): Operator {
  return { values: 1, build: (operand, [value = NULL]) => limit(operand, operator, value) };
}

/** "Up to" and "after" a date are both said with the next day, so that no time on it is lost. */
function limit(operand: Operand, operator: ComparisonOperator, value: Expression): Expression {
  const next = operator === '<=' || operator === '>' ? endOfDay(operand, value) : undefined;
  return next
    ? compare(operand.subject, operator === '<=' ? '<' : '>=', next)
    : compare(operand.subject, operator, value);
}

function range(operand: Operand, from: Expression, to: Expression): Expression {
  return {
    kind: 'logical',
    operator: 'AND',
    operands: [limit(operand, '>=', from), limit(operand, '<=', to)],
  };
}

function endOfDay({ wholeDays }: Operand, value: Expression): Expression | undefined {
  const literal =
    wholeDays && value.kind === 'text' ? parseTemporalLiteral(value.value) : undefined;
  const next = literal?.type === 'date' ? dayAfter(literal.value) : undefined;
  return next === undefined ? undefined : { kind: 'text', value: next };
}

function matching(name: 'CONTAINS' | 'STARTSWITH' | 'ENDSWITH'): Operator {
  return {
    values: 'some',
    build: ({ subject }, values) => anyOf(values.map((value) => call(name, subject, value))),
  };
}

function negated({ values, build }: Operator): Operator {
  return {
    values,
    build: (operand, given) => {
      const condition = build(operand, given);
      if (condition.kind === 'in') return { ...condition, negated: true };
      return condition.kind === 'comparison'
        ? { ...condition, operator: '!=' }
        : { kind: 'not', operand: condition };
    },
  };
}
