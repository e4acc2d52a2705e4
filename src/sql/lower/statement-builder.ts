import { tick } from '../../formula/time-limit';
import { dialectOf } from '../../model/engines';
import type { Relationship, Table, VersionGraph } from '../../model/graph';
import { groupBy } from '../../model/group-by';
import { mention, mentionFirst, type Nameable } from '../../model/kinds';
import { remembered } from '../../model/remembered';
import type { ResolvedCalendar } from '../../plan/calendar';
import { refuse } from '../../plan/refusal';
import { editParts } from '../../plan/tree/edit-parts';
import type { Column } from '../../plan/tree/expressions';
import type { Scan } from '../../plan/tree/nodes';
import { withPlainSpaces } from '../../sqltext/sql-tokens';
import type { Dialect } from '../dialects/dialect';
import type { Target } from '../translate/target';
import { as, column, isNull, number, type Expr } from '../tree/expression';
import { hoistWindows } from '../tree/hoist-windows';
import { commonTraits } from '../tree/operators';
import {
  namesByValue,
  selectsOf,
  type NamedQuery,
  type Output,
  type Query,
  type Select,
  type Source,
} from '../tree/statement';
import type { Draft, Relation } from './draft';
import { filledSql } from './fill-placeholders';
import { groupedBy } from './grouped-by';
import { Namer, slug } from './namer';
import { printParts } from './passed-through';
import { warehouseNames } from './warehouse-names';

/** What the parts of one statement share: its names and its WITH clause. */
export class StatementBuilder implements Target {
  readonly tables = new Set<Table>();
  readonly joins = new Set<Relationship>();
  /** A query's columns are only known when all that read it are written, so each waits here. */
  #pending: { readonly name: string; readonly query: () => Query }[] = [];
  readonly #relationNames: Namer;
  readonly #outputNames: Namer;
  readonly #claimed = new Set<string>();
  /** The aliases of each table under each of its names. */
  readonly #aliases = new Map<string, string[]>();

  constructor(
    readonly graph: VersionGraph,
    readonly dialect: Dialect,
    readonly calendar: ResolvedCalendar,
  ) {
    this.#relationNames = new Namer(
      dialect,
      dialect.aliasesHideSchemas ? warehouseNames(graph).places : [],
    );
    this.#outputNames = new Namer(dialect);
  }

  /** Names a column of the result. All are named before anything else is. */
  outputName(label: string): string {
    const name = this.#outputNames.claim(label);
    if (this.dialect.aliasesShadow) this.#relationNames.reserve(name.split('.')[0] ?? name);
    return name;
  }

  /** Gives a function that names the columns of one inner query. */
  columnNamer(): (wanted: string) => string {
    const names = new Namer(this.dialect);
    return (wanted) =>
      this.dialect.aliasesShadow
        ? names.claim(wanted.replaceAll('.', ' '), this.#claimed)
        : names.claim(wanted);
  }

  /** A table under its alias, which is the same throughout the statement unless the draft that it joins has that one. */
  source(scan: Scan, beside?: Draft): Source {
    const { table, name, rollup } = scan;
    const [first = table] = this.tables;
    if (first.connection?.id !== table.connection?.id)
      refuse(
        `${mentionFirst(table)} and ${mention(first)} are on different connections, and one statement uses one.`,
        table,
      );
    this.tables.add(table);
    const { identity, wanted } = name === table.name ? ownAliasOf(table) : aliasOf(table, name);
    const aliases = this.#aliases.get(identity) ?? [];
    tick(aliases.length * (beside?.joins.length ?? 0));
    const alias =
      aliases.find((one) => !beside?.hasAlias(one)) ??
      this.claim(wanted, warehouseNames(this.graph).inExpressions);
    if (!aliases.includes(alias)) this.#aliases.set(identity, [...aliases, alias]);

    const { definition, connection } = table;
    const { physical } = rollup?.mart.view ?? table;
    if (physical) {
      const path = this.dialect
        .tablePath(physical, connection?.definition)
        .filter((part) => part !== undefined);
      return { kind: 'table', alias, path };
    }
    if (definition.sql === undefined)
      refuse(`${mentionFirst(table)} has neither a table nor sql.`, table);
    this.requireOwnDialect(table, table);
    const parts = editParts(scan.sql ?? [{ kind: 'text', text: definition.sql }], (text) =>
      this.filled(withPlainSpaces(text, dialectOf(table)), table, scan),
    );
    return { kind: 'sql', alias, text: printParts(parts, this) };
  }

  filled(text: string, owner: Nameable, scan: Scan): string {
    return filledSql(text, owner, scan, this.graph, this);
  }

  /** Passed-through SQL is never translated. */
  requireOwnDialect(node: Nameable, table: Table): void {
    const own = dialectOf(table);
    if (own === this.dialect.name) return;
    refuse(
      `${mentionFirst(node)} is given as ${own} SQL, so it cannot be written for ${this.dialect.name}.`,
      node,
      'Ask for its own dialect, or give it a formula or a table.',
    );
  }

  relationName(wanted: string): string {
    return this.claim(slug(wanted), warehouseNames(this.graph).all);
  }

  /** Puts a draft in the WITH clause, with just the columns that are later read from it. */
  define(draft: Draft): Relation {
    const alias = this.relationName(draft.name);
    const nameOf = this.columnNamer();
    const outputs = new Map<Expr, Output>();
    this.#pending.push({ name: alias, query: () => this.select(draft, [...outputs.values()]) });
    return {
      source: { kind: 'cte', alias },
      read: (wanted: Column) => {
        const expr = draft.read(wanted);
        if (expr === undefined) return undefined;
        const output = outputs.get(expr) ?? { name: nameOf(wanted.name), expr };
        outputs.set(expr, output);
        return column(alias, output.name, expr);
      },
    };
  }

  /** Puts a whole query in the WITH clause, and gives its name and a way to read its columns. */
  defineQuery(wanted: string, query: Query): { alias: string; column: (name: string) => Expr } {
    const alias = this.relationName(wanted);
    this.#pending.push({ name: alias, query: () => query });
    let outputs: Map<string, Output[]> | undefined;
    const read = (name: string): Expr => {
      outputs ??= groupBy(
        selectsOf(query).flatMap(({ columns }) => columns),
        (one) => one.name,
      );
      const values = (outputs.get(name) ?? []).map(({ expr }) => expr);
      tick(values.length);
      const first = values.find((value) => !isNull(value));
      return column(alias, name, { ...first, ...commonTraits(values) });
    };
    return { alias, column: read };
  }

  /** A draft with these columns. Window functions inside its aggregates move to a query of their own. */
  select(draft: Draft, outputs: readonly Output[]): Select {
    const { from, joins, where, grouping, having, paging } = draft;
    const keys = new Set(grouping?.keys);
    const shown = ({ name, expr }: Output): Output => ({
      name,
      expr: keys.has(expr) ? expr : this.shown(expr),
    });
    const columns = outputs.length > 0 ? outputs.map(shown) : [{ name: 'one', expr: number(1) }];
    const labels = namesByValue(outputs);
    const orderBy = draft.orderBy.map(({ expr, descending }) => ({
      expr,
      descending,
      name: labels.get(expr),
    }));
    const rows: Select = { columns, from, joins, where, orderBy, paging };
    if (grouping === undefined) return rows;

    let names: Namer | undefined;
    return hoistWindows(groupedBy(rows, grouping, having, this), {
      define: (inner) => this.defineQuery(`${from?.alias ?? draft.name} rows`, inner).alias,
      columnName: (wanted) =>
        (names ??= new Namer(
          this.dialect,
          columns.map(({ name }) => name),
        )).claim(wanted, this.#claimed),
    });
  }

  /** A value as it should reach the reader. */
  shown(expr: Expr): Expr {
    const output = expr.type === 'boolean' ? this.dialect.booleanOutput(expr) : expr;
    return output === expr ? expr : as(output, 'boolean');
  }

  /** The WITH clause. To be called once, when the statement's own query is written. */
  finish(): NamedQuery[] {
    const waiting = this.#pending;
    const named: NamedQuery[] = [];
    for (const { name, query } of waiting) {
      this.#pending = [];
      const own = { name, query: query() };
      for (const before of this.#pending) named.push({ name: before.name, query: before.query() });
      named.push(own);
    }
    return named;
  }

  private claim(wanted: string, avoided: ReadonlySet<string>): string {
    const name = this.#relationNames.claim(wanted, avoided);
    this.#claimed.add(name.toLowerCase());
    return name;
  }
}

function aliasOf({ kind, id }: Table, name: string): { identity: string; wanted: string } {
  return { identity: `${kind} ${id} ${name.trim()}`, wanted: slug(name) };
}

const ownAliasOf = remembered((table: Table) => aliasOf(table, table.name));
