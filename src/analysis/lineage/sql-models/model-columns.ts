import type { SqlModelDefinition } from '../../../model/definition';
import type { SqlModel, Table, VersionGraph } from '../../../model/graph';
import { nameKey } from '../../../model/name-index';
import { tracerOf, type InputTable, type Tracer } from '../../../model/sql-models/tracer';
import { EVERY_COLUMN, readsOf, type QueryColumn, type Value } from '../../../sqltext/query/value';
import type { Column } from '../lineage-node';
import { each } from '../../../slices/loops';
import { atOnce, type Steps } from '../../../slices/steps';

/** The SQL models whose table a dataset maps. */
export function modelsBuilding(graph: VersionGraph, { physical }: Table): SqlModel[] {
  if (physical === undefined || graph.sqlModels.all.length === 0) return [];
  const { database, schema, name: table } = physical;
  return tracerOf(graph)
    .index.at({ database, schema, table })
    .flatMap(({ name }) => graph.sqlModels.get(name) ?? []);
}

/** The columns of one table, by the keys of their names. */
type TableColumns = Map<string, Column>;

/**
 * The columns of SQL models, and of the tables that their queries name outright. A source that nothing
 * describes has the columns that are read of it, and `SELECT *` passes those on.
 */
export class ModelColumns {
  /** Those that no dataset had brought. */
  readonly added: Column[] = [];
  readonly #tables = new Map<SqlModel | string, TableColumns>();
  readonly #tracer: Tracer;
  #followed = 0;

  constructor(private readonly graph: VersionGraph) {
    this.#tracer = tracerOf(graph);
  }

  /** Call it first. `mapped` are the datasets' columns. A model shares the nodes of those that name it. */
  *gather(mapped: readonly Column[]): Steps<void> {
    for (const column of mapped)
      if (column.sqlModel) this.#columnsAt(column.sqlModel).set(nameKey(column.column), column);
    for (const [definition, { columns, rows, named }] of this.#tracer.traces) {
      for (const name of columns.values()) this.#demand(this.nodeOf(definition), name);
      for (const read of [...named, ...(rows?.choice.reads.keys() ?? [])]) this.columnsRead(read);
      yield;
    }
    yield* each(mapped, (column) => this.#follow(column));
    yield* this.#followAdded();
  }

  /** Call it when all that reads the models has asked for its columns. */
  *passOnThroughStars(): Steps<void> {
    for (const [definition, { rows, isOpen, inputs }] of this.#tracer.traces) {
      for (const input of rows && isOpen ? inputs : []) {
        for (const { column } of this.columnsRead({ table: input, column: EVERY_COLUMN })) {
          const value = rows?.has(column) === undefined ? rows?.value(column) : undefined;
          const reads = value ? readsOf(value) : [];
          if (reads.some((read) => read.table === input && read.column === column))
            this.#demand(this.nodeOf(definition), column);
        }
      }
      yield;
    }
    yield* this.#followAdded();
  }

  /** In the order of its query, and then as they were met. */
  of(model: SqlModel): Column[] {
    const columns = this.#columnsAt(model);
    const keys = new Set([
      ...this.#tracer.traceOf(model.definition).columns.keys(),
      ...columns.keys(),
    ]);
    return [...keys].flatMap((key) => columns.get(key) ?? []);
  }

  named(model: SqlModel, name: string): Column | undefined {
    return this.#columnsAt(model).get(nameKey(name));
  }

  /** Makes sure that a model has the column, and that its tables have those that it is made of. */
  require(model: SqlModel, name: string): Column {
    const column = this.#demand(model, name);
    atOnce(this.#followAdded());
    return column;
  }

  /** What a model's query computes under a name. */
  valueOf({ definition }: SqlModel, name: string): Value | undefined {
    const { rows, columns } = this.#tracer.traceOf(definition);
    return rows?.value(columns.get(nameKey(name)) ?? name);
  }

  /** The node of a column that a query reads, or all those of its table for a whole row. */
  columnsRead({ table, column }: QueryColumn): Column[] {
    const { model, name } = table as InputTable;
    const path = [name.database, name.schema, name.table].filter(Boolean).join('.');
    const owner = model ? this.nodeOf(model) : path;
    return column === EVERY_COLUMN
      ? [...this.#columnsAt(owner).values()]
      : [this.#demand(owner, column, name)];
  }

  nodeOf({ name }: SqlModelDefinition): SqlModel {
    return this.graph.sqlModels.get(name) as SqlModel;
  }

  *#followAdded(): Steps<void> {
    for (let column; (column = this.added[this.#followed]); this.#followed++) {
      this.#follow(column);
      yield;
    }
  }

  #follow({ sqlModel, column }: Column): void {
    const value = sqlModel && this.valueOf(sqlModel, column);
    for (const read of value?.reads.keys() ?? []) this.columnsRead(read);
  }

  #columnsAt(owner: SqlModel | string): TableColumns {
    const key = typeof owner === 'string' ? nameKey(owner) : owner;
    const columns = this.#tables.get(key) ?? new Map<string, Column>();
    this.#tables.set(key, columns);
    return columns;
  }

  #demand(owner: SqlModel | string, column: string, written: InputTable['name'] = {}): Column {
    const columns = this.#columnsAt(owner);
    const known = columns.get(nameKey(column));
    if (known) return known;
    const [sqlModel, label] = typeof owner === 'string' ? [undefined, owner] : [owner, owner.name];
    const { database, schema, table = label } = sqlModel?.definition ?? written;
    const [sibling] = columns.values();
    const node: Column = {
      kind: 'column',
      key: JSON.stringify([sqlModel ? 'model' : 'table', nameKey(label), nameKey(column)]),
      name: `${label}.${column}`,
      connection: sibling?.connection,
      database,
      schema,
      table,
      column,
      dataType: sqlModel && describedColumn(sqlModel, column)?.type,
      tables: sibling?.tables ?? [],
      sqlModel,
    };
    columns.set(nameKey(column), node);
    this.added.push(node);
    return node;
  }
}

type DescribedColumn = NonNullable<SqlModelDefinition['columns']>[number];

const described = new WeakMap<SqlModel, Map<string, DescribedColumn>>();

/** What a model's files say of one of its columns. */
export function describedColumn(model: SqlModel, name: string): DescribedColumn | undefined {
  const columns =
    described.get(model) ??
    new Map(model.definition.columns?.map((column) => [nameKey(column.name), column]));
  described.set(model, columns);
  return columns.get(nameKey(name));
}
