import { tick } from '../../formula/time-limit';
import {
  isNull,
  list,
  NULL,
  Precedence,
  sql,
  template,
  type Expr,
  type NumberKind,
  type Template,
  type Traits,
} from './expression';

export function and(...conditions: Expr[]): Expr {
  return logical('AND', conditions);
}

export function or(...conditions: Expr[]): Expr {
  return logical('OR', conditions);
}

export function logical(operator: 'AND' | 'OR', conditions: readonly Expr[]): Expr {
  const precedence = operator === 'AND' ? Precedence.And : Precedence.Or;
  const args: Expr[] = [];
  for (const term of conditions)
    if (term.kind === 'operation' && term.precedence === precedence)
      for (const part of term.args) args.push(part);
    else args.push(term);
  tick(args.length);
  const [only] = args;
  if (only !== undefined && args.length === 1) return only;
  return {
    kind: 'operation',
    operators: args.slice(1).map(() => operator),
    args,
    precedence,
    type: 'boolean',
  };
}

export function not(condition: Expr): Expr {
  return { ...sql`NOT ${condition}`, precedence: Precedence.Not, type: 'boolean' };
}

export function compare(left: Expr, operator: string, right: Expr): Expr {
  tick();
  return {
    kind: 'operation',
    operators: [operator],
    args: [left, right],
    precedence: Precedence.Comparison,
    type: 'boolean',
  };
}

export function nullTest(value: Expr, negated = false): Expr {
  return predicate(negated ? sql`${value} IS NOT NULL` : sql`${value} IS NULL`);
}

export function inList(value: Expr, values: readonly Expr[], negated = false): Expr {
  const { pieces } = list(negated ? ' NOT IN (' : ' IN (', values, ')');
  return predicate(template(['', ...pieces], [value, ...values]));
}

export function predicate(syntax: Template): Expr {
  return { ...syntax, precedence: Precedence.Comparison, type: 'boolean' };
}

/** Each term copies the chain before it, so a longer one goes on in parentheses. */
const LONGEST_CHAIN = 256;

/** Extends a chain on the left rather than nesting it, so that long sums stay flat. */
export function arithmetic(left: Expr, operator: '+' | '-' | '*' | '/' | '%', right: Expr): Expr {
  const precedence = operator === '+' || operator === '-' ? Precedence.Sum : Precedence.Product;
  const chain =
    left.kind === 'operation' && left.precedence === precedence && left.args.length < LONGEST_CHAIN
      ? left
      : { operators: [], args: [left] };
  return {
    kind: 'operation',
    operators: [...chain.operators, operator],
    args: [...chain.args, right],
    precedence,
    type: 'numeric',
    number: widestNumber([left, right]),
  };
}

export function negate(value: Expr): Expr {
  if (value.kind === 'constant' && /^\d/.test(value.token))
    return { ...value, token: `-${value.token}` };
  return { ...sql`-${value}`, precedence: Precedence.Sign, type: 'numeric', number: value.number };
}

export type Branch = readonly [condition: Expr, result: Expr];

/** A CASE in the ELSE is merged into this one: SQL Server nests only ten deep. */
export function caseWhen(branches: readonly Branch[], otherwise: Expr = NULL): Expr {
  const results = [...branches.map(([, result]) => result), otherwise];
  if (results.every(isNull)) return NULL;
  const tail = otherwise.kind === 'case' ? otherwise.args : isNull(otherwise) ? [] : [otherwise];
  return { kind: 'case', args: [...branches.flat(), ...tail], ...commonTraits(results) };
}

/** The traits of a value that may be any one of these. */
export function commonTraits(values: readonly Expr[]): Traits {
  const types = values.map(({ type }) => type).filter((type) => type !== 'unknown');
  const type = types.includes('datetime') ? 'datetime' : (types[0] ?? 'unknown');
  return { type, number: widestNumber(values.filter((value) => !isNull(value))) };
}

function widestNumber(values: readonly Expr[]): NumberKind | undefined {
  const kinds = values.map(({ number }) => number);
  if (kinds.includes('fraction')) return 'fraction';
  if (kinds.includes('quantity')) return 'quantity';
  if (kinds.includes(undefined)) return undefined;
  return (['decimal', 'count', 'whole'] as const).find((kind) => kinds.includes(kind));
}
