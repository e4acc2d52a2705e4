import type { Grain } from '../formula/data-type';
import { joinSql, type SqlSnippet } from './snippet';
import { identifierOf, sqlTokens } from './sql-tokens';
import { SYNTAX, type SqlDialect } from './syntax';

/** A table's place, as far as its name says. */
export interface TableName {
  readonly database?: string;
  readonly schema?: string;
  readonly table?: string;
}

const PART = /"(?:[^"]|"")+"|\[[^\]]+\]|[\p{L}\p{N}_$-]+/uy;

/** Reads a name of up to three parts, in any engine's quotes. */
export function tableNameOf(written: string, dialect: SqlDialect): TableName | undefined {
  const text = withDoubleQuotes(written, dialect);
  const parts: string[] = [];
  for (let at = 0; at <= text.length; at++) {
    PART.lastIndex = at;
    const part = PART.exec(text)?.[0];
    if (part === undefined) return undefined;
    parts.push(identifierOf({ kind: /^["[]/.test(part) ? 'quoted' : 'word', text: part }, dialect));
    at += part.length;
    if (at < text.length && text[at] !== '.') return undefined;
  }
  const [table, schema, database] = parts.toReversed();
  return parts.length > 3 || parts.some((part) => part.includes('.'))
    ? undefined
    : { database, schema, table };
}

/** The parts of a qualified name, as they are spelled. A dot in quotes parts nothing. */
export function partsOfName(written: string, dialect: SqlDialect): string[] {
  if (!QUOTED_PATH.test(written)) return written.split('.');
  const parts = withDoubleQuotes(written, dialect).match(new RegExp(LOOSE_PART, 'g')) ?? [];
  return parts.map((text) =>
    /^["[]/.test(text) ? identifierOf({ kind: 'quoted', text }, dialect) : text,
  );
}

const LOOSE_PART = /"(?:[^"]|"")+"|\[(?:[^\]]|\]\])+\]|`[^`"]+`|[^."`[]+/.source;
const QUOTED_PATH = new RegExp(`^(?=.*["\`[])(?:${LOOSE_PART})(?:\\.(?:${LOOSE_PART})){0,2}$`);

/** BigQuery puts backticks around a whole path, and the other engines that have them around one name. */
function withDoubleQuotes(written: string, dialect: SqlDialect): string {
  const isPath = dialect !== 'databricks' && dialect !== 'clickhouse';
  return written.replace(
    /`([^`"]+)`/g,
    (_, inner: string) => `"${isPath ? inner.replaceAll('.', '"."') : inner}"`,
  );
}

/** A name as it must be written after a dot, where no keyword needs quotes. */
export function memberName(name: string, dialect: SqlDialect): string {
  const isPlain = (
    SYNTAX[dialect].folds === 'upper' ? /^[A-Z_][A-Z\d_]*$/ : /^[a-z_][a-z\d_]*$/
  ).test(name);
  return isPlain ? name : quotedName(name, dialect);
}

export function quotedName(name: string, dialect: SqlDialect): string {
  const { nameQuotes, backslash } = SYNTAX[dialect];
  const quote = nameQuotes.charAt(0);
  return quote + escaped(name, quote, backslash === 'stringsAndNames') + quote;
}

export function stringLiteral(text: string, dialect: SqlDialect): string {
  const isNational = /\P{ASCII}/u.test(text) && sqlTokens("N''", dialect).length === 1;
  return `${isNational ? 'N' : ''}'${escaped(text, "'", SYNTAX[dialect].backslash !== undefined)}'`;
}

function escaped(text: string, quote: string, withBackslash: boolean): string {
  if (!withBackslash) return text.replaceAll(quote, quote + quote);
  return text.replaceAll('\\', '\\\\').replaceAll(quote, `\\${quote}`).replaceAll('\n', '\\n');
}

/** The start of a date's period, as the engine writes it. Weeks start on Monday. */
export function truncatedSql<Ref>(
  unit: Grain,
  date: SqlSnippet<Ref>,
  dialect: SqlDialect,
): SqlSnippet<Ref> {
  const isUnitLast = SYNTAX[dialect].unitArguments?.[1]?.test('DATE_TRUNC');
  return isUnitLast
    ? joinSql`DATE_TRUNC(${date}, ${unit === 'week' ? 'ISOWEEK' : unit.toUpperCase()})`
    : joinSql`DATE_TRUNC('${unit}', ${date})`;
}

/** What follows FROM. */
export function fromClause(
  { database, schema, table = '', sql }: TableName & { readonly sql?: string },
  dialect: SqlDialect,
): string {
  if (sql !== undefined) return `(\n${sql}\n)`;
  const parts = [
    SYNTAX[dialect].namesDatabase && schema !== undefined ? database : undefined,
    schema,
    table,
  ];
  return parts.flatMap((part) => (part === undefined ? [] : quotedName(part, dialect))).join('.');
}
