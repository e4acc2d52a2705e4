import { tick } from '../formula/time-limit';
import { SYNTAX, type SqlDialect, type Syntax } from './syntax';

export interface SqlToken {
  readonly kind:
    'space' | 'comment' | 'string' | 'quoted' | 'word' | 'number' | 'table' | 'symbol' | 'unclosed';
  readonly text: string;
  /** Its offset in the text. */
  readonly start: number;
}

/** Splits SQL into tokens whose texts join to give it back. */
export function sqlTokens(sql: string, dialect: SqlDialect): SqlToken[] {
  tick(Math.ceil(sql.length / 8));
  const rules = (rulesByDialect[dialect] ??= rulesOf(SYNTAX[dialect]));
  const tokens: SqlToken[] = [];
  for (let start = 0; start < sql.length;) {
    for (const [kind, pattern] of rules) {
      pattern.lastIndex = start;
      const text = pattern.exec(sql)?.[0];
      if (text === undefined) continue;
      tokens.push({ kind, text, start });
      start += text.length;
      break;
    }
  }
  return tokens;
}

const PASTED_SPACE = /[\u00a0\u2000-\u200b\u202f\u205f\u2060\u3000\ufeff]/;

/** The same SQL with plain spaces between its words, since PostgreSQL takes a no-break space for a letter. */
export function withPlainSpaces(sql: string, dialect: SqlDialect): string {
  if (!PASTED_SPACE.test(sql)) return sql;
  return sqlTokens(sql, dialect)
    .map(({ kind, text }) => (kind === 'space' ? text.replace(/\P{ASCII}/gu, ' ') : text))
    .join('');
}

export function isCode({ kind }: SqlToken): boolean {
  return kind !== 'space' && kind !== 'comment';
}

/** The name that a word or a quoted identifier stands for. */
export function identifierOf(
  { kind, text }: Pick<SqlToken, 'kind' | 'text'>,
  dialect: SqlDialect,
): string {
  const { folds, backslash } = SYNTAX[dialect];
  if (kind !== 'quoted')
    return folds === 'lower' ? text.toLowerCase() : folds === 'upper' ? text.toUpperCase() : text;
  const close = text.slice(-1);
  const name = text.slice(1, -1).replaceAll(close + close, close);
  return backslash === 'stringsAndNames' ? name.replace(/\\(.)/g, '$1') : name;
}

/** Two identifiers are the same when their keys are equal. */
export function identifierKey(name: string, dialect: SqlDialect): string {
  return SYNTAX[dialect].ignoresCase ? name.toLowerCase() : name;
}

type Rule = readonly [SqlToken['kind'], RegExp];

const rulesByDialect: Partial<Record<SqlDialect, Rule[]>> = {};

const CURLY_QUOTES: readonly Rule[] = [
  ['string', /‘[^’]*’/y],
  ['quoted', /“[^”]+”/y],
];

function rulesOf({
  nameQuotes,
  strings = /'(?:[^']|'')*'/,
  backslash,
  comment = /--/,
  typographic,
}: Syntax): Rule[] {
  const names = Array.from(nameQuotes, (open) => {
    if (open === '[') return /\[(?:[^\]]|\]\])*\]/.source;
    const character = backslash === 'stringsAndNames' ? `[^${open}\\\\]|\\\\[^]` : `[^${open}]`;
    return `${open}(?:${character}|${open}${open})*${open}`;
  });
  return [
    ['space', /[\s\u200b\u2060]+/y],
    ['string', new RegExp(strings.source, 'iy')],
    ['quoted', new RegExp(names.join('|'), 'y')],
    ...(typographic ? CURLY_QUOTES : []),
    ['comment', new RegExp(`(?:--|${comment.source}).*|/\\*[^]*?\\*/`, 'y')],
    ['unclosed', /(?:['"`]|\/\*)[^]*/y],
    ['table', /\{TABLE\}/iy],
    ['number', /0x[\da-f]+|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/iy],
    ['word', /[\p{L}_@][\p{L}\p{N}_$@]*/uy],
    ['symbol', /::|:=|->>?|=>|<=>|[<>!=]=|<>|\|\||[^]/uy],
  ];
}
