import type { Dialect } from '../dialects/dialect';
import { sqlTokens } from '../../sqltext/sql-tokens';
import { adaptSelect } from './adapt-select';
import { number, Precedence, variesByRow, type Expr } from './expression';
import { ExpressionPrinter, INDENT, joined } from './expression-printer';
import { nestQueries, type NestedQuery } from './nest-queries';
import { caseWhen, nullTest } from './operators';
import { selectsOf, type Query, type Select, type Source, type Statement } from './statement';

export function printStatement(statement: Statement, dialect: Dialect): string {
  const selects: Select[] = [];
  for (const { query } of statement.ctes) selects.push(...selectsOf(query));
  selects.push(...selectsOf(statement.body));
  const nested = dialect.nestsQueries
    ? NONE_NESTED
    : nestQueries(selects.flatMap(sourcesOf), dialect.name);
  const printer = new StatementPrinter(dialect, nested);
  const ctes: string[] = [];
  for (const { definitions } of nested.values())
    if (definitions !== undefined) ctes.push(definitions);
  for (const { name, query } of statement.ctes)
    ctes.push(`${printer.name(name)} AS (\n${printer.query(query, INDENT)}\n)`);
  return [
    ...(ctes.length > 0 ? [`WITH ${ctes.join(',\n')}`] : []),
    printer.query(statement.body, ''),
    ...dialect.trailer(selects),
  ].join('\n');
}

const NONE_NESTED: ReadonlyMap<string, NestedQuery> = new Map();

function sourcesOf({ from, joins = [] }: Select): Source[] {
  return [...(from ? [from] : []), ...joins.map(({ source }) => source)];
}

const JOINS = { left: 'LEFT JOIN', inner: 'INNER JOIN' };

class StatementPrinter extends ExpressionPrinter {
  constructor(
    private readonly target: Dialect,
    private readonly nested: ReadonlyMap<string, NestedQuery>,
  ) {
    super(target);
  }

  query(query: Query, indent: string): string {
    const selects = selectsOf(query).map(
      (select) =>
        indent + joined(this.clauses(adaptSelect(select, this.target), indent), `\n${indent}`),
    );
    return joined(selects, `\n${indent}UNION ALL\n`);
  }

  private clauses(select: Select, indent: string): string[] {
    const {
      columns,
      from,
      joins = [],
      where = [],
      groupBy = [],
      having = [],
      paging = {},
    } = select;
    const inner = indent + INDENT;
    const outputs = columns.map(({ name, expr }) => {
      const value = this.value(expr, inner);
      return expr.kind === 'column' && expr.name === name && this.target.namesBareColumns
        ? value
        : `${value} AS ${this.name(name)}`;
    });
    // Some engines refuse a key that is listed twice.
    const keys = [...new Set(groupBy.map((key) => this.value(key, inner)))];
    const order = this.order(select, inner);
    const clauses = [`SELECT\n${inner}${joined(outputs, `,\n${inner}`)}`];
    if (from) clauses.push(`FROM ${this.source(from, indent)}`);
    for (const { kind = 'left', source, on } of joins)
      clauses.push(
        on.length === 0
          ? `CROSS JOIN ${this.source(source, indent)}`
          : `${JOINS[kind]} ${this.source(source, indent)}\n${inner}ON ${this.conditions(on, inner)}`,
      );
    if (where.length > 0) clauses.push(`WHERE ${this.conditions(where, inner)}`);
    if (keys.length > 0) clauses.push(listClause('GROUP BY', keys, inner));
    if (having.length > 0) clauses.push(`HAVING ${this.conditions(having, inner)}`);
    if (order.length > 0) clauses.push(listClause('ORDER BY', order, inner));
    if (paging.limit !== undefined || paging.offset)
      clauses.push(...this.target.paging(paging.limit, paging.offset ?? 0, order.length > 0));
    return clauses;
  }

  private conditions(conditions: readonly Expr[], indent: string): string {
    const terms: Expr[] = [];
    for (const term of conditions)
      if (term.kind === 'operation' && term.precedence === Precedence.And)
        for (const part of term.args) terms.push(part);
      else terms.push(term);
    const tighterThan = terms.length > 1 ? Precedence.Or : undefined;
    return joined(
      terms.map((term) => this.condition(term, indent, tighterThan)),
      `\n${indent}AND `,
    );
  }

  private order({ orderBy = [] }: Select, indent: string): string[] {
    const items: string[] = [];
    const ordered = new Set<string>();
    for (const { expr, name, descending = false } of orderBy) {
      if (!variesByRow(expr)) continue;
      const value = this.value(expr, indent);
      if (ordered.has(value)) continue;
      ordered.add(value);
      const item = (name === undefined ? value : this.name(name)) + (descending ? ' DESC' : '');
      const nullsLast = this.target.nullsLast(descending);
      if (nullsLast === 'by-case')
        items.push(this.value(caseWhen([[nullTest(expr), number(1)]], number(0)), indent));
      items.push(nullsLast === 'by-keyword' ? `${item} NULLS LAST` : item);
    }
    return items;
  }

  private source(source: Source, indent: string): string {
    const alias = this.name(source.alias);
    if (source.kind === 'cte') return alias;
    if (source.kind === 'table')
      return `${joined(
        source.path.map((part) => this.name(part)),
        '.',
      )} AS ${alias}`;
    // Only white space between tokens is indented, so that a literal over several lines keeps its value.
    const inner = indent + INDENT;
    const own = this.nested.get(source.text)?.body ?? source.text;
    const tokens = sqlTokens(own.trim().replace(/\s*;$/, ''), this.target.name);
    const query = tokens
      .map(({ kind, text }) => (kind === 'space' ? text.replaceAll('\n', `\n${inner}`) : text))
      .join('');
    return `(\n${inner}${query}\n${indent}) AS ${alias}`;
  }
}

function listClause(keyword: string, items: readonly string[], indent: string): string {
  return keyword + (items.length === 1 ? ' ' : `\n${indent}`) + joined(items, `,\n${indent}`);
}
