import type { Expression } from '../../formula/ast';
import { referencesOf } from '../../formula/walk';
import type { Element, Relationship, Table, VersionGraph } from '../../model/graph';
import { wholeOf } from '../../model/policies/access';
import type { SqlPart } from '../../sqltext/scan-sql';
import type { PlanContext } from '../context';
import { onBehalfOf } from '../refusal';
import type { Key } from '../request';
import { withMoves } from '../time/move-dates';
import { allOf, newColumn, type Column, type Computed, NULL } from '../tree/expressions';
import { filtered, paired, type Plan } from '../tree/nodes';
import type { DatedTable } from './dated-table';
import { keyColumnsOf, type JoinTree } from './join-tree';
import { ManySide } from './many-side';
import { RowReader, scanOf } from './row-reader';

/** Which of a table's rows count, and in which groups, as formulas over its fields. */
export interface Selection {
  readonly source: DatedTable;
  readonly keys: ReadonlyMap<Key, Expression>;
  readonly filters: readonly Expression[];
  /** Under a window: the periods, and what makes a row count in one. */
  readonly periods?: { readonly plan: Plan; readonly conditions: readonly Expression[] };
}

/** The rows of a selection, from which any number of values can be read. */
export class SourceRows {
  readonly keys: ReadonlyMap<Key, Expression>;
  readonly #source: DatedTable;
  readonly #reader: RowReader;
  readonly #manySide: ManySide;
  readonly #ownFilters: Expression[] = [];
  readonly #filters: readonly Expression[];
  readonly #inPeriod: readonly Expression[];
  /** Set by `once`: the rows that stand in for the table's own. */
  #base?: () => Plan;
  #presence?: Column;

  /** A row is repeated for each of its matches along the `joined` relationships. */
  constructor(
    private readonly selection: Selection,
    private readonly context: PlanContext,
    joined: ReadonlySet<Relationship> = new Set(),
  ) {
    const { keys, periods } = selection;
    const move = (formula: Expression): Expression => withMoves(formula, selection.source, context);
    const filters = selection.filters.map(move);
    const source = (this.#source = {
      filters: unmasked(filters, context.graph),
      ...selection.source,
    });
    const reader = (this.#reader = new RowReader(source, context, (step) => joined.has(step)));
    const many = (this.#manySide = new ManySide(source, joined, context));
    const read = (key: Key, formula: Expression): Expression =>
      onBehalfOf(key.field, () =>
        many.has(formula) ? many.key(formula, key.column) : reader.bind(formula),
      );
    const values = new Map<Key, Expression>();
    for (const [key, formula] of keys) values.set(key, read(key, move(formula)));
    this.keys = values;
    for (const filter of filters) {
      if (many.has(filter)) many.filter(filter);
      else this.#ownFilters.push(filter);
    }
    this.#filters = this.#ownFilters.map((filter) => reader.bind(filter));
    this.#inPeriod = (periods?.conditions ?? [])
      .map(move)
      .filter((one) => !many.has(one))
      .map((one) => reader.bind(one));
  }

  keyColumns(): Computed[] {
    const columns: Computed[] = [];
    for (const [{ column }, value] of this.keys) columns.push({ column, value });
    return columns;
  }

  value(formula: Expression, owner: Element): Expression {
    return this.#reader.bind(formula, owner);
  }

  /** The conditions of one measure. Those on a many side must all be met by one match. */
  conditions(formulas: readonly Expression[], owner: Element): Expression[] {
    if (formulas.length === 0) return [];
    const onMany = formulas.filter((formula) => this.#manySide.has(formula));
    const own = formulas
      .filter((formula) => !onMany.includes(formula))
      .map((formula) => this.value(formula, owner));
    return onMany.length === 0 ? own : [...own, this.#manySide.anyMatch(allOf(onMany))];
  }

  /** A measure's own SQL, which aggregates these rows. */
  aggregatedBy(parts: readonly SqlPart[], measure: Element): Column {
    const column = newColumn(measure.name, measure.dataType, measure);
    return this.#reader.scan(this.#reader.placeOf(), column, {
      column,
      source: { kind: 'sql', parts },
    });
  }

  /** For a table that is not the root, a column that is NULL where the joins found no row of it. */
  presenceOf(table: Table): Column | undefined {
    const { tree } = this.selection.source;
    if (tree === undefined || tree.root === table) return this.#presence;
    const [name = ''] = [...(tree.paths.get(table)?.at(-1)?.primaryKey ?? []), ...table.primaryKey];
    return this.#reader.stored(
      this.#reader.placeOf(table),
      name || (keyColumnsOf(tree, table)[0] ?? ''),
    );
  }

  /** The table's rows once in each group that they reach, although the tree repeats them. */
  once(tree: JoinTree, joined: ReadonlySet<Relationship>): SourceRows {
    const source = { ...this.#source, tree: undefined };
    const { table } = source;
    const keys = new Map([...this.keys.keys()].map((key) => [key, { ...key.column }]));
    const place = this.#reader.placeOf();
    const identity = keyColumnsOf(tree, table).map((name) => ({
      column: newColumn(name),
      value: this.#reader.stored(place, name),
    }));
    const rows = new SourceRows({ source, keys, filters: [] }, this.context, joined);
    const reader = rows.#reader;
    const links = identity.map(({ column }) => ({
      left: column,
      right: reader.stored(reader.root, column.name),
      nullsMatch: false,
    }));
    const groups = [...keys].map(([key, column]) => ({
      column,
      value: this.keys.get(key) ?? NULL,
    }));
    rows.#base = () => ({
      kind: 'join',
      type: 'left',
      left: {
        kind: 'distinct',
        name: `${table.name} keys`,
        input: this.plan(),
        keys: [...groups, ...identity],
      },
      right: scanOf(reader.root, source),
      keys: links,
      conditions: [],
    });
    rows.#presence = links[0]?.right;
    return rows;
  }

  /** To be called once, when everything has been read. */
  plan(): Plan {
    this.#manySide.joinTo(this.#reader, this.#ownFilters);
    const rows = filtered(this.#reader.plan(this.#base?.()), this.#filters);
    const { periods } = this.selection;
    return periods ? paired(rows, periods.plan, this.#inPeriod) : rows;
  }
}

/** The model's own SQL reads true values, so a filter on a masked field must not reach it. */
function unmasked(filters: readonly Expression[], graph: VersionGraph): readonly Expression[] {
  const whole = wholeOf(graph);
  if (whole === graph) return filters;
  return filters.filter((filter) => {
    const read = new Set(referencesOf(filter).flatMap(({ name }) => graph.element(name) ?? []));
    for (const element of read) for (const named of element.references) read.add(named);
    return [...read].every(({ name, definition }) => {
      const original = whole.element(name)?.definition;
      return original !== undefined && original.formula === definition.formula;
    });
  });
}
