import type { Span } from './ast';
import { FormulaError } from './formula-error';
import { tick } from './time-limit';

export interface Token extends Span {
  readonly kind: 'number' | 'text' | 'name' | 'word' | 'symbol' | 'end';
  /** Unescaped for a text or a name, upper-cased for a word. */
  readonly value: string;
}

const SPACE = /\s+/y;
const PLAIN = [
  { kind: 'number', pattern: /(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?/y },
  { kind: 'word', pattern: /[\p{L}_][\p{L}\p{N}_]*/uy },
  { kind: 'symbol', pattern: /!=|<>|<=|>=|[-+*/%=<>(){},.]/y },
] as const;

/** Habits from other languages, with what to write here. */
const FOREIGN: readonly (readonly [RegExp, string])[] = [
  [/==/y, 'Compare with a single "=".'],
  [/\|\|/y, 'Join text with CONCAT, and conditions with OR.'],
  [/&&/y, 'Join conditions with AND.'],
  [/;/y, 'Separate arguments with commas.'],
  [/[‘’“”«»]/y, 'Use straight quotes.'],
  [/#[A-Z][A-Z/0]+[!?]?/y, 'This is the error of a spreadsheet. Write what it stood for.'],
  // Read as two minus signs, a SQL comment would change the value without a word.
  [/--|\/\*/y, 'Formulas have no comments. For two minus signs, put a space between them.'],
];
const ANY_FOREIGN = new RegExp(FOREIGN.map(([{ source }]) => source).join('|'), 'y');

export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  for (let at = endOf(SPACE, source, 0); at < source.length;) {
    tick();
    const token = readToken(source, at);
    tokens.push(token);
    at = endOf(SPACE, source, token.end);
  }
  return tokens;
}

function readToken(source: string, start: number): Token {
  const first = source.charAt(start);
  if (first === '[') return readQuoted(source, start, ']', 'name');
  if (first === "'" || first === '"') return readQuoted(source, start, first, 'text');

  if (endOf(ANY_FOREIGN, source, start) > start) refuseForeign(source, start);
  for (const { kind, pattern } of PLAIN) {
    const end = endOf(pattern, source, start);
    if (end === start) continue;
    const text = source.slice(start, end);
    return { kind, value: kind === 'word' ? text.toUpperCase() : text, start, end };
  }
  const character = String.fromCodePoint(source.codePointAt(start) ?? 0);
  throw new FormulaError(`Unexpected character ${JSON.stringify(character)}.`, {
    start,
    end: start + character.length,
  });
}

/** Reads up to the closing mark, which stands for itself when doubled. */
function readQuoted(source: string, start: number, close: string, kind: 'name' | 'text'): Token {
  let at = source.indexOf(close, start + 1);
  while (at !== -1 && source[at + 1] === close) at = source.indexOf(close, at + 2);
  if (at === -1) {
    const what = kind === 'name' ? 'reference' : 'text';
    throw new FormulaError(
      `This ${what} is never closed.`,
      { start, end: source.length },
      `End it with ${close}.`,
    );
  }
  const inner = source.slice(start + 1, at);
  const value = inner.includes(close) ? inner.replaceAll(close + close, close) : inner;
  return { kind, value, start, end: at + 1 };
}

function refuseForeign(source: string, start: number): void {
  for (const [pattern, suggestion] of FOREIGN) {
    const end = endOf(pattern, source, start);
    if (end > start)
      throw new FormulaError(
        `Unexpected "${source.slice(start, end)}".`,
        { start, end },
        suggestion,
      );
  }
}

/** Where a match from `at` ends, which is `at` if there is none. */
function endOf(pattern: RegExp, source: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(source) ? pattern.lastIndex : at;
}
