import { formulaLimits } from '../../formula/limits';
import { tick } from '../../formula/time-limit';
import type { Dialect } from '../dialects/dialect';
import { refuse } from '../../plan/refusal';
import {
  isCondition,
  isNull,
  Precedence,
  precedenceOf,
  type Case,
  type Expr,
  type Operation,
  type Template,
} from './expression';

export const INDENT = '  ';
/** Past these widths a CASE is broken before each branch, and a chain before each operator. */
const CASE_WIDTH = 80;
const CHAIN_WIDTH = 100;

/** A dialect may say a thing twice, so a statement may print this many nodes for each one allowed in a formula. */
const PRINTED_PER_NODE = 10;

const CHARACTERS_PER_STEP = 100;

/** Between these an argument needs no parentheses. */
const OPENS = /(\(|\[|, | BY | FROM |DISTINCT )$/;
const CLOSES = /^(\)|\]|,| AS | DESC| ORDER BY )/;

/** Prints expressions, and is the only place where names and text are quoted. */
export class ExpressionPrinter {
  #budget = formulaLimits.maxExpandedNodes * PRINTED_PER_NODE;
  #characters = formulaLimits.maxSqlBytes;
  /** How many expressions have been broken over lines so far. */
  #breaks = 0;

  constructor(private readonly dialect: Dialect) {}

  name(name: string): string {
    return this.counted(this.dialect.quoteName(printable(name)));
  }

  /** `indent` is that of the line on which the expression starts. */
  value(expr: Expr, indent: string, tighterThan?: Precedence): string {
    const { booleans } = this.dialect;
    return this.operand(
      booleans && (expr.type === 'boolean' || isCondition(expr)) ? booleans.asValue(expr) : expr,
      indent,
      tighterThan,
    );
  }

  condition(expr: Expr, indent: string, tighterThan?: Precedence): string {
    const { booleans } = this.dialect;
    return this.operand(
      booleans && !isCondition(expr) ? booleans.asCondition(expr) : expr,
      indent,
      tighterThan,
    );
  }

  private operand(expr: Expr, indent: string, tighterThan: Precedence | undefined): string {
    if (--this.#budget < 0) {
      refuse(
        `The SQL is larger than the limit of ${formulaLimits.maxExpandedNodes} expanded nodes allows.`,
      );
    }
    const precedence = precedenceOf(expr);
    const printed = this.print(expr, indent);
    tick();
    return tighterThan !== undefined &&
      (precedence <= tighterThan || precedence === Precedence.Unknown)
      ? `(${printed})`
      : printed;
  }

  /** Pays for a piece of text before it is joined to others, as one node may be long and often repeated. */
  private counted(piece: string): string {
    this.spend(piece.length);
    return piece;
  }

  private spend(characters: number): void {
    if (characters > CHARACTERS_PER_STEP) tick(Math.ceil(characters / CHARACTERS_PER_STEP));
    this.#characters -= characters;
    if (this.#characters < 0)
      refuse(
        `The SQL is longer than the limit of ${formulaLimits.maxSqlBytes} bytes (MEASUREGRAPH_MAX_SQL_SIZE).`,
      );
  }

  private print(expr: Expr, indent: string): string {
    switch (expr.kind) {
      case 'column':
        return `${this.name(expr.table)}.${this.name(expr.name)}`;
      case 'table':
        return this.name(expr.alias);
      case 'text':
        return this.counted(this.dialect.quoteText(printable(expr.value)));
      case 'constant':
        return this.counted(expr.token);
      case 'operation':
        return this.operation(expr, indent);
      case 'case':
        return this.case(expr, indent);
      case 'template':
        return this.template(expr, indent);
    }
  }

  private operation({ args, operators, precedence }: Operation, indent: string): string {
    const inner = precedence === Precedence.Comparison ? indent : indent + INDENT;
    const terms = args.map((argument, index) => {
      // SQL Server ranks a sign below a product, and would read `a / -2 * 3` as `a / -(2 * 3)`.
      const isLaterFactor = precedence === Precedence.Product && index > 0;
      // AND inside OR would bind rightly without parentheses, but readers like to see them.
      const operand =
        precedence <= Precedence.And
          ? this.condition(argument, inner, Precedence.And)
          : this.value(argument, inner, isLaterFactor ? Precedence.Sign : precedence);
      return index === 0 ? operand : `${operators[index - 1] ?? ''} ${operand}`;
    });
    const line = joined(terms, ' ');
    if (line.length <= CHAIN_WIDTH || inner === indent) return line;
    this.broken(terms.length, inner);
    return joined(terms, `\n${inner}`);
  }

  private case({ args }: Case, indent: string): string {
    const inner = indent + INDENT;
    const breaks = this.#breaks;
    const parts = args.map((argument, index) => {
      if (index % 2 === 1) return `THEN ${this.value(argument, inner)}`;
      return index === args.length - 1
        ? `ELSE ${this.value(argument, inner)}`
        : `WHEN ${this.condition(argument, inner)}`;
    });
    const line = `CASE ${joined(parts, ' ')} END`;
    if (line.length <= CASE_WIDTH || (args.length === 2 && breaks === this.#breaks)) return line;
    this.broken(parts.length, inner);
    const branches = parts.map((part, index) => (index % 2 === 1 ? ' ' : `\n${inner}`) + part);
    return `CASE${joined(branches, '')}\n${indent}END`;
  }

  private broken(lines: number, indent: string): void {
    this.#breaks++;
    this.spend(lines * indent.length);
  }

  private template({ pieces, args, precedence }: Template, indent: string): string {
    let printed = this.counted(pieces[0] ?? '');
    let index = 0;
    for (const argument of args) {
      const before = pieces[index] ?? '';
      const after = pieces[++index] ?? '';
      const isBare =
        (precedenceOf(argument) === Precedence.Atom && argument.type !== 'boolean') ||
        (OPENS.test(before) && CLOSES.test(after));
      if (precedence === Precedence.Not)
        printed += this.condition(
          argument,
          indent,
          isNull(argument) ? undefined : Precedence.Comparison,
        );
      else printed += this.value(argument, indent, isBare ? undefined : Precedence.Sign);
      printed += this.counted(after);
    }
    return printed;
  }
}

/** Unlike `join`, it copies no text, which would be copied again at each level of nesting. */
export function joined(parts: readonly string[], separator: string): string {
  let text: string | undefined;
  for (const part of parts) text = text === undefined ? part : text + separator + part;
  return text ?? '';
}

function printable(value: string): string {
  if (value.includes('\0'))
    refuse(`${JSON.stringify(value)} holds a NUL character, which SQL cannot carry.`);
  return value;
}
