import type { Expression } from '../../formula/ast';
import { NODE_STEPS, tick, untimed } from '../../formula/time-limit';
import { cachedColumnType } from '../../model/columns/column-type';
import type { Column } from '../../plan/tree/expressions';
import type {
  Aggregate,
  Distinct,
  Join,
  Merge,
  Periods,
  Plan,
  Scan,
  StoredMart,
  Union,
  Window,
} from '../../plan/tree/nodes';
import { firstInputOf, nodesOfPlan } from '../../plan/tree/walk-plan';
import type { Dialect } from '../dialects/dialect';
import { sameKey } from '../translate/comparisons';
import { addTime, asTemporal } from '../translate/dates';
import {
  aggregate,
  call,
  column,
  contains,
  number,
  over,
  variesByRow,
  type Expr,
} from '../tree/expression';
import { arithmetic, caseWhen, compare } from '../tree/operators';
import { selectsOf, type Output, type Query, type Select } from '../tree/statement';
import { ColumnValues } from './column-values';
import { Draft, type Relation } from './draft';
import { checkStackSize, stack } from './stack';
import { StatementBuilder } from './statement-builder';
import { keysMatch } from './stored-column';

/** The query that gives these columns of a plan, under these names. What it reads goes into the builder. */
export function lowerPlan(
  root: Plan,
  columns: ReadonlyMap<Column, string>,
  builder: StatementBuilder,
): Query {
  const lowering = new Lowering(root, builder);
  return root.kind === 'union'
    ? lowering.stacked(
        root.inputs.map((input) => lowering.draft(input)),
        columns,
      )
    : lowering.select(lowering.draft(root), columns);
}

/** Writes each node into its input's SELECT where SQL allows that, and starts a new one where it does not. */
class Lowering {
  readonly #parents: ReadonlyMap<Plan, number>;
  readonly #relations = new Map<Plan, Relation>();

  readonly #values: ColumnValues;

  constructor(
    root: Plan,
    private readonly builder: StatementBuilder,
  ) {
    this.#parents = nodesOfPlan(root);
    this.#values = new ColumnValues(builder);
  }

  draft(node: Plan): Draft {
    return this.isShared(node) ? this.reading(this.relation(node)) : this.lower(node);
  }

  select(draft: Draft, columns: ReadonlyMap<Column, string>): Select {
    const outputs: Output[] = [];
    tick(columns.size);
    for (const [wanted, name] of columns) {
      const expr = draft.read(wanted);
      if (expr) outputs.push({ name, expr });
    }
    return this.builder.select(draft, outputs);
  }

  stacked(drafts: readonly Draft[], columns: ReadonlyMap<Column, string>): Query {
    checkStackSize(columns.size, drafts.length);
    const selects = drafts.map((draft) => this.select(this.unpaged(draft), columns));
    return stack([...columns.values()], selects, this.builder);
  }

  private isShared(node: Plan): boolean {
    return (this.#parents.get(node) ?? 0) > 1;
  }

  private lower(top: Plan): Draft {
    const chain = [top];
    let below = firstInputOf(top);
    for (; below && !this.isShared(below); below = firstInputOf(below)) chain.push(below);
    const start = below ? this.draft(below) : new Draft('row');
    return chain.reduceRight((input, node) => this.onto(input, node), start);
  }

  /** Writes a node into the draft of its first input, which is empty where it has none. */
  private onto(input: Draft, node: Plan): Draft {
    tick(NODE_STEPS);
    switch (node.kind) {
      case 'scan':
        return this.scan(node);
      case 'filter': {
        const draft = input.hasWindows || input.paging ? this.wrapped(input) : input;
        for (const condition of node.conditions)
          (draft.grouping ? draft.having : draft.where).push(
            this.#values.condition(condition, draft),
          );
        return draft;
      }
      case 'project':
        for (const computed of node.columns)
          input.values.set(computed.column, this.#values.computed(computed, input));
        input.name = node.name ?? input.name;
        return input;
      case 'join':
        return this.join(this.plain(input), node);
      case 'distinct':
      case 'aggregate':
        return this.aggregate(input, node);
      case 'window':
        return this.window(this.unpaged(input), node);
      case 'periods':
        return this.periods(node.input ? this.plain(input) : input, node);
      case 'merge':
        return this.merge(node);
      case 'union':
        return this.union(
          node,
          node.inputs.map((one) => this.draft(one)),
        );
      case 'sort': {
        const draft = this.unpaged(input);
        draft.orderBy = node.order.map(({ by, descending }) => ({
          expr: this.#values.value(by, draft),
          descending,
        }));
        return draft;
      }
      case 'limit': {
        const draft = this.unpaged(input);
        draft.name = 'page';
        draft.paging = { limit: node.limit, offset: node.offset };
        return draft;
      }
    }
  }

  private scan(node: Scan, beside?: Draft): Draft {
    const draft = new Draft(`${node.name} rows`);
    const { alias } = (draft.from = this.builder.source(node, beside));
    if (node.rollup) {
      const stored = rollupColumns(node.rollup, this.builder);
      for (const { column: read } of node.columns) {
        const output = stored.get(read.name);
        if (output) draft.values.set(read, column(alias, output.name, output.expr));
      }
      return draft;
    }
    for (const read of node.columns)
      draft.values.set(read.column, this.#values.scanned(node, read, alias));
    return draft;
  }

  private join(draft: Draft, { type, right, keys, conditions, relationship }: Join): Draft {
    // A table is joined as it is, with any filter of its own among the join's conditions.
    const [rows, filters] = right.kind === 'filter' ? [right.input, right.conditions] : [right, []];
    const table = rows.kind === 'scan' ? this.scan(rows, draft) : undefined;
    const other = table ?? this.reading(this.relation(right));
    const on = keys.map((key) => {
      const [a, b] = [this.#values.value(key.left, draft), this.#values.value(key.right, other)];
      if (key.nullsMatch) return sameKey(a, b, this.builder);
      const areKnownToDiffer =
        a.type !== b.type && this.isCached(key.left) && this.isCached(key.right);
      return keysMatch(a, b, areKnownToDiffer, this.builder);
    });
    for (const [name, value] of other.values)
      if (!draft.values.has(name)) draft.values.set(name, value);
    draft.relations.push(...other.relations);
    const tests = [...conditions, ...(table ? filters : [])].map((condition) =>
      this.#values.condition(condition, draft),
    );
    // Not every engine takes an inner join without an equality, but all take its conditions in WHERE.
    (type === 'inner' && on.length === 0 ? draft.where : on).push(...tests);
    if (other.from) draft.joins.push({ kind: type, source: other.from, on });
    if (relationship) this.builder.joins.add(relationship);
    return draft;
  }

  /** Whether a value is a warehouse's column whose type the cached schema gives. */
  private isCached(value: Expression): boolean {
    tick(this.#parents.size);
    for (const node of this.#parents.keys()) {
      if (node.kind !== 'scan' || node.rollup) continue;
      const source = node.columns.find(({ column: own }) => own === value)?.source;
      if (source?.kind === 'column')
        return cachedColumnType(node.table, source.column) !== undefined;
    }
    return false;
  }

  /** A window function under an aggregate may stay: the builder moves it out. */
  private aggregate(input: Draft, node: Aggregate | Distinct): Draft {
    const draft = input.grouping || input.paging || !input.from ? this.wrapped(input) : input;
    const values = new Map<Column, Expr>();
    for (const key of node.keys) {
      const value = this.builder.shown(this.#values.computed(key, draft));
      // A stored column is left as it is, for its indexes.
      values.set(
        key.column,
        value.kind === 'column' ? value : this.builder.dialect.withoutMinusZero(value),
      );
    }
    const keys = [...values.values()].filter(variesByRow);
    for (const one of node.kind === 'aggregate' ? node.values : [])
      values.set(one.column, this.#values.computed(one, draft, keys));
    const grouping = { keys, keepsEmpty: node.kind === 'aggregate' && node.keepsEmpty };
    draft.group(node.name, values, grouping);
    return draft;
  }

  private window(unpaged: Draft, { columns }: Window): Draft {
    const calls = (draft: Draft): Expr[] =>
      columns.map(({ value, partition }) => {
        const keys = partition.map((key) => this.#values.value(key, draft)).filter(variesByRow);
        if (value.kind === 'aggregate') return over(this.#values.aggregate(value, draft, []), keys);
        const order = value.order.map(({ by, descending }) => ({
          expr: this.#values.value(by, draft),
          descending,
        }));
        // Every row of a constant has the first place, and engines refuse to order by one.
        return order.some(({ expr }) => variesByRow(expr))
          ? over(aggregate(call('RANK'), 'numeric', 'count'), keys, order)
          : number(1);
      });
    const first = calls(unpaged);
    const isNested = first.some(({ args }) =>
      args.some((argument) => contains(argument, isWindow)),
    );
    const draft = isNested ? this.wrapped(unpaged) : unpaged;
    for (const [at, value] of (isNested ? calls(draft) : first).entries()) {
      const output = columns[at]?.column;
      if (output) draft.values.set(output, value);
    }
    return Object.assign(draft, { hasWindows: true });
  }

  private periods(draft: Draft, { input, start, first, step, count, reach }: Periods): Draft {
    const source = {
      kind: 'sql',
      text: this.builder.dialect.series(count),
      alias: this.builder.relationName('steps'),
    } as const;
    if (input) draft.joins.push({ source, on: [] });
    else draft.from = source;
    const n = column(source.alias, 'n', { type: 'numeric', number: 'whole' });
    const units = step.count === 1 ? n : arithmetic(n, '*', number(step.count));
    const isReached = reach && compare(units, '<=', this.#values.value(reach, draft));
    if (isReached) draft.where.push(isReached);
    draft.values.set(
      start,
      addTime(
        step.unit,
        // An engine may compute this before it filters, and a step too far would overflow the date.
        isReached ? caseWhen([[isReached, units]]) : units,
        asTemporal(this.#values.value(first, draft), this.builder),
        this.builder,
      ),
    );
    return new Draft('periods', this.builder.define(Object.assign(draft, { name: 'starts' })));
  }

  /** Stacks the inputs and groups again. Unlike a full join, this lets NULL keys match on every engine. */
  private merge({ inputs, keys, values, keepsEmpty }: Merge): Draft {
    const stacked = this.union(
      { name: 'merged', columns: [...keys, ...values] },
      inputs.map((input) => this.reading(this.relation(input))),
    );
    const read = (wanted: Column): Expr => this.#values.value(wanted, stacked);
    const draft = Object.assign(new Draft('grouped'), {
      from: stacked.from,
      grouping: { keys: keys.map(read), keepsEmpty },
    });
    for (const [at, key] of keys.entries())
      draft.values.set(key, draft.grouping.keys[at] ?? read(key));
    for (const value of values)
      draft.values.set(value, this.builder.dialect.onlyValue(read(value)));
    return draft;
  }

  private union(
    { name, columns }: Pick<Union, 'name' | 'columns'>,
    inputs: readonly Draft[],
  ): Draft {
    const nameOf = this.builder.columnNamer();
    const names = new Map(columns.map((one) => [one, nameOf(one.name)]));
    const defined = this.builder.defineQuery(name, this.stacked(inputs, names));
    const draft = Object.assign(new Draft(`${name} rows`), {
      from: { kind: 'cte', alias: defined.alias } as const,
    });
    for (const [one, label] of names) draft.values.set(one, defined.column(label));
    return draft;
  }

  /** A node as a query of the WITH clause, once however many read it. */
  private relation(node: Plan): Relation {
    const isOnlyNamed =
      node.kind === 'project' &&
      node.columns.length === 0 &&
      node.input &&
      this.isShared(node.input);
    const relation =
      this.#relations.get(node) ??
      (isOnlyNamed ? this.relation(node.input) : this.builder.define(this.lower(node)));
    this.#relations.set(node, relation);
    return relation;
  }

  private reading(relation: Relation): Draft {
    return new Draft(relation.source.alias, relation);
  }

  private wrapped(draft: Draft): Draft {
    return new Draft('result', this.builder.define(draft));
  }

  private plain(draft: Draft): Draft {
    return draft.isPlain ? draft : this.wrapped(draft);
  }

  private unpaged(draft: Draft): Draft {
    return draft.paging ? this.wrapped(draft) : draft;
  }
}

const tablesOfMarts = new WeakMap<object, Map<Dialect, ReadonlyMap<string, Output>>>();

/** A rollup's columns by heading, with the names and the types that the mart's own statement gives them. */
function rollupColumns(
  { planned }: StoredMart,
  { graph, dialect }: StatementBuilder,
): ReadonlyMap<string, Output> {
  const byDialect = tablesOfMarts.get(planned) ?? new Map<Dialect, ReadonlyMap<string, Output>>();
  const known = byDialect.get(dialect);
  if (known) return known;
  const builder = new StatementBuilder(graph, dialect, planned.calendar);
  const names = new Map(
    planned.columns.map(({ column: own }) => [own, builder.outputName(own.name)]),
  );
  const [select] = selectsOf(untimed(() => lowerPlan(planned.root, names, builder)));
  const columns = new Map(
    [...names].flatMap(([own, name]) => {
      const output = select?.columns.find((one) => one.name === name);
      return output ? [[own.name, output] as const] : [];
    }),
  );
  tablesOfMarts.set(planned, byDialect.set(dialect, columns));
  return columns;
}

function isWindow(expr: Expr): boolean {
  return expr.kind === 'template' && expr.phase === 'window';
}
