import { scanQuery } from '../../sqltext/query/query-scan';
import { stackedRows, type Rows } from '../../sqltext/query/rows';
import type { QueriedTable, QueryColumn } from '../../sqltext/query/value';
import type { TableName } from '../../sqltext/quoting';
import type { SqlModelDefinition } from '../definition';
import { DEFAULT_DIALECT } from '../engines';
import { perGraphInSteps } from '../per-graph';
import { nameKey } from '../name-index';
import { SqlModelIndex } from './table-index';
import { atOnce, type Steps } from '../../slices/steps';

/** A table that a SQL model's query reads. */
export interface InputTable extends QueriedTable {
  readonly name: TableName;
  /** Absent for a table that the query names outright and no model describes. */
  readonly model?: SqlModelDefinition;
}

/** What a SQL model's query makes of the tables that it reads. */
export interface ModelTrace {
  /** Those that are known, in order, by the keys of their names. */
  readonly columns: ReadonlyMap<string, string>;
  /** It may have more. */
  readonly isOpen: boolean;
  /** Absent for a source, a seed, and a query that cannot be followed. Its tables are `InputTable`s. */
  readonly rows?: Rows;
  readonly named: readonly QueryColumn[];
  readonly inputs: readonly InputTable[];
  /** The dependencies that it may read in any way: all, if it has a problem. */
  readonly unfollowed: readonly SqlModelDefinition[];
  readonly problem?: string;
}

/** Follows each model's query once, after those that it depends on, so that it knows their columns. */
export class Tracer {
  /** Each after those that it depends on. */
  readonly traces = new Map<SqlModelDefinition, ModelTrace>();
  readonly #entered = new Set<SqlModelDefinition>();

  constructor(readonly index: SqlModelIndex) {}

  traceOf(model: SqlModelDefinition): ModelTrace {
    if (!this.traces.has(model)) atOnce(this.follow(model));
    return this.traces.get(model) ?? this.#trace(model);
  }

  *follow(model: SqlModelDefinition): Steps<void> {
    // A stack of its own, since chains of models can be thousands long. A cycle is cut where it closes.
    const stack = [model];
    for (let top; (top = stack.at(-1));) {
      if (this.#entered.has(top)) {
        if (!this.traces.has(top)) this.traces.set(top, this.#trace(top));
        stack.pop();
        yield;
      } else {
        this.#entered.add(top);
        stack.push(...this.index.dependenciesOf(top).filter((one) => !this.#entered.has(one)));
      }
    }
  }

  #trace(model: SqlModelDefinition): ModelTrace {
    const { sql, incrementalSql, invalidReason, dialect = DEFAULT_DIALECT } = model;
    const dependencies = this.index.dependenciesOf(model);
    const described = (model.columns ?? []).map(({ name }) => name);
    const inputs: InputTable[] = [];
    const tableAt = (name: TableName): InputTable => {
      const input = this.#input(name, model, dependencies);
      if (input.model !== model) inputs.push(input);
      return input;
    };
    const scans = (invalidReason === undefined ? [sql, incrementalSql] : []).flatMap((text) =>
      text === undefined ? [] : scanQuery(text, dialect, tableAt, { ignoresCase: true }),
    );
    const fault = scans.find((scan) => scan.problem !== undefined)?.problem;
    const problem = invalidReason ?? (fault && `Its SQL cannot be followed: ${fault}.`);
    const [first, second] = problem === undefined ? scans : [];
    if (first === undefined) {
      const read = inputs.flatMap((input) => input.model ?? []);
      const unfollowed = [...new Set([...dependencies, ...read])];
      const isOpen = model.allColumns !== true;
      return { columns: byKey(described), isOpen, named: [], inputs, unfollowed, problem };
    }
    const { fold } = first.rows;
    const rows = second ? stackedRows(fold, [first.rows, second.rows], true) : first.rows;
    const found = rows.columns.flatMap(({ name }) => name ?? []);
    return {
      columns: byKey([...found, ...described.filter((name) => rows.has(name) === undefined)]),
      isOpen: rows.isOpen && model.allColumns !== true,
      rows,
      named: scans.flatMap(({ named }) => named),
      inputs,
      unfollowed: dependencies.filter((one) => !inputs.some((input) => input.model === one)),
    };
  }

  #input(
    name: TableName,
    reader: SqlModelDefinition,
    dependencies: readonly SqlModelDefinition[],
  ): InputTable {
    const isOwn = (one: SqlModelDefinition): boolean =>
      one === reader && nameKey(name.schema ?? '') === nameKey(one.schema ?? TARGET_SCHEMA);
    const [model] = [
      ...this.index.at(name, (one) => dependencies.includes(one) || isOwn(one)),
      ...this.index.at(name, (one) => one !== reader && isInSchema(one, name)),
    ];
    const isTraced = model && (this.traces.has(model) || model.sql === undefined);
    const trace = isTraced && model !== reader ? this.traceOf(model) : undefined;
    const columns = trace && new Map(Array.from(trace.columns.values(), (column) => [column, '']));
    return { name, model, columns, isOpen: trace?.isOpen ?? true };
  }
}

/** Stands in rendered SQL for the schema that a dbt project is built in. */
export const TARGET_SCHEMA = 'target_schema';

function isInSchema({ schema }: SqlModelDefinition, name: TableName): boolean {
  const [own, asked] = [schema, name.schema].map((one) => nameKey(one ?? TARGET_SCHEMA));
  return own === asked;
}

function byKey(names: readonly string[]): Map<string, string> {
  return new Map(names.map((name) => [nameKey(name), name]));
}

/** With every SQL model of a graph traced. */
export const tracerOf = perGraphInSteps(function* ({
  definition: { sqlModels = [] },
}): Steps<Tracer> {
  const tracer = new Tracer(new SqlModelIndex(sqlModels));
  for (const model of sqlModels) yield* tracer.follow(model);
  return tracer;
});
