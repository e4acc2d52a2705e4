import type { Aggregate, Expression } from '../../formula/ast';
import { NODE_STEPS, tick } from '../../formula/time-limit';
import { mapChildren } from '../../formula/walk';
import { dialectOf } from '../../model/engines';
import type { FactTable } from '../../model/graph';
import { mentionFirst } from '../../model/kinds';
import {
  operandsOf,
  type AggregateRows,
  type Calculate,
  type InContext,
  type MeasureTree,
  type Rank,
  type Reaggregate,
} from '../../model/measures/measure-tree';
import { shapeOfSql } from '../../sqltext/scan-sql';
import type { PlanContext } from '../context';
import { attempt, refuse } from '../refusal';
import { overPeriods } from '../spine/enter-rule';
import { fillFromSpine } from '../spine/fill-from-spine';
import { expandNode } from '../time/grains';
import {
  anyOf,
  arithmetic,
  becomesNull,
  call,
  isColumn,
  newColumn,
  nullTest,
  number,
  onlyIf,
  type Column,
  type Computed,
} from '../tree/expressions';
import { projected, type Plan, type WindowColumn } from '../tree/nodes';
import { aggregatedAgain } from './aggregated-again';
import { canRollUp } from './can-roll-up';
import { enterContext, including, regrouped, windowSteps, withParameters } from './enter-context';
import { groupValue } from './group-value';
import { Groups } from './groups';
import { rankColumns } from './rank-columns';
import { requireNumbers } from './require-numbers';
import { droppingPick, keysIdentity, unfilters, type Scope } from './scope';
import { sourcesOf } from './sources-of';

/** A column on top of the groups. With `within`, it is NULL where that table has no rows. */
type Step =
  | WindowColumn
  | (Computed & { readonly within?: { readonly count: AggregateRows; readonly scope: Scope } });

type RowMark = () => Expression;

const NO_CONDITIONS: readonly Expression[] = [];
const COUNT_ROWS: Aggregate = { kind: 'aggregate', name: 'COUNT' };

/**
 * Measures at one grouping. What a measure needs at another grouping, or under fewer filters, is a
 * level of its own: a finer one is aggregated again, and any other is joined to this one's rows.
 */
export class Level {
  readonly groups: Groups;
  readonly #joined = new Map<string, Level>();
  readonly #values = new Map<Scope, Map<MeasureTree, Expression>>();
  /** The columns that are NULL where their table has no rows. */
  readonly #nullWithoutRows = new Set<Expression>();
  /** For each value, what gives columns that are NULL unless one of the aggregates in it has rows. */
  readonly #rowMarks = new Map<Expression, readonly RowMark[]>();
  #steps: Step[] = [];

  constructor(
    readonly scope: Scope,
    private readonly context: PlanContext,
    private readonly isResult = false,
  ) {
    this.groups = new Groups(scope, isResult, context);
  }

  /** A node's value on each of this level's rows. */
  value(node: MeasureTree, scope = this.scope): Expression {
    let values = this.#values.get(scope);
    if (values === undefined)
      this.#values.set(scope, (values = new Map<MeasureTree, Expression>()));
    const known = values.get(node);
    if (known) return known;
    const value = this.context.budget.descend(() => this.evaluate(node, scope));
    values.set(node, value);
    return value;
  }

  /** To be called once, when every value has been asked for. */
  plan(results: readonly Computed[] = []): Plan {
    const steps = this.guardedSteps();
    const { keys } = this.scope;
    const names = (): string => keys.map(({ column }) => column.name).join(' ');
    let plan = this.groups.plan(
      this.isResult ? 'totals' : keys.length === 0 ? 'overall' : `by ${names()}`,
    );
    for (const level of this.#joined.values()) {
      const shared = level.scope.keys.map(({ column }) => ({
        left: column,
        right: column,
        nullsMatch: true,
      }));
      plan = {
        kind: 'join',
        type: 'left',
        left: plan,
        right: level.plan(),
        keys: shared,
        conditions: [],
      };
    }
    const computed: Computed[] = [];
    for (const step of steps) {
      if ('partition' in step)
        plan = { kind: 'window', input: projected(plan, computed.splice(0)), columns: [step] };
      else computed.push(step);
    }
    return projected(plan, [...computed, ...results]);
  }

  private evaluate(node: MeasureTree, scope: Scope): Expression {
    if (node.kind === 'unresolved') refuse(node.message, node.owner, node.suggestion);
    if (node.kind === 'calculate') return this.calculate(node, scope);
    if (node.kind !== 'aggregate') tick(NODE_STEPS);
    if (node.kind === 'inContext') return this.inContext(withParameters(node, this.context), scope);
    if (node.kind === 'value') return groupValue(node, scope, this.context);
    if (!this.isOwn(scope)) return this.fromElsewhere(node, scope);
    if (node.kind === 'rank')
      return node.order ? this.rankApart(node, scope) : this.rank(node, scope);
    const value =
      node.kind === 'aggregate' ? this.aggregate(node, scope) : this.reaggregate(node, scope);
    this.#nullWithoutRows.add(value);
    const pick = droppingPick(scope, this.context);
    const unfiltered = (): Scope => ({ ...scope, conditions: NO_CONDITIONS, pick });
    if (node.kind === 'aggregate')
      this.#rowMarks.set(value, [() => this.value({ ...node, source: COUNT_ROWS }, unfiltered())]);
    return value;
  }

  private rowMarksOf(value: Expression): readonly RowMark[] {
    return this.#rowMarks.get(value) ?? [() => value];
  }

  /** Whether a measure under other filters brings its groups along. */
  private get addsRows(): boolean {
    return this.context.graph.conventions.unfilter === 'adds_rows';
  }

  private get isEachRow(): boolean {
    return this.context.graph.conventions.ungrouped === 'each_row';
  }

  private isOwn(scope: Scope): boolean {
    const own = this.scope;
    return (
      scope.keys.length === own.keys.length &&
      scope.isPerRow === own.isPerRow &&
      (this.addsRows || unfilters(scope) === unfilters(own))
    );
  }

  private calculate(node: Calculate, scope: Scope): Expression {
    const { owner, terms, within } = node;
    const used: Expression[] = [];
    const bind = (given: Expression): Expression => {
      const part = terms.has(given) ? given : expandNode(given, this.context);
      const term = terms.get(part);
      if (term === undefined) return mapChildren(part, bind);
      const result = this.value(term, scope);
      used.push(result);
      return result;
    };
    const value = bind(node.expression);
    if (scope.isPerRow && !this.isEachRow) requireNumbers(node, this.context);
    const isWhole = owner.bindings.some(
      (one) => one.value?.kind === 'formula' && one.value.expression === node.expression,
    );
    const column = newColumn(owner.name, isWhole ? owner.dataType : 'unknown', owner);
    if (isColumn(value) && value.type === column.type && !within) return value;
    const isNullAnyway = becomesNull(value, (input) => this.#nullWithoutRows.has(input));
    if (within && !isNullAnyway) return this.onlyWithRows(within, { column, value }, node, scope);
    if (isNullAnyway) this.#nullWithoutRows.add(column);
    const marks = new Set<RowMark>();
    for (const term of used) for (const mark of this.rowMarksOf(term)) marks.add(mark);
    this.#rowMarks.set(column, [...marks]);
    const isGuarded = node.sparse && !isNullAnyway && scope.keys.length > 0 && marks.size > 0;
    const guards = isGuarded ? [anyOf(Array.from(marks, (mark) => nullTest(mark(), true)))] : [];
    this.#steps.push({ column, value: onlyIf(guards, value) });
    return column;
  }

  private onlyWithRows(
    table: FactTable,
    { column, value }: Computed,
    { owner }: MeasureTree,
    scope: Scope,
  ): Column {
    const count: AggregateRows = { kind: 'aggregate', owner, table, source: COUNT_ROWS };
    const within =
      scope.keys.length === 0
        ? undefined
        : { count, scope: { ...scope, conditions: NO_CONDITIONS, pick: undefined } };
    this.#steps.push({ column, value, within });
    this.#nullWithoutRows.add(column);
    return column;
  }

  /** Only now is it known whether a row can be there although a table has none. */
  private guardedSteps(): (WindowColumn | Computed)[] {
    const { isMerged } = this.groups;
    const steps = this.#steps;
    this.#steps = [];
    for (const step of steps) {
      const within = 'within' in step ? step.within : undefined;
      if (within && !('partition' in step) && (isMerged || !this.isOwn(within.scope))) {
        const count = this.value(within.count, within.scope);
        this.#steps.push({
          column: step.column,
          value: onlyIf([nullTest(count, true)], step.value),
        });
      } else this.#steps.push(step);
    }
    return this.#steps;
  }

  private inContext(node: InContext, scope: Scope): Expression {
    const { change, operand } = node;
    const byPeriods = overPeriods(node, scope, this.context);
    if (byPeriods) return this.value(byPeriods, scope);
    if (change.kind === 'fill' && this.isOwn(scope)) return this.filled(operand, scope);
    // Attributed rows have a value, if only NULL, wherever there are base events.
    if (change.kind === 'attribute') this.value(change.base, scope);
    const inside = enterContext(node, scope, this.context);
    if (this.isOwn(scope) && !this.isOwn(inside)) this.addRowsOf(node.operand, scope, new Set());
    const value = this.value(node.operand, inside);
    const isFilled =
      node.change.kind === 'window' && this.context.graph.conventions.windows === 'query_date';
    const [source] =
      isFilled && this.isOwn(inside) && !inside.isPerRow ? sourcesOf(node.operand) : [];
    if (source) this.groups.addPeriods(source.table, inside);
    return value;
  }

  private filled(operand: MeasureTree, scope: Scope): Expression {
    const value = this.value(operand, scope);
    const branch = fillFromSpine(operand, scope, this.context, (keys) => {
      const coarser = new Level(regrouped(scope, keys), this.context);
      coarser.value(operand);
      return coarser.plan();
    });
    if (branch === undefined) return value;
    this.groups.add(operand.owner.name, branch);
    const marks = branch.values.map(
      ({ column }): RowMark =>
        () =>
          column,
    );
    this.#rowMarks.set(value, [...this.rowMarksOf(value), ...marks]);
    return value;
  }

  /** A measure that is worked out elsewhere still has rows here, where its tables do and can be grouped so. */
  private addRowsOf(node: MeasureTree, scope: Scope, seen: Set<MeasureTree>): void {
    if (seen.has(node)) return;
    seen.add(node);
    const changesRows =
      node.kind === 'inContext' &&
      (['shift', 'window', 'date', 'move', 'offset', 'spineWindow', 'attribute'].includes(
        node.change.kind,
      ) ||
        (node.change.kind === 'unfilter' && this.addsRows));
    if (node.kind === 'aggregate') attempt(() => this.groups.table(node.table, scope));
    else if (node.kind === 'reaggregate') attempt(() => this.value(node, scope));
    else if (changesRows)
      attempt(() =>
        this.context.budget.descend(() =>
          this.addRowsOf(
            node.operand,
            enterContext(withParameters(node, this.context), scope, this.context),
            new Set(),
          ),
        ),
      );
    else for (const operand of operandsOf(node)) this.addRowsOf(operand, scope, seen);
  }

  private aggregate(node: AggregateRows, scope: Scope): Expression {
    const column = this.groups.aggregate(node, scope);
    if (
      node.source.kind !== 'sql' ||
      scope.conditions.length === 0 ||
      !shapeOfSql(node.source.parts, dialectOf(node.table)).isCount
    )
      return column;
    // Its filters took whole groups away, where a count should be 0.
    return this.onlyWithRows(
      node.table,
      { column: { ...column }, value: call('COALESCE', column, number(0)) },
      node,
      scope,
    );
  }

  private reaggregate(node: Reaggregate, scope: Scope): Expression {
    const { owner, dimensions, operand } = node;
    if (scope.isPerRow && this.isEachRow) return this.value(operand, scope);
    if (scope.isPerRow)
      refuse(
        `${mentionFirst(owner)} aggregates groups, so it has no value on a single row.`,
        owner,
      );
    const finer = new Level(
      including(scope, dimensions.length > 0 ? dimensions : windowSteps(scope)),
      this.context,
    );
    const value = finer.value(operand);
    if (finer.groups.isEmpty)
      refuse(
        `${mentionFirst(owner)} has nothing in its INCLUDE that can be grouped by those dimensions.`,
        owner,
      );
    const column = newColumn(owner.name, 'unknown', owner);
    const groups = { plan: finer.plan(), value, along: finer.scope.keys.at(-1)?.column };
    this.groups.add(owner.name, aggregatedAgain(node, column, groups, scope));
    return column;
  }

  /** Ranks the operand's own rows, so that the rows of other measures take no places. */
  private rankApart(node: Rank, scope: Scope): Expression {
    const level = new Level(scope, this.context);
    const value = level.rank(node, scope);
    const table = level.groups.isEmpty ? node.owner.bindings[0]?.table : undefined;
    if (table) for (const { groups } of [this, level]) groups.table(table, scope);
    this.addRowsOf(node.operand, scope, new Set());
    this.#joined.set(`rank ${this.#joined.size}`, level);
    return value;
  }

  private rank(node: Rank, scope: Scope): Expression {
    const by = this.value(node.operand, scope);
    const { column, steps } = rankColumns(node, by, scope);
    this.#steps.push(...steps);
    return column;
  }

  private fromElsewhere(node: AggregateRows | Reaggregate | Rank, scope: Scope): Expression {
    if (scope.isPerRow)
      refuse(
        `${mentionFirst(node.owner)} removes a filter, so it has no value on a single row.`,
        node.owner,
      );
    const isAdditive =
      node.kind === 'aggregate' && canRollUp(node, scope, this.scope, this.context);
    const value = isAdditive ? this.rollUp(node, scope) : this.joinedValue(node, scope);
    if (node.kind !== 'rank') this.#nullWithoutRows.add(value);
    return value;
  }

  private joinedValue(node: MeasureTree, scope: Scope): Expression {
    const identity = keysIdentity(scope.keys) + unfilters(scope);
    const level = this.#joined.get(identity) ?? new Level(scope, this.context);
    const value = level.value(node, scope);
    this.#joined.set(identity, level);
    return value;
  }

  /** An aggregate at a coarser grouping, from its values here, so that no second scan is needed. */
  private rollUp(node: AggregateRows & { source: Aggregate }, scope: Scope): Expression {
    const { source, owner } = node;
    const { keys, isPerRow } = this.scope;
    const part = (name: Aggregate['name']): Column => {
      tick(NODE_STEPS);
      const argument = this.value(
        name === source.name ? node : { ...node, source: { ...source, name } },
        { ...scope, keys, isPerRow },
      );
      const column = newColumn(
        owner.name,
        name === source.name && isColumn(argument) && !isPerRow ? argument.type : 'unknown',
        owner,
      );
      const value: Aggregate = {
        kind: 'aggregate',
        name: name === 'COUNT' && !isPerRow ? 'SUM' : name,
        argument,
      };
      this.#steps.push({ column, value, partition: scope.keys.map((key) => key.column) });
      return column;
    };
    if (source.name === 'AVG') return arithmetic(part('SUM'), '/', part('COUNT'));
    const column = part(source.name);
    return source.name === 'COUNT' && scope.keys.length === 0
      ? call('COALESCE', column, number(0))
      : column;
  }
}
