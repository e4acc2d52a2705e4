import type { Arithmetic, ComparisonOperator, Expression } from '../../formula/ast';
import { checkTypes } from '../../formula/check-types';
import { isTemporal, parseGrain, type ValueType } from '../../formula/data-type';
import { didYouMean } from '../../formula/suggest';
import { remembered } from '../../model/remembered';
import { checkExpandedSize, type PlanContext } from '../context';
import {
  allOf,
  anyOf,
  arithmetic,
  call,
  compare,
  isColumn,
  NULL,
  nullTest,
  number,
  text,
} from '../tree/expressions';
import { childrenOf } from '../../formula/walk';
import { argumentsOf, fault, isCallOf, type DaxCall, type DaxNode } from './syntax';

/** Where a scalar expression stands. */
export interface Surroundings {
  readonly context: PlanContext;
  /** The time that NOW gives, on the calendar's clock. */
  readonly now: () => string;
  /** The value of a node that is no literal, operator or scalar function, if it has one here. */
  readonly term: (node: DaxNode) => Expression | undefined;
}

/**
 * A scalar expression as a formula, with DAX's meaning. BLANK is NULL, but it compares as zero, empty
 * text or false, and adds as zero. Text is compared without regard to case.
 */
export function scalarOf(node: DaxNode, around: Surroundings): Expression {
  return around.context.budget.descend(() => {
    if (node.kind === 'number') return { kind: 'number', text: node.value };
    if (node.kind === 'text') return text(node.value);
    const term = around.term(node);
    if (term) return term;
    const name = node.kind === 'call' || node.kind === 'name' ? node.name.toUpperCase() : '';
    if (node.kind === 'name' && (name === 'TRUE' || name === 'FALSE'))
      return boolean(name === 'TRUE');
    const translate =
      node.kind === 'call' && Object.hasOwn(FUNCTIONS, name) ? FUNCTIONS[name] : undefined;
    if (node.kind !== 'call')
      return fault(node, `${'name' in node ? `"${node.name}"` : 'This'} has no single value here.`);
    if (translate === undefined)
      fault(
        node,
        `The function ${name} is not supported here.`,
        didYouMean(name, Object.keys(FUNCTIONS), String),
      );

    const value = translate(node, (argument) => scalarOf(argument, around), around);
    checkExpandedSize(sizeOf(value));
    const [problem] = checked(value, around.context).problems;
    return problem ? fault(node, problem.message) : value;
  });
}

/** A value as a condition that is never NULL. */
export function truthOf(value: Expression, context: PlanContext): Expression {
  if (typeOf(value, context) === 'numeric')
    return compare(call('COALESCE', value, number(0)), '!=', number(0));
  return isNeverBlank(value) ? value : call('COALESCE', value, boolean(false));
}

export function typeOf(value: Expression, context: PlanContext): ValueType {
  return checked(value, context).type;
}

type Translate = (
  node: DaxCall,
  read: (argument: DaxNode) => Expression,
  around: Surroundings,
) => Expression;

const FUNCTIONS: Readonly<Record<string, Translate>> = {
  '+': additive,
  '-': additive,
  '*': (node, read) =>
    arithmetic(read(argumentsOf(node, 2)[0]), '*', read(argumentsOf(node, 2)[1])),
  '/': (node, read) =>
    arithmetic(read(argumentsOf(node, 2)[0]), '/', read(argumentsOf(node, 2)[1])),
  NEGATE: (node, read) => ({ kind: 'negation', operand: read(argumentsOf(node, 1)[0]) }),
  ...Object.fromEntries(
    (['=', '<>', '<', '<=', '>', '>='] as const).map((operator) => [
      operator,
      comparison(operator === '<>' ? '!=' : operator),
    ]),
  ),
  '&&': logical(allOf),
  '||': logical(anyOf),
  AND: logical(allOf),
  OR: logical(anyOf),
  NOT: (node, read, { context }) => ({
    kind: 'not',
    operand: truthOf(read(argumentsOf(node, 1)[0]), context),
  }),
  ISBLANK: (node, read) => nullTest(read(argumentsOf(node, 1)[0])),
  BLANK: constant(() => NULL),
  TRUE: constant(() => boolean(true)),
  FALSE: constant(() => boolean(false)),
  TODAY: constant(() => call('TODAY')),
  NOW: constant(({ now }) => call('DATEADD', text('second'), number(0), text(now()))),
  IF: (node, read, { context }) =>
    call('IF', truthOf(read(argumentsOf(node, 2, 3)[0]), context), ...node.args.slice(1).map(read)),
  SWITCH: (node, read, { context }) => {
    const subject = read(argumentsOf(node, 3, Infinity)[0]);
    const rest = node.args.slice(1).map(read);
    const branches = rest.flatMap((then, at) =>
      at % 2 === 1 ? [{ when: compared(subject, '=', rest[at - 1] ?? NULL, context), then }] : [],
    );
    return { kind: 'case', branches, otherwise: rest.length % 2 === 1 ? rest.at(-1) : undefined };
  },
  YEAR: partOfDate('YEAR'),
  MONTH: partOfDate('MONTH'),
  DAY: partOfDate('DAY'),
  DATEDIFF: (node, read) => {
    const [from, to, word] = argumentsOf(node, 3);
    const unit =
      (word.kind === 'name' ? parseGrain(word.name) : undefined) ??
      fault(word, 'An interval from SECOND to YEAR is needed here.');
    if (unit !== 'week') return call('DATEDIFF', text(unit), read(from), read(to));
    // Its weeks start on Sunday, whatever the calendar says.
    const week = (date: DaxNode): Expression =>
      call(
        'FLOOR',
        arithmetic(call('DATEDIFF', text('day'), text('2000-01-02'), read(date)), '/', number(7)),
      );
    return arithmetic(week(to), '-', week(from));
  },
};

/** A whole chain of sums and differences, which is blank only when all its terms are. */
function additive(node: DaxCall, read: (argument: DaxNode) => Expression): Expression {
  const rest: Arithmetic['rest'][number][] = [];
  let left: DaxNode = node;
  for (; isCallOf(left, '+', '-'); left = argumentsOf(left, 2)[0])
    rest.unshift({ operator: left.name, operand: read(argumentsOf(left, 2)[1]) });
  const first = read(left);
  const terms = [first, ...rest.map(({ operand }) => operand)];
  const zeroed = rest.map(({ operator, operand }) => ({
    operator,
    operand: orElse(operand, number(0)),
  }));
  const sum: Expression = { kind: 'arithmetic', first: orElse(first, number(0)), rest: zeroed };
  return terms.some(isNeverBlank)
    ? sum
    : call('IF', anyOf(terms.map((term) => nullTest(term, true))), sum);
}

function comparison(operator: ComparisonOperator): Translate {
  return (node, read, { context }) =>
    compared(read(argumentsOf(node, 2)[0]), operator, read(argumentsOf(node, 2)[1]), context);
}

/** What a blank counts as beside a value of each type. */
const BLANKS: Readonly<Record<ValueType, Expression>> = {
  numeric: number(0),
  text: text(''),
  boolean: boolean(false),
  date: text('1900-01-01'),
  datetime: text('1900-01-01'),
  unknown: NULL,
};

function compared(
  left: Expression,
  operator: ComparisonOperator,
  right: Expression,
  context: PlanContext,
): Expression {
  const types = [left, right].map((side) => typeOf(side, context));
  const type = types.find(isTemporal) ?? types.find((one) => one !== 'unknown') ?? 'unknown';
  if (type === 'unknown') {
    // With no type to give a blank a value, it is equal to a blank and to nothing else.
    const blanks = [left, right].map((side) => call('IF', nullTest(side), number(0), number(1)));
    return call(
      'COALESCE',
      compare(left, operator, right),
      compare(blanks[0] ?? NULL, operator, blanks[1] ?? NULL),
    );
  }
  const [a = left, b = right] = [left, right].map((side) => {
    const value = orElse(side, BLANKS[type]);
    return type === 'text' ? call('LOWER', value) : value;
  });
  return compare(a, operator, b);
}

function logical(combine: (operands: readonly Expression[]) => Expression): Translate {
  return (node, read, { context }) =>
    combine(
      argumentsOf(node, 2)
        .slice(0, 2)
        .map((argument) => truthOf(read(argument), context)),
    );
}

function constant(value: (around: Surroundings) => Expression): Translate {
  return (node, _, around) => {
    argumentsOf(node, 0);
    return value(around);
  };
}

function partOfDate(name: 'YEAR' | 'MONTH' | 'DAY'): Translate {
  return (node, read) => call(name, read(argumentsOf(node, 1)[0]));
}

function boolean(value: boolean): Expression {
  return { kind: 'boolean', value };
}

function orElse(value: Expression, blank: Expression): Expression {
  if (value.kind === 'null') return blank;
  return isNeverBlank(value) ? value : call('COALESCE', value, blank);
}

/** The conditions that are made here are never NULL. */
function isNeverBlank({ kind }: Expression): boolean {
  return ['number', 'text', 'boolean', 'comparison', 'logical', 'not', 'isNull'].includes(kind);
}

function checked(value: Expression, { graph }: PlanContext): ReturnType<typeof checkTypes> {
  return checkTypes(value, (node) =>
    isColumn(node) ? node.type : (graph.element(node.name)?.dataType ?? 'unknown'),
  );
}

/** An operand may be written out twice, so a short query can be a large formula. */
const sizeOf = remembered((node: Expression): number =>
  childrenOf(node).reduce((sum, child) => sum + sizeOf(child), 1),
);
