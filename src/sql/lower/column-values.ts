import { as, type Expr, type Template } from '../tree/expression';
import type { Aggregate, Expression } from '../../formula/ast';
import { checkExpandedSize } from '../../plan/context';
import { onBehalfOf } from '../../plan/refusal';
import { editParts } from '../../plan/tree/edit-parts';
import { isColumn, type Column, type Computed } from '../../plan/tree/expressions';
import type { Scan, ScanColumn } from '../../plan/tree/nodes';
import { aggregateCall } from '../translate/aggregate-call';
import { localised, truncate, unzoned } from '../translate/dates';
import { expecting, type Target } from '../translate/target';
import { translateFormula } from '../translate/translate-formula';
import type { Relation } from './draft';
import { passedThrough } from './passed-through';
import type { StatementBuilder } from './statement-builder';
import { rawColumn, statedNumber, storedColumn } from './stored-column';

type Columns = Pick<Relation, 'read'>;

/** Writes a plan's expressions in SQL, and holds them to the limit on size as columns are written out. */
export class ColumnValues {
  readonly #sizes = new Map<Column, number>();
  #size = 0;

  constructor(private readonly builder: StatementBuilder) {}

  /** `groupKeys` are given where the expression may be an aggregate. */
  value(
    expression: Expression,
    from: Columns,
    groupKeys?: readonly Expr[],
    target: Target = this.builder,
  ): Expr {
    const reference = (node: Expression): Expr => {
      const value = isColumn(node) ? from.read(node) : undefined;
      if (!isColumn(node) || value === undefined)
        throw new Error(
          `The plan reads a column that its input lacks: ${'name' in node ? node.name : ''}`,
        );
      checkExpandedSize((this.#size += value.kind === 'column' ? 1 : (this.#sizes.get(node) ?? 1)));
      return value;
    };
    const aggregate =
      groupKeys && ((node: Aggregate): Expr => this.aggregate(node, from, groupKeys));
    this.#size = 1;
    return expression.kind === 'reference'
      ? reference(expression)
      : translateFormula(expression, { reference, aggregate }, target);
  }

  condition(expression: Expression, from: Columns): Expr {
    return expecting('boolean', this.value(expression, from), this.builder);
  }

  aggregate(
    { name, argument, fraction }: Aggregate,
    from: Columns,
    groupKeys: readonly Expr[],
  ): Template {
    return aggregateCall(
      name,
      argument && this.value(argument, from),
      groupKeys,
      this.builder,
      fraction,
    );
  }

  /** A new column's value, brought to the type that the model gives it. */
  computed({ column, value }: Computed, from: Columns, groupKeys?: readonly Expr[]): Expr {
    const expr = onBehalfOf(column.element, () =>
      this.value(value, from, groupKeys, this.targetOf(column)),
    );
    this.#sizes.set(column, this.#size);
    if (column.isStored && expr.stored) return localised(expr.stored, unzoned(this.builder));
    if (expr.type === 'datetime' && column.type === 'date' && column.element?.kind !== 'measure')
      return truncate('day', expr, this.builder);
    if (expr.type !== 'unknown' || column.type === 'unknown') return expr;
    return value.kind === 'null'
      ? expecting(column.type, expr, this.builder)
      : as(expr, column.type);
  }

  private targetOf({ calendar, element }: Column): Target {
    if (element?.definition.localTime) return unzoned(this.builder);
    return calendar ? { dialect: this.builder.dialect, calendar } : this.builder;
  }

  scanned(scan: Scan, { column, source }: ScanColumn, alias: string): Expr {
    const { builder } = this;
    const { table } = scan;
    const { element, type } = column;
    if (source.kind === 'column') {
      const place = { table, alias, name: source.column };
      return type === 'unknown' && !element
        ? rawColumn(place, builder)
        : storedColumn(place, column, this.targetOf(column));
    }
    builder.requireOwnDialect(element ?? table, table);
    const parts = editParts(source.parts, (text) => builder.filled(text, element ?? table, scan));
    const expr = passedThrough(parts, alias, type, builder);
    if (element?.kind !== 'measure')
      return localised({ ...expr, number: statedNumber(column) }, this.targetOf(column));
    return { ...expr, phase: 'aggregate', number: type === 'numeric' ? 'quantity' : undefined };
  }
}
