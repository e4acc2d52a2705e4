import { decimalCommaAt } from '../../formula/decimal-comma';
import { formulaLimits } from '../../formula/limits';
import { didYouMean } from '../../formula/suggest';
import { tick } from '../../formula/time-limit';
import { fault, type DaxNode, type DaxQuery, type Definition } from './syntax';
import { tokenizeDax, type DaxToken } from './tokenize-dax';

/** Gives the tree of a query, or refuses it at its first syntax error. The limits are those of a formula. */
export function parseDax(source: string): DaxQuery {
  const { maxBytes } = formulaLimits;
  if (Buffer.byteLength(source) > maxBytes)
    fault(
      { at: { line: 1, column: 1 } },
      `The query is longer than the limit of ${maxBytes} bytes.`,
    );
  return new Parser(tokenizeDax(source), source).query();
}

/** From the loosest to the tightest. */
const OPERATORS = [['||'], ['&&'], ['=', '<>', '<', '<=', '>', '>='], ['+', '-'], ['*', '/']];
const COMPARISONS = 2;
/** Parts of DAX that are not read, so that they are refused by name. */
const UNSUPPORTED = [
  '==',
  '&',
  '^',
  '{',
  'IN',
  'VAR',
  'RETURN',
  'COLUMN',
  'TABLE',
  'FUNCTION',
  'START',
];
const KEYWORDS = ['DEFINE', 'MEASURE', 'VAR', 'RETURN', 'EVALUATE'];

class Parser {
  #position = 0;
  #depth = 0;

  constructor(
    private readonly tokens: readonly DaxToken[],
    private readonly source: string,
  ) {}

  /** Query : ( DEFINE Definition+ )? EVALUATE Expression ( ORDER BY Ordering ( "," Ordering )* )? */
  query(): DaxQuery {
    const definitions: Definition[] = [];
    if (this.accept('DEFINE')) {
      do definitions.push(this.definition());
      while (this.at('MEASURE') || this.at('VAR'));
    }
    this.expect('EVALUATE');
    const table = this.expression();
    const order: DaxQuery['order'][number][] = [];
    if (this.accept('ORDER')) {
      this.expect('BY');
      do
        order.push({
          by: this.expression(),
          descending: !this.accept('ASC') && this.accept('DESC'),
        });
      while (this.accept(','));
    }
    if (this.at('EVALUATE'))
      fault(this.peek(), 'A second EVALUATE is not supported.', 'Send each as a query of its own.');
    if (this.peek().kind !== 'end') this.unexpected('the end of the query');
    return { definitions, table, order };
  }

  /** Definition : MEASURE Member "=" Expression | VAR word "=" Expression */
  private definition(): Definition {
    const isMeasure = this.accept('MEASURE');
    if (!isMeasure && !this.accept('VAR')) this.unexpected('MEASURE or VAR');
    const target = this.primary();
    if (target.kind !== (isMeasure ? 'member' : 'name') || !('name' in target))
      fault(
        target,
        isMeasure ? 'A measure is named as in Table[Name].' : 'A variable needs a plain name.',
      );
    this.expect('=');
    return {
      kind: isMeasure ? 'measure' : 'variable',
      name: target.name,
      value: this.expression(),
      at: target.at,
    };
  }

  /** Expression : Operand ( operator Operand )*, by the precedence of OPERATORS, with NOT just above the comparisons */
  private expression(level = 0): DaxNode {
    const operators = OPERATORS[level];
    if (operators === undefined) return this.unary();
    const start = this.peek();
    if (level === COMPARISONS && this.accept('NOT'))
      return {
        kind: 'call',
        name: 'NOT',
        args: [this.nested(() => this.expression(level))],
        at: start.at,
      };
    const depth = this.#depth;
    let left = this.expression(level + 1);
    for (
      let token = this.peek();
      operators.some((operator) => this.accept(operator));
      token = this.peek()
    ) {
      this.descend();
      left = {
        kind: 'call',
        name: token.value,
        args: [left, this.expression(level + 1)],
        at: token.at,
      };
    }
    this.#depth = depth;
    return left;
  }

  /** Operand : ( "-" | "+" ) Operand | Primary */
  private unary(): DaxNode {
    const { at } = this.peek();
    if (this.accept('+')) return this.nested(() => this.unary());
    return this.accept('-')
      ? { kind: 'call', name: 'NEGATE', args: [this.nested(() => this.unary())], at }
      : this.primary();
  }

  /** Primary : number | text | Member | word "(" Arguments ")" | word | table | "(" Expression ")" */
  private primary(): DaxNode {
    tick();
    const { kind, value, at } = this.peek();
    if (this.accept('(')) {
      const inner = this.nested(() => this.expression());
      this.expect(')');
      return inner;
    }
    if (kind === 'symbol' || kind === 'end' || KEYWORDS.some((keyword) => this.at(keyword)))
      this.unexpected('a value');
    this.#position++;
    if (kind === 'number' || kind === 'text') return { kind, value, at };
    if (kind === 'bracketed') return { kind: 'member', name: value, at };
    const next = this.peek();
    if (next.kind === 'bracketed') {
      this.#position++;
      return { kind: 'member', table: value, name: next.value, at };
    }
    if (kind === 'table' || !this.accept('(')) return { kind: 'name', name: value, at };
    return { kind: 'call', name: value.toUpperCase(), args: this.arguments(), at };
  }

  /** Arguments : ( Expression ( "," Expression )* )? */
  private arguments(): DaxNode[] {
    const args: DaxNode[] = [];
    if (this.accept(')')) return args;
    do args.push(this.nested(() => this.expression()));
    while (this.accept(','));
    this.expect(')');
    return args;
  }

  private nested(parse: () => DaxNode): DaxNode {
    this.descend();
    const node = parse();
    this.#depth--;
    return node;
  }

  private descend(): void {
    const { maxNesting } = formulaLimits;
    if (++this.#depth > maxNesting)
      fault(this.peek(), `The query nests deeper than the limit of ${maxNesting}.`);
  }

  private peek(): DaxToken {
    return this.tokens[this.#position] ?? { kind: 'end', value: '', at: { line: 1, column: 1 } };
  }

  private at(wanted: string): boolean {
    const { kind, value } = this.peek();
    return (kind === 'word' || kind === 'symbol') && value.toUpperCase() === wanted;
  }

  private accept(wanted: string): boolean {
    const isThere = this.at(wanted);
    if (isThere) this.#position++;
    return isThere;
  }

  private expect(wanted: string): void {
    if (!this.accept(wanted)) this.unexpected(/^\w/.test(wanted) ? wanted : `"${wanted}"`);
  }

  private unexpected(wanted: string): never {
    const token = this.peek();
    const unsupported = UNSUPPORTED.find((word) => this.at(word));
    if (unsupported !== undefined) fault(token, `"${unsupported}" is not supported here.`);
    const found = token.kind === 'end' ? 'the query ends' : `found "${token.value.slice(0, 40)}"`;
    return fault(
      token,
      `Expected ${wanted}, but ${found}.`,
      token.kind === 'word'
        ? didYouMean(token.value, KEYWORDS)
        : decimalCommaAt(this.source.split('\n')[token.at.line - 1] ?? '', token.at.column - 1),
    );
  }
}
