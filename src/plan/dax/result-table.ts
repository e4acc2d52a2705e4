import type { Expression } from '../../formula/ast';
import type { DatePart } from '../../formula/data-type';
import { tick } from '../../formula/time-limit';
import type { Field, Table } from '../../model/graph';
import { groupBy } from '../../model/group-by';
import { adHocMeasure } from '../../model/measures/ad-hoc-measures';
import type { MeasureTree } from '../../model/measures/measure-tree';
import { nameKey } from '../../model/name-index';
import { planRequest } from '../measures/plan-request';
import type { Key, MeasureRequest, Request } from '../request';
import { newKey } from '../rows/dated-table';
import { becomesNull, call, isColumn, newColumn, number, type Column } from '../tree/expressions';
import { paired, projected, type Plan } from '../tree/nodes';
import { reaches, type DaxFilter, type DaxScope, type FilterContext } from './filter-context';
import { isAggregate, MeasureBuilder } from './measures';
import { columnName } from './names';
import { scalarOf, typeOf } from './scalars';
import { argumentsOf, fault, isCallOf, type DaxCall, type DaxNode } from './syntax';

export interface TableColumn {
  readonly column: Column;
  /** Set when it is a column of the model, or a part of such a date. */
  readonly key?: Key & { readonly table: Table };
  /** Set when it is a measure of SUMMARIZECOLUMNS. */
  readonly definition?: DaxNode;
}

/** The value of a table expression: one request, and what is done to its rows afterwards. */
export class ResultTable {
  columns: TableColumn[] = [];
  readonly filters: DaxFilter[] = [];
  readonly steps: ((rows: Plan) => Plan)[] = [];
  readonly #keys: (Key & { table: Table })[] = [];
  /** What each field is a key by, where undefined stands for its whole value. */
  readonly #parts = new Map<Field, (DatePart | undefined)[]>();
  readonly #measures: MeasureRequest[] = [];
  /** Whether combinations of the keys that have no rows can be in the result. */
  #needsAllGroups = false;

  /** With `rowsOf`, it has a row for each of that table's. Otherwise it is grouped by its keys. */
  constructor(
    private readonly scope: DaxScope,
    private readonly rowsOf?: Table,
  ) {
    if (rowsOf) for (const field of scope.names.fieldsOf(rowsOf)) this.addKey(rowsOf, field);
  }

  addKey(table: Table, field: Field, part?: DatePart): void {
    const name = columnName(field, table);
    const key = {
      ...newKey(part ? `${part.toUpperCase()}(${name})` : name, { field, part }),
      table,
    };
    const parts = this.#parts.get(field) ?? [];
    if (parts.includes(part)) return;
    this.#parts.set(field, [...parts, part]);
    this.#keys.push(key);
    this.columns.push({ column: key.column, key });
  }

  /** A measure of SUMMARIZECOLUMNS, which sees its filters. */
  summarize(name: string, definition: DaxNode): Column {
    const column = this.measure(
      name,
      (builder) => builder.value(definition, { ungrouped: new Set(), filters: this.filters }),
      true,
    );
    this.columns.push({ column, definition });
    return column;
  }

  /** A value on each row. A measure in it is filtered by that row's columns, and by nothing else. */
  onRow(node: DaxNode, name = 'value'): Expression {
    const { names } = this.scope;
    const term = (inner: DaxNode): Expression | undefined => {
      const own = this.columnNamed(inner);
      if (own) return own.column;
      if (isCallOf(inner, 'RANKX')) return this.rank(inner, name);
      const definition = names.definition(inner);
      const isMeasure =
        inner.kind === 'member' && (definition ?? names.measure(inner)) !== undefined;
      if (isMeasure || isCallOf(inner, 'CALCULATE'))
        return this.measure(name, (builder) => builder.value(inner, this.rowContext()));
      // A variable or a bare aggregate knows nothing of the row.
      if (definition ?? isAggregate(inner))
        return this.measure(name, (builder) => builder.value(inner, builder.unfiltered()));
      if (inner.kind !== 'member') return undefined;
      const written =
        inner.table === undefined ? `[${inner.name}]` : `"${names.field(inner).field.name}"`;
      return fault(
        inner,
        `${written} is no column of this table, so it has no single value on its rows.`,
      );
    };
    return scalarOf(node, { ...this.scope, term });
  }

  /** Names a value on each row. A column of the model that is only renamed stays that column. */
  computed(name: string, node: DaxNode): TableColumn {
    const value = this.onRow(node, name);
    const original = this.columns.find(({ column }) => column === value);
    const column = newColumn(name, typeOf(value, this.scope.context), original?.column.element);
    this.steps.push((rows) => projected(rows, [{ column, value }]));
    return { ...original, column };
  }

  plan(): Plan {
    const { context } = this.scope;

    const filters = this.filters.map((filter) => ({
      condition: filter.condition,
      appliesIn: (table: Table) => reachesQuietly(filter, table),
    }));
    const byTable = groupBy(this.#keys, ({ table }) => table);
    const valuesOf = (table: Table, keys: readonly Key[]): Plan =>
      planRequest({ grouped: true, tables: [table], keys, filters, measures: [] }, context);
    // Columns of one table come in the combinations that it has, and those of several in all.
    const allGroups = (): Plan =>
      [...byTable]
        .map(([table, keys]) => valuesOf(table, keys))
        .reduce((left, right) => paired(left, right));
    const isListed =
      !this.rowsOf &&
      byTable.size > 0 &&
      (this.#needsAllGroups || !this.columns.some(({ definition }) => definition));
    const request: Request = {
      grouped: this.rowsOf === undefined,
      tables: this.rowsOf ? [this.rowsOf] : [],
      keys: this.#keys,
      filters,
      measures: this.#measures,
      groups: isListed ? allGroups() : undefined,
    };
    return this.steps.reduce((rows, step) => step(rows), planRequest(request, context));
  }

  private measure(
    name: string,
    build: (builder: MeasureBuilder) => Expression,
    decidesRows = false,
  ): Column {
    const element = adHocMeasure(name);
    const builder = new MeasureBuilder(
      element,
      { keys: this.#keys, filters: this.filters },
      this.scope,
    );
    const value = build(builder);
    const column = newColumn(name, typeOf(value, this.scope.context));
    this.#measures.push({
      column,
      element,
      tree: builder.tree(value),
      groupBy: this.rowsOf && this.#keys,
    });
    this.#needsAllGroups ||=
      decidesRows && (builder.ignoresGroups || !becomesNull(value, isColumn));
    return column;
  }

  private rowContext(): FilterContext {
    const shown = new Set(this.columns.map(({ key }) => key?.field));
    return {
      ungrouped: new Set(
        this.#keys.flatMap(({ field }) => (field && !shown.has(field) ? [field] : [])),
      ),
      filters: [],
    };
  }

  /** The row's place among all the values of some columns. A blank counts as zero. */
  private rank(node: DaxCall, name: string): Expression {
    const [all, ranked] = argumentsOf(node, 2);
    if (!isCallOf(all, 'ALL')) fault(all, 'RANKX is supported over ALL of some columns.');
    const among = all.args.map(
      (column) =>
        this.columnNamed(column)?.key ??
        fault(column, 'RANKX is supported over columns that this table is grouped by.'),
    );
    const summarized = this.columnNamed(ranked)?.definition;
    if (summarized === undefined && !(ranked.kind === 'member' || isCallOf(ranked, 'CALCULATE')))
      fault(
        ranked,
        'RANKX needs a measure or a CALCULATE, or it would give every row the same value.',
      );
    const isNarrowed = this.filters.some((filter) =>
      among.some(({ table }) => reachesQuietly(filter, table)),
    );
    if (isNarrowed && summarized === undefined)
      fault(
        node,
        'RANKX of a measure over a table that the query filters is not supported.',
        'Rank a column of SUMMARIZECOLUMNS.',
      );
    this.#needsAllGroups = true;
    return this.measure(name, (builder) => {
      const context = summarized
        ? { ungrouped: new Set<Field>(), filters: this.filters }
        : this.rowContext();
      const value = call('COALESCE', builder.value(summarized ?? ranked, context), number(0));
      const dimensions = this.#keys.filter((key) => !among.includes(key));
      const operand = builder.tree(value);
      const tree: MeasureTree = { kind: 'rank', owner: operand.owner, dimensions, operand };
      return builder.standIn(tree, 'numeric');
    });
  }

  private columnNamed(node: DaxNode): TableColumn | undefined {
    tick(this.columns.length);
    if (node.kind === 'member' && node.table === undefined)
      return this.columns.find(({ column }) => nameKey(column.name) === nameKey(node.name));
    const { column, part } = groupingIn(node);
    if (
      column.kind !== 'member' ||
      column.table === undefined ||
      this.scope.names.definition(column) ||
      this.scope.names.measure(column)
    )
      return undefined;
    const { field } = this.scope.names.field(column);
    return this.columns.find(({ key }) => key?.field === field && key.part === part);
  }
}

/** A column, or `YEAR`, `MONTH` or `DAY` of one. */
export function groupingIn(node: DaxNode): { column: DaxNode; part?: DatePart } {
  if (!isCallOf(node, 'YEAR', 'MONTH', 'DAY')) return { column: node };
  return {
    column: argumentsOf(node, 1)[0],
    part: ({ YEAR: 'year', MONTH: 'month', DAY: 'day' } as const)[node.name],
  };
}

/** Each measure has checked the tables that it reads, so the others need no refusal. */
function reachesQuietly(filter: DaxFilter, table: Table): boolean {
  return reaches({ ...filter, table: undefined }, table);
}
