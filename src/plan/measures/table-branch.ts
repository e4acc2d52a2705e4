import type { Aggregate, Expression } from '../../formula/ast';
import { tick } from '../../formula/time-limit';
import type { Dimension, Relationship } from '../../model/graph';
import { mention, mentionFirst } from '../../model/kinds';
import type { AggregateRows } from '../../model/measures/measure-tree';
import type { PlanContext } from '../context';
import { refuse } from '../refusal';
import type { Key } from '../request';
import { keyFormula, primaryDateOf, type DatedTable } from '../rows/dated-table';
import { repeatsRows } from '../rows/join-tree';
import { SourceRows } from '../rows/source-rows';
import { ruledRows } from '../spine/attributed-rows';
import {
  anyOf,
  compare,
  newColumn,
  nullTest,
  number,
  onlyIf,
  type Column,
  type Computed,
} from '../tree/expressions';
import { filtered, type Plan, type WindowColumn } from '../tree/nodes';
import { droppingPick, type Scope } from './scope';

/** What sets some aggregates' rows apart from the other rows of their table and scope. */
export interface OwnRows {
  /** The relationships that they join although these add or drop rows. */
  readonly joined: ReadonlySet<Relationship>;
  /** The filters of a measure given as SQL, whose aggregates we cannot reach into. */
  readonly filters: readonly Expression[];
  /** From a root: the formulas whose tables the tree must have. */
  readonly reads?: readonly Expression[];
}

/** One pass over one table's rows. Every aggregate that can share it does. */
export class TableBranch {
  readonly values: Computed[] = [];
  #rows: SourceRows;
  #isRepeated: boolean;
  readonly #pickedDates: WindowColumn[] = [];
  readonly #onPickedDates: Expression[] = [];
  readonly #known = new Map<unknown, { scope: Scope; column: Column }[]>();

  constructor(
    readonly source: DatedTable,
    private readonly scope: Scope,
    private readonly own: OwnRows,
    private readonly context: PlanContext,
  ) {
    const { joined, filters } = own;
    this.#isRepeated =
      source.tree !== undefined && !scope.isPerRow && repeatsRows(source.tree, source.table);
    const selection = ruledRows(source, scope, context);
    this.#rows = new SourceRows(
      filters.length === 0
        ? selection
        : { ...selection, filters: [...selection.filters, ...filters] },
      context,
      joined,
    );
  }

  /** The column of an aggregate. In ungrouped rows it holds the aggregate's argument. */
  add(node: AggregateRows, scope: Scope): Column {
    const earlier = this.#known.get(node.source) ?? [];
    tick(earlier.length);
    const same = earlier.find(
      (other) => other.scope.conditions === scope.conditions && other.scope.pick === scope.pick,
    );
    if (same) return same.column;
    if (this.#isRepeated && this.source.tree)
      this.#rows = this.#rows.once(this.source.tree, this.own.joined);
    this.#isRepeated = false;
    const { owner, source } = node;
    const isWhole =
      source.kind === 'sql' ||
      owner.bindings.some(({ value }) => value?.kind === 'formula' && value.expression === source);
    const overTime = scope.steps.find((step) => step.kind !== 'unfilter');
    const column = newColumn(
      (overTime?.owner ?? owner).name,
      isWhole ? owner.dataType : 'unknown',
      owner,
    );
    this.values.push({ column, value: this.valueOf(node, scope) });
    earlier.push({ scope, column });
    this.#known.set(source, earlier);
    return column;
  }

  plan(name: string, keepsEmpty: boolean): Plan {
    const [keys, rows] = [this.#rows.keyColumns(), this.#rows.plan()];
    if (this.scope.isPerRow)
      return {
        kind: 'project',
        name: 'source rows',
        input: rows,
        columns: [...keys, ...this.values],
      };
    const dated: Plan =
      this.#pickedDates.length === 0
        ? rows
        : { kind: 'window', input: rows, columns: this.#pickedDates };
    const dropsRows = dated !== rows && droppingPick(this.scope, this.context) !== undefined;
    const input = filtered(dated, dropsRows ? [anyOf(this.#onPickedDates)] : []);
    return { kind: 'aggregate', name, input, keys, values: this.values, keepsEmpty };
  }

  private valueOf(node: AggregateRows, scope: Scope): Expression {
    const { owner, source } = node;
    if (source.kind === 'aggregate') {
      const argument = this.argumentOf(node, source, scope);
      if (
        scope.isPerRow &&
        argument &&
        source.name.startsWith('COUNT') &&
        this.context.graph.conventions.ungrouped === 'each_row'
      )
        return onlyIf([nullTest(argument, true)], number(1));
      return scope.isPerRow
        ? (argument ?? number(1))
        : { kind: 'aggregate', name: source.name, fraction: source.fraction, argument };
    }
    if (scope.isPerRow || scope.pick) {
      const limit = scope.pick
        ? 'it cannot be semi-additive'
        : 'its argument cannot be taken out of it';
      refuse(`${mentionFirst(owner)} is given as sql, so ${limit}.`, owner, 'Give it a formula.');
    }
    return this.#rows.aggregatedBy(source.parts, owner);
  }

  /** NULL where the row does not count, so that measures with different filters share the rows. */
  private argumentOf(
    node: AggregateRows,
    { filter, argument }: Aggregate,
    scope: Scope,
  ): Expression | undefined {
    const conditions = this.#rows.conditions(
      [...scope.conditions, ...(filter ? [filter] : [])],
      node.owner,
    );
    const value = argument
      ? this.#rows.value(argument, node.owner)
      : this.#rows.presenceOf(node.table);
    const all = scope.pick
      ? [...conditions, this.isOnPickedDate(node, scope, scope.pick, conditions)]
      : conditions;
    return all.length === 0 ? value : onlyIf(all, value ?? number(1));
  }

  /** Whether a row is on the first or last date of those in its group that meet the conditions. */
  private isOnPickedDate(
    { owner, table }: AggregateRows,
    scope: Scope,
    rule: NonNullable<Scope['pick']>,
    conditions: readonly Expression[],
  ): Expression {
    const primary = primaryDateOf({ table, date: scope.date });
    const dimension =
      rule.date ??
      primary ??
      refuse(
        `${mentionFirst(owner)} needs a date, and ${mention(table)} has no primary date.`,
        owner,
      );
    const read = (field: Dimension, grain?: string): Expression =>
      this.#rows.value(keyFormula({ field, grain }, this.source, this.context), owner);
    const date = read(dimension, dimension.definition.granularity);
    // Where `per` names the date itself, the result's periods part the rows and its other columns do not.
    const partsRows = ({ field = primary, role }: Key): boolean =>
      !rule.per.includes(dimension) || (field === dimension && role === undefined);
    const partition = [
      ...[...this.#rows.keys].flatMap(([key, value]) => (partsRows(key) ? [value] : [])),
      ...rule.per.filter((field) => field !== dimension).map((field) => read(field)),
    ];
    const column = newColumn(`${rule.pick} date`);
    const name = rule.pick === 'first' ? 'MIN' : 'MAX';
    this.#pickedDates.push({
      column,
      value: { kind: 'aggregate', name, argument: onlyIf(conditions, date) },
      partition,
    });
    const isPicked = compare(date, '=', column);
    this.#onPickedDates.push(isPicked);
    return isPicked;
  }
}
