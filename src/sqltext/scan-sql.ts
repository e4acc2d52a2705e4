import { decimalCommaAt } from '../formula/decimal-comma';
import { COMPARISON, OTHER, PRECEDENCE } from './keywords';
import { parseText } from './parse-sql';
import { piecesOf } from './pieces';
import { replaceNames, TABLE, type SqlResolver } from './resolve-names';
import { SqlText } from './snippet';
import { nodesOf } from './sql-node';
import { identifierKey, isCode, sqlTokens } from './sql-tokens';
import { SYNTAX, type SqlDialect } from './syntax';

/** A piece of a passed-through expression: text as written, a column of its table, or `{TABLE}`. */
export type SqlPart =
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'column'; readonly column: string }
  | { readonly kind: 'table' };

/**
 * Finds the columns that a SQL expression names, for lineage and so that they can be qualified.
 * Inside a subquery only `{TABLE}.name` counts.
 */
export function scanSql(sql: string, dialect: SqlDialect, tableName?: string): SqlPart[] {
  const isOwn = (name: string): boolean =>
    tableName !== undefined && identifierKey(name, dialect) === identifierKey(tableName, dialect);
  const resolve: SqlResolver<SqlPart> = (column, qualifier, { inQuery }) =>
    qualifier === undefined || qualifier === TABLE || (!inQuery && isOwn(qualifier))
      ? [column === TABLE ? { kind: 'table' } : { kind: 'column', column }]
      : undefined;
  return replaceNames(new SqlText<SqlPart>([sql], dialect), resolve).map((part) =>
    typeof part === 'string' ? { kind: 'text', text: part } : part,
  );
}

export function columnsOfSql(parts: readonly SqlPart[]): string[] {
  return [...new Set(parts.flatMap((part) => (part.kind === 'column' ? [part.column] : [])))];
}

/** What a statement must know of an expression in order to hold it. */
export interface SqlShapeSummary {
  /** An `operand` needs no parentheses. A `condition` is not a value on every engine. */
  readonly form: 'operand' | 'condition' | 'other';
  readonly hasSubquery: boolean;
  /** It is one call of a counting function, and so gives 0 over no rows. */
  readonly isCount: boolean;
}

export function shapeOfSql(parts: readonly SqlPart[], dialect: SqlDialect): SqlShapeSummary {
  const source = new SqlText(
    parts.map((part) => (part.kind === 'text' ? part.text : part)),
    dialect,
  );
  const pieces = piecesOf(source.tokens);
  const node = parseText(source, pieces);
  const name = node.kind === 'call' ? node.name : '';
  const isCondition =
    /^(NOT|IS|EXISTS)\b/.test(name) ||
    (PRECEDENCE.get(name.replace(' …', '')) ?? OTHER) <= COMPARISON;
  const isCall = pieces.length === 2 && pieces[0]?.kind === 'word' && pieces[1]?.kind === 'group';
  return {
    form: isCondition
      ? 'condition'
      : isCall || node.kind === 'case' || pieces.length === 1
        ? 'operand'
        : 'other',
    hasSubquery: nodesOf(node).some(({ kind }) => kind === 'query'),
    isCount: /^(COUNT(_BIG|_?IF|_?DISTINCT)?|UNIQ\w*)$/.test(name),
  };
}

/** Why a piece of SQL cannot stand in parentheses inside a larger statement. */
export function embeddingProblem(sql: string, dialect: SqlDialect): string | undefined {
  const code = sqlTokens(sql, dialect).filter(isCode);
  if (code.length === 0) return 'it is empty';
  // In a query, and in a list in brackets, a comma between numbers separates them.
  const hasLists = code.some(({ text }) => /^(select|by|limit|\[|\{)$/i.test(text));
  /** What stands before each parenthesis that is open. */
  const open: string[] = [];
  for (const [at, { kind, text, start }] of code.entries()) {
    const next = code[at + 1]?.text;
    if (text === '.' && (next === ')' || next === ',')) return 'a "." has no name after it';
    if (next === undefined && /^([-+/=.]|\|\||::)$/.test(text)) return `it ends with a "${text}"`;
    const isOneValue = open.length === 0 || /^(sum|avg)$/i.test(open.at(-1) ?? '');
    if (isOneValue && !hasLists && decimalCommaAt(sql, start) !== undefined)
      return 'a number has a comma in place of a decimal point';
    if (kind === 'symbol' && /[‘’“”„«»]/.test(text))
      return `it has the curly quote ${text} in place of a straight one`;
    if (kind === 'symbol' && (/[–—]/.test(text) || (text === '−' && !SYNTAX[dialect].typographic)))
      return `it has the dash ${text} in place of a minus sign`;
    if (text === '#' && ERROR_VALUE.test(sql.slice(start, start + 16)))
      return 'it holds the error value of a spreadsheet';
    if (kind === 'unclosed') return 'a quote or comment is never closed';
    if (text === ';') return 'it holds a ";"';
    if (text === '(') open.push(code[at - 1]?.text ?? '');
    if (text === ')' && open.pop() === undefined) return UNMATCHED;
  }
  return open.length === 0 ? undefined : UNMATCHED;
}

const UNMATCHED = 'its parentheses do not match';
/** The reader of another format may have taken its word for a column. */
const ERROR_VALUE = /^#(\{TABLE\}\.)?((REF|DIV\/0|VALUE|NUM|NULL)!|NAME\?|N\/A\b)/i;
