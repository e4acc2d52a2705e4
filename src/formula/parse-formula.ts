import type { Aggregate, ArithmeticOperator, ComparisonOperator, Expression, Span } from './ast';
import { decimalCommaAt } from './decimal-comma';
import { FormulaError, type FormulaProblem } from './formula-error';
import {
  FUNCTION_NAMES,
  isAggregateName,
  isCalculationName,
  isScalarName,
  type AggregateName,
} from './functions';
import { formulaLimits } from './limits';
import { didYouMean } from './suggest';
import { tick } from './time-limit';
import { tokenize, type Token } from './tokenize';

export type ParseResult =
  | { readonly expression: Expression; readonly problem?: undefined }
  | { readonly expression?: undefined; readonly problem: FormulaProblem };

/** Gives the tree of a formula, or its first syntax error. No text makes it throw. */
export function parseFormula(source: string): ParseResult {
  if (Buffer.byteLength(source) > formulaLimits.maxBytes) {
    return {
      problem: {
        message: `The formula is longer than the limit of ${formulaLimits.maxBytes} bytes.`,
        suggestion: 'Split it into several elements.',
      },
    };
  }
  try {
    return { expression: new Parser(source).formula() };
  } catch (error) {
    if (!(error instanceof FormulaError)) throw error;
    return { problem: { message: error.message, span: error.span, suggestion: error.suggestion } };
  }
}

const COMPARISONS: Readonly<Record<string, ComparisonOperator>> = {
  '=': '=',
  '!=': '!=',
  '<>': '!=',
  '<': '<',
  '<=': '<=',
  '>': '>',
  '>=': '>=',
};

const ADDITIVE = ['+', '-'] as const;
const MULTIPLICATIVE = ['*', '/', '%'] as const;

const KEYWORDS = new Set([
  'AND',
  'OR',
  'NOT',
  'IN',
  'BETWEEN',
  'IS',
  'WHEN',
  'THEN',
  'ELSE',
  'END',
]);

class Parser {
  readonly #tokens: readonly Token[];
  readonly #end: Token;
  #position = 0;
  #nesting = 0;

  constructor(private readonly source: string) {
    this.#tokens = tokenize(source);
    this.#end = { kind: 'end', value: '', start: source.length, end: source.length };
  }

  /** Formula : Or end */
  formula(): Expression {
    if (this.#tokens.length === 0) throw new FormulaError('The formula is empty.', this.#end);
    const expression = this.or();
    if (this.peek().kind !== 'end') throw this.unexpected('an operator or the end of the formula');
    return expression;
  }

  /** Or : And ( OR And )* */
  private or(): Expression {
    return this.logical('OR', () => this.and());
  }

  /** And : Not ( AND Not )* */
  private and(): Expression {
    return this.logical('AND', () => this.not());
  }

  /** Not : NOT Not | NullTest */
  private not(): Expression {
    const start = this.peek();
    if (!this.accept('NOT')) return this.nullTest();
    return { kind: 'not', operand: this.nested(() => this.not()), span: this.since(start) };
  }

  /** NullTest : Comparison ( IS NOT? NULL )? */
  private nullTest(): Expression {
    const start = this.peek();
    const operand = this.comparison();
    if (!this.accept('IS')) return operand;
    const negated = this.accept('NOT');
    this.expect('NULL');
    return { kind: 'isNull', operand, negated, span: this.since(start) };
  }

  /** Comparison : Membership ( ( = | != | <> | < | <= | > | >= ) Membership )? */
  private comparison(): Expression {
    const start = this.peek();
    const left = this.membership();
    const operator = this.peek().kind === 'symbol' ? COMPARISONS[this.peek().value] : undefined;
    if (operator === undefined) return left;
    this.#position++;
    return {
      kind: 'comparison',
      operator,
      left,
      right: this.membership(),
      span: this.since(start),
    };
  }

  /** Membership : Sum ( NOT? IN "(" List ")" | NOT? BETWEEN Sum AND Sum )? */
  private membership(): Expression {
    const start = this.peek();
    const operand = this.sum();
    const negated = this.accept('NOT');
    if (this.accept('IN')) {
      this.expect('(');
      const values = this.list();
      this.expect(')');
      return { kind: 'in', operand, values, negated, span: this.since(start) };
    }
    if (this.accept('BETWEEN')) {
      const low = this.sum();
      this.expect('AND');
      return { kind: 'between', operand, low, high: this.sum(), negated, span: this.since(start) };
    }
    if (negated) throw this.unexpected('IN or BETWEEN');
    return operand;
  }

  /** Sum : Product ( ( + | - ) Product )* */
  private sum(): Expression {
    return this.arithmetic(ADDITIVE, () => this.product());
  }

  /** Product : Unary ( ( * | / | % ) Unary )* */
  private product(): Expression {
    return this.arithmetic(MULTIPLICATIVE, () => this.unary());
  }

  /** Unary : ( - | + ) Unary | Primary */
  private unary(): Expression {
    const start = this.peek();
    if (this.accept('+')) return this.nested(() => this.unary());
    if (!this.accept('-')) return this.primary();
    return { kind: 'negation', operand: this.nested(() => this.unary()), span: this.since(start) };
  }

  /** Primary : number | text | TRUE | FALSE | NULL | Reference | Case | Call | "(" Or ")" */
  private primary(): Expression {
    tick();
    const token = this.peek();
    const span = { start: token.start, end: token.end };
    if (token.kind === 'number' || token.kind === 'text') {
      this.#position++;
      return token.kind === 'number'
        ? { kind: 'number', text: token.value, span }
        : { kind: 'text', value: token.value, span };
    }
    if (token.kind === 'name') return this.reference();
    if (this.accept('TRUE')) return { kind: 'boolean', value: true, span };
    if (this.accept('FALSE')) return { kind: 'boolean', value: false, span };
    if (this.accept('NULL')) return { kind: 'null', span };
    if (this.at('CASE')) return this.case();
    if (token.kind === 'word' && !KEYWORDS.has(token.value)) return this.call();
    if (!this.accept('(')) throw this.unexpected('a value');
    const inner = this.inner();
    this.expect(')');
    return inner;
  }

  /** Reference : name ( "." name )? */
  private reference(): Expression {
    const start = this.peek();
    const first = this.name();
    if (!this.accept('.')) return { kind: 'reference', name: first, span: this.since(start) };
    return { kind: 'reference', role: first, name: this.name(), span: this.since(start) };
  }

  /** Case : CASE Or? ( WHEN Or THEN Or )+ ( ELSE Or )? END */
  private case(): Expression {
    const start = this.peek();
    this.expect('CASE');
    const operand = this.at('WHEN') ? undefined : this.inner();
    const branches = [];
    do {
      this.expect('WHEN');
      const when = this.inner();
      this.expect('THEN');
      branches.push({ when, then: this.inner() });
    } while (this.at('WHEN'));
    const otherwise = this.accept('ELSE') ? this.inner() : undefined;
    this.expect('END');
    return { kind: 'case', operand, branches, otherwise, span: this.since(start) };
  }

  /** Call : word "(" List? ")" | Aggregate */
  private call(): Expression {
    const word = this.peek();
    const written = this.source.slice(word.start, word.end);
    this.#position++;
    const name = word.value;
    if (!isAggregateName(name) && !isScalarName(name) && !isCalculationName(name)) {
      throw this.at('(')
        ? new FormulaError(
            `Unknown function ${written}.`,
            this.since(word),
            didYouMean(name, FUNCTION_NAMES, String),
          )
        : new FormulaError(
            `Unexpected "${written}".`,
            this.since(word),
            `Write an element as [${written}] and text as '${written}'.`,
          );
    }
    this.expect('(');
    if (isAggregateName(name)) return this.aggregate(name, word);
    if (isCalculationName(name)) {
      if (this.at(')')) throw new FormulaError(`${name} needs an argument.`, this.since(word));
      const args = this.list();
      this.expect(')');
      return { kind: 'calculation', name, args, span: this.since(word) };
    }
    const args = this.at(')') ? [] : this.list();
    this.expect(')');
    return { kind: 'call', name, args, span: this.since(word) };
  }

  /** Aggregate : word "(" ( "{" Or "}" )? ( Or | "*" ) Fraction? ")" */
  private aggregate(name: AggregateName, start: Token): Aggregate {
    if (this.at('DISTINCT'))
      throw this.unexpected('a value', 'Count distinct values with COUNTDISTINCT([Name]).');
    let filter: Expression | undefined;
    if (this.accept('{')) {
      filter = this.inner();
      this.expect('}');
    }
    const argument = name === 'COUNT' && this.accept('*') ? undefined : this.inner();
    if (name === 'PERCENTILE') {
      const fraction = this.fraction();
      this.expect(')');
      return { kind: 'aggregate', name, argument, filter, fraction, span: this.since(start) };
    }
    if (this.at(',')) throw this.unexpected('")"', `${name} takes one argument.`);
    this.expect(')');
    return { kind: 'aggregate', name, argument, filter, span: this.since(start) };
  }

  /** Fraction : "," number */
  private fraction(): number {
    const suggestion = 'Write PERCENTILE([Name], 0.9).';
    if (!this.accept(',')) throw this.unexpected('","', suggestion);
    const { kind, value } = this.peek();
    if (kind !== 'number' || Number(value) > 1)
      throw this.unexpected('a number from 0 to 1', suggestion);
    this.#position++;
    return Number(value);
  }

  /** List : Or ( "," Or )* */
  private list(): [Expression, ...Expression[]] {
    const items: [Expression, ...Expression[]] = [this.inner()];
    while (this.accept(',')) items.push(this.inner());
    return items;
  }

  private logical(operator: 'AND' | 'OR', operand: () => Expression): Expression {
    const start = this.peek();
    const first = operand();
    const operands = [first];
    while (this.accept(operator)) operands.push(operand());
    return operands.length === 1
      ? first
      : { kind: 'logical', operator, operands, span: this.since(start) };
  }

  private arithmetic(
    operators: readonly ArithmeticOperator[],
    operand: () => Expression,
  ): Expression {
    const start = this.peek();
    const first = operand();
    const rest = [];
    for (;;) {
      const operator = operators.find((candidate) => this.accept(candidate));
      if (operator === undefined) break;
      rest.push({ operator, operand: operand() });
    }
    if (rest.length === 0) return first;
    // The tree is kept, and a copy has none of the spare room that pushing leaves.
    return { kind: 'arithmetic', first, rest: rest.slice(), span: this.since(start) };
  }

  private name(): string {
    const token = this.peek();
    if (token.kind !== 'name') throw this.unexpected('a name in brackets');
    if (token.value.trim() === '') throw new FormulaError('This reference has no name.', token);
    this.#position++;
    return token.value.trim();
  }

  private inner(): Expression {
    return this.nested(() => this.or());
  }

  private nested(parse: () => Expression): Expression {
    if (++this.#nesting > formulaLimits.maxNesting) {
      const message = `The formula nests deeper than the limit of ${formulaLimits.maxNesting}.`;
      throw new FormulaError(message, this.peek(), 'Split it into several elements.');
    }
    const expression = parse();
    this.#nesting--;
    return expression;
  }

  private peek(): Token {
    return this.#tokens[this.#position] ?? this.#end;
  }

  private at(value: string): boolean {
    const token = this.peek();
    return token.value === value && (token.kind === 'word' || token.kind === 'symbol');
  }

  private accept(value: string): boolean {
    if (!this.at(value)) return false;
    this.#position++;
    return true;
  }

  private expect(value: string): void {
    if (!this.accept(value)) throw this.unexpected(/^\w/.test(value) ? value : `"${value}"`);
  }

  private since(start: Token): Span {
    return { start: start.start, end: this.#tokens[this.#position - 1]?.end ?? start.end };
  }

  private unexpected(wanted: string, suggestion?: string): FormulaError {
    const { kind, start, end } = this.peek();
    const found =
      kind === 'end'
        ? 'the formula ends'
        : `found "${this.source.slice(start, Math.min(end, start + 40))}"`;
    return new FormulaError(
      `Expected ${wanted}, but ${found}.`,
      { start, end },
      decimalCommaAt(this.source, start) ?? suggestion,
    );
  }
}
