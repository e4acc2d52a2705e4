import type { ValueType } from '../../formula/data-type';
import { tick } from '../../formula/time-limit';

/** A SQL expression. Names and text stay unquoted here: only the printer quotes. */
export type Expr = Column | TableAlias | Text | Constant | Operation | Case | Template;

/**
 * What is known of a number's type, where an engine would otherwise need a cast. A `count` is a
 * whole number that may be unsigned, a `fraction` may be a float, and a `quantity` is a fact or a
 * sum of unknown type: unlike an id, it can be made a float without harm.
 */
export type NumberKind = 'whole' | 'count' | 'decimal' | 'fraction' | 'quantity';

export interface Traits {
  readonly type: ValueType;
  readonly number?: NumberKind;
}

interface Node<Kind extends string> extends Traits {
  readonly kind: Kind;
  readonly args: readonly Expr[];
  /** For a timestamp read on a zone's clock: the stored one, which indexes can serve, and that zone. */
  readonly stored?: Expr;
  readonly zone?: string;
}

export interface Column extends Node<'column'> {
  readonly table: string;
  readonly name: string;
  /** For a column of one of the statement's own queries: what that query computes it from. */
  readonly computed?: Expr;
}

export interface TableAlias extends Node<'table'> {
  readonly alias: string;
}

export interface Text extends Node<'text'> {
  readonly value: string;
}

/** A number, `NULL`, `TRUE` or `FALSE`. */
export interface Constant extends Node<'constant'> {
  readonly token: string;
}

/** Infix operators of one precedence, one between each two arguments. */
export interface Operation extends Node<'operation'> {
  readonly operators: readonly string[];
  readonly precedence: Precedence;
}

/** `args` are condition, result, condition, result, and last the optional ELSE. */
export type Case = Node<'case'>;

/** Any other syntax: fixed pieces with an argument between each two. */
export interface Template extends Node<'template'> {
  readonly pieces: readonly string[];
  readonly precedence: Precedence;
  readonly phase?: 'aggregate' | 'window' | 'subquery';
  /** Of a window function, the stretch of `args` that it is partitioned by. */
  readonly partition?: { readonly start: number; readonly end: number };
}

/** From loosest to tightest. Up to `Comparison` an expression is a condition rather than a value. */
export enum Precedence {
  Or,
  And,
  Not,
  Comparison,
  /** Passed-through SQL, or an operator whose rank differs between engines: always parenthesised. */
  Unknown,
  Sum,
  Product,
  Sign,
  Atom,
}

const NO_ARGS: readonly Expr[] = [];

export const NULL: Constant = { kind: 'constant', token: 'NULL', type: 'unknown', args: NO_ARGS };

export function column(table: string, name: string, of: Traits | Expr): Column {
  tick();
  const computed = 'kind' in of ? of : undefined;
  return { kind: 'column', table, name, type: of.type, number: of.number, computed, args: NO_ARGS };
}

export function tableAlias(alias: string): TableAlias {
  return { kind: 'table', alias, type: 'unknown', args: NO_ARGS };
}

export function text(value: string): Text {
  return { kind: 'text', value, type: 'text', args: NO_ARGS };
}

/** From a number, or from digits that the formula lexer has read. */
export function number(value: number | string): Constant {
  const written = String(value);
  if (/^(-?[1-9]\d*|0)$/.test(written)) return numberOf(written, 'whole');
  const token = written.replace(/^0+(?=\d)/, '').replace(/^\./, '0.');
  return numberOf(token, /^-?\d+$/.test(token) ? 'whole' : 'fraction');
}

function numberOf(token: string, number: NumberKind): Constant {
  return { kind: 'constant', token, type: 'numeric', number, args: NO_ARGS };
}

export function boolean(value: boolean): Constant {
  return { kind: 'constant', token: value ? 'TRUE' : 'FALSE', type: 'boolean', args: NO_ARGS };
}

/** Syntax that needs no parentheses around it, such as `` sql`CAST(${x} AS date)` ``. */
export function sql(pieces: readonly string[], ...args: Expr[]): Template {
  return template(pieces, args);
}

export function template(pieces: readonly string[], args: readonly Expr[]): Template {
  // With every key present, the copies that change one are many times quicker to make.
  return {
    kind: 'template',
    pieces,
    args,
    precedence: Precedence.Atom,
    type: 'unknown',
    number: undefined,
    phase: undefined,
  };
}

export function call(name: string, ...args: Expr[]): Template {
  return args.length === 0 ? sql([`${name}()`]) : list(`${name}(`, args, ')');
}

/** Arguments separated by commas. */
export function list(open: string, args: readonly Expr[], close: string): Template {
  const pieces = [open];
  while (pieces.length < args.length) pieces.push(', ');
  pieces.push(close);
  return template(pieces, args);
}

export function as<T extends Expr>(expr: T, type: ValueType, number?: NumberKind): T {
  return { ...expr, type, number };
}

export function aggregate(expr: Template, type: ValueType, number?: NumberKind): Template {
  return { ...expr, type, number, phase: 'aggregate' };
}

export interface WindowOrder {
  readonly expr: Expr;
  readonly descending?: boolean;
}

/** A call as a window function over each partition. Where NULLs sort is left to the engine. */
export function over(
  call: Template,
  partition: readonly Expr[],
  order: readonly WindowOrder[] = [],
): Template {
  const pieces = [...call.pieces];
  const append = (piece: string): void => void pieces.push(`${pieces.pop() ?? ''}${piece}`);
  append(' OVER (');
  for (const index of partition.keys()) {
    append(index === 0 ? 'PARTITION BY ' : ', ');
    pieces.push('');
  }
  for (const [index, { descending }] of order.entries()) {
    append(index > 0 ? ', ' : partition.length > 0 ? ' ORDER BY ' : 'ORDER BY ');
    pieces.push(descending ? ' DESC' : '');
  }
  append(')');
  const args = [...call.args, ...partition, ...order.map(({ expr }) => expr)];
  const start = call.args.length;
  return {
    ...call,
    pieces,
    args,
    phase: 'window',
    partition: { start, end: start + partition.length },
  };
}

export function isNull(expr: Expr): boolean {
  return expr.kind === 'constant' && expr.token === 'NULL';
}

export function isCallOf(name: string, expr: Expr): boolean {
  return expr.kind === 'template' && expr.pieces[0] === `${name}(`;
}

export function isWhole({ number }: Traits): boolean {
  return number === 'whole' || number === 'count';
}

/** The value of a number literal. */
export function numberValue(expr: Expr): number | undefined {
  return expr.kind === 'constant' && expr.type === 'numeric' && !isNull(expr)
    ? Number(expr.token)
    : undefined;
}

export function precedenceOf(expr: Expr): Precedence {
  if (expr.kind === 'constant' && expr.token.startsWith('-')) return Precedence.Sign;
  return expr.kind === 'operation' || expr.kind === 'template' ? expr.precedence : Precedence.Atom;
}

export function isCondition(expr: Expr): boolean {
  return precedenceOf(expr) <= Precedence.Comparison;
}

export function contains(expr: Expr, test: (node: Expr) => boolean, cleared?: Set<Expr>): boolean {
  tick();
  if (cleared?.has(expr)) return false;
  if (test(expr)) return true;
  if (expr.args.length === 0) return false;
  const seen = (cleared ?? new Set<Expr>()).add(expr);
  return expr.args.some((argument) => contains(argument, test, seen));
}

/** Whether it differs from row to row. Engines refuse to group or order by what does not. */
export function variesByRow(expr: Expr): boolean {
  return contains(
    expr,
    (node) =>
      node.kind === 'column' ||
      node.kind === 'table' ||
      (node.kind === 'template' && node.phase !== undefined),
  );
}

/** Replaces the outermost nodes for which `replace` has an answer. Shared nodes stay shared. */
export function rewrite(
  expr: Expr,
  replace: (node: Expr) => Expr | undefined,
  done = new Map<Expr, Expr>(),
): Expr {
  tick();
  const result = done.get(expr) ??
    replace(expr) ?? {
      ...expr,
      args: expr.args.map((argument) => rewrite(argument, replace, done)),
    };
  done.set(expr, result);
  return result;
}

/** Whether two expressions are written the same. */
export function isSame(a: Expr, b: Expr): boolean {
  tick();
  return (
    a === b ||
    (a.kind === b.kind &&
      a.args.length === b.args.length &&
      spelling(a) === spelling(b) &&
      a.args.every((argument, at) => isSame(argument, b.args[at] ?? NULL)))
  );
}

/** A node's own text, without that of its arguments. */
function spelling(expr: Expr): string {
  switch (expr.kind) {
    case 'column':
      return `${expr.table}\0${expr.name}`;
    case 'table':
      return expr.alias;
    case 'text':
      return expr.value;
    case 'constant':
      return expr.token;
    case 'operation':
      return expr.operators.join('\0');
    case 'template':
      return expr.pieces.join('\0');
    case 'case':
      return '';
  }
}
