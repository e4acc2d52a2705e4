import type { Aggregate as AggregateCall, Expression } from '../../formula/ast';
import { arithmetic, columnsIn, newColumn, type Column, type Computed } from '../tree/expressions';
import { paired, projected, type Aggregate, type Join, type Plan } from '../tree/nodes';
import { outputsOf, rewritePlan } from '../tree/walk-plan';

/**
 * A window pairs every row with every period that covers it. Where its aggregates can be combined,
 * the rows of each day and group are aggregated first, so that far fewer pairs are made.
 */
export function aggregateBeforePeriods(plan: Plan): Plan {
  return rewritePlan(plan, (node) =>
    node.kind === 'aggregate' ? (inTwoStages(node) ?? node) : node,
  );
}

export function pairsWithPeriods(node: Plan): node is Join {
  return node.kind === 'join' && node.type === 'inner' && node.keys.length === 0;
}

function inTwoStages(node: Aggregate): Plan | undefined {
  const { input } = node;
  if (!pairsWithPeriods(input)) return undefined;
  const calls = node.values.flatMap(({ column, value }) =>
    value.kind === 'aggregate' && value.name !== 'MEDIAN' && value.name !== 'PERCENTILE'
      ? [{ column, value }]
      : [],
  );
  const bounds = input.conditions.filter((condition) => condition.kind === 'comparison');
  if (
    calls.length < node.values.length ||
    bounds.length < input.conditions.length ||
    bounds.length === 0
  )
    return undefined;

  const ofPeriods = new Set(outputsOf(input.right));
  const isOfPeriods = (column: Column): boolean => ofPeriods.has(column);
  if (
    bounds.some(
      ({ left, right }) =>
        columnsIn(left).some(isOfPeriods) || !columnsIn(right).every(isOfPeriods),
    )
  )
    return undefined;
  const [keys, values]: [Computed[], Computed[]] = [[], []];
  const byValue = new Map<Expression, Column>();
  const groupedBy = (name: string, value: Expression): Expression => {
    if (columnsIn(value).every((column) => ofPeriods.has(column))) return value;
    const known = byValue.get(value);
    const column = known ?? newColumn(name);
    if (!known) keys.push({ column, value });
    byValue.set(value, column);
    return column;
  };
  const combined = (
    name: AggregateCall['name'],
    { argument }: AggregateCall,
    column: Column,
  ): Computed => {
    if (name === 'COUNTDISTINCT')
      return {
        column,
        value: { kind: 'aggregate', name, argument: argument && groupedBy(column.name, argument) },
      };
    const part = newColumn(column.name, 'unknown', column.element);
    values.push({ column: part, value: { kind: 'aggregate', name, argument } });
    return {
      column,
      value: { kind: 'aggregate', name: name === 'COUNT' ? 'SUM' : name, argument: part },
    };
  };

  const outerKeys = node.keys.map(({ column, value }) => ({
    column,
    value: groupedBy(column.name, value),
  }));
  const conditions = bounds.map((bound) => ({ ...bound, left: groupedBy('date', bound.left) }));
  const averages: Computed[] = [];
  const outerValues = calls.flatMap(({ column, value }) => {
    if (value.name !== 'AVG') return [combined(value.name, value, column)];
    const [sum, count] = [newColumn(`${column.name} sum`), newColumn(`${column.name} count`)];
    averages.push({ column, value: arithmetic(sum, '/', count) });
    return [combined('SUM', value, sum), combined('COUNT', value, count)];
  });
  const daily: Plan = {
    kind: 'aggregate',
    name: `${node.name} by date`,
    input: input.left,
    keys,
    values,
    keepsEmpty: false,
  };
  return projected(
    {
      ...node,
      input: paired(daily, input.right, conditions),
      keys: outerKeys,
      values: outerValues,
    },
    averages,
  );
}
