import type { Expression } from '../../formula/ast';
import { tick } from '../../formula/time-limit';
import { conjunctsOf, rowReferencesOf } from '../../formula/walk';
import type { Table, VersionGraph } from '../../model/graph';
import type { Listed } from '../../model/measures/measure-tree';
import { isListed, type Step } from '../measures/scope';
import type { Request } from '../request';
import { allOf, anyOf } from '../tree/expressions';

/** The request's conditions on a table, as the steps have changed them. */
export function requestFilters(
  { filters }: Request,
  table: Table | undefined,
  steps: readonly Step[],
  graph: VersionGraph,
): readonly Expression[] {
  tick(filters.length);
  const own = filters.filter(
    ({ appliesIn }) => appliesIn === undefined || (table !== undefined && appliesIn(table)),
  );
  const conditions = conjunctsOf(allOf(own.map(({ condition }) => condition)));
  return steps.reduce((before, step) => {
    if (step.kind !== 'unfilter') return before;
    if (step.adds) return [...before, ...conjunctsOf(step.adds)];
    return step.resets
      ? conditions
      : before.flatMap((condition) => without(condition, step, graph) ?? []);
  }, conditions);
}

/** A condition in which each test of these dimensions has passed. Undefined when nothing is left to test. */
function without(
  condition: Expression,
  listed: Listed,
  graph: VersionGraph,
): Expression | undefined {
  if (condition.kind === 'logical') {
    const left = condition.operands.flatMap((operand) => without(operand, listed, graph) ?? []);
    if (condition.operator === 'OR')
      return left.length < condition.operands.length ? undefined : anyOf(left);
    return left.length === 0 ? undefined : allOf(left);
  }
  const isRemoved = rowReferencesOf(condition).some(({ name, role }) => {
    const field = graph.element(name);
    return (
      field?.kind !== 'measure' &&
      isListed({ field, role }, listed.dimensions) !== (listed.except === true)
    );
  });
  return isRemoved ? undefined : condition;
}
