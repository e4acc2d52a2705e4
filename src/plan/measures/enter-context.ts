import { GRAINS } from '../../formula/data-type';
import { referencesOf, wholeNumberOf } from '../../formula/walk';
import { mentionFirst } from '../../model/kinds';
import type { Grouping, InContext, MeasureTree, Listed } from '../../model/measures/measure-tree';
import type { PlanContext } from '../context';
import { refuse } from '../refusal';
import { newKey, primaryDateOf } from '../rows/dated-table';
import { findTimeline, queryDate, marksPeriods } from '../time/timeline';
import type { Key } from '../request';
import { refuseInside, withAttribution, withCondition, withMove } from '../spine/enter-rule';
import { movingRule } from '../spine/row-rules';
import { isListed, type Scope, type TimeStep } from './scope';
import { sourcesOf, withDate } from './sources-of';
import { changeOverTime } from '../../model/measures/resolve-measure';

/** The scope of the operand of an `InContext`. */
export function enterContext(
  { change, owner, operand }: InContext,
  scope: Scope,
  context: PlanContext,
): Scope {
  const { windows, ungrouped } = context.graph.conventions;
  if (
    change.kind === 'window' &&
    windows === 'query_date' &&
    !scope.date &&
    !queryDate(scope.keys, scope.request, context.graph)
  )
    return scope;
  if (
    scope.isPerRow &&
    (change.kind === 'window'
      ? ungrouped !== 'each_row'
      : ['pick', 'shift', 'offset', 'spineWindow', 'attribute'].includes(change.kind))
  )
    refuse(
      `${mentionFirst(owner)} is a measure over time, which has no value on a single row.`,
      owner,
    );
  const rule = movingRule(scope.rules);
  if (rule && (change.kind === 'shift' || change.kind === 'window')) refuseInside(owner, rule);
  switch (change.kind) {
    case 'filter':
      return withCondition(change.condition, scope, context);
    case 'offset':
    case 'spineWindow':
      return withMove({ ...change, owner }, operand, scope, context);
    case 'attribute':
      return withAttribution(change, owner, scope);
    case 'fill':
      return scope;
    case 'date':
      return scope.date ? scope : { ...scope, date: change.date };
    case 'pick':
      if (scope.pick)
        refuse(
          `${mentionFirst(owner)} is under more than one semi-additive rule, and these cannot be stacked.`,
          owner,
        );
      return { ...scope, pick: change.rule };
    case 'move':
      return { ...scope, moves: [...(scope.moves ?? []), { ...change, owner }] };
    case 'shift':
      return {
        ...scope,
        steps: [...scope.steps, { ...change, owner, keys: scope.keys, totalOf: scope.totalOf }],
      };
    case 'window': {
      const step: TimeStep = { ...change, owner, keys: scope.keys, totalOf: scope.totalOf };
      const inside = { ...scope, steps: [...scope.steps, step] };
      const timelines = withDate(sourcesOf(operand), scope.date).map((source) =>
        findTimeline(source, inside, context),
      );
      return {
        ...inside,
        windowKeys: scope.keys.filter(
          (key) =>
            scope.windowKeys.includes(key) ||
            (marksPeriods(key, context) && timelines.some((timeline) => timeline.hasKey(key))),
        ),
      };
    }
    case 'exclude': {
      const dropped = keysListed(change, operand, {
        ...scope,
        keys: [...scope.keys, ...scope.totalOf],
      });
      return regrouped(
        { ...scope, totalOf: scope.totalOf.filter((key) => !dropped.includes(key)) },
        scope.keys.filter((key) => scope.windowKeys.includes(key) || !dropped.includes(key)),
      );
    }
    case 'unfilter': {
      const step = { ...change, dimensions: withMetricTime(change.dimensions, operand, scope) };
      const earlier = scope.steps.filter((one) => one.kind === 'unfilter');
      const references = [
        ...scope.request.filters.map(({ condition }) => condition),
        ...earlier.flatMap(({ adds }) => adds ?? []),
      ].flatMap(referencesOf);
      const isFiltered = references.some(({ name, role }) => {
        const field = context.graph.element(name);
        return (
          field?.kind !== 'measure' &&
          isListed({ field, role }, step.dimensions) !== (step.except === true)
        );
      });
      const changes = step.resets ? earlier.length > 0 : isFiltered || step.adds !== undefined;
      return changes ? { ...scope, steps: [...scope.steps, step] } : scope;
    }
  }
}

/** A calculation over time with the values of the parameters among its arguments. */
export function withParameters(node: InContext, { parameters }: PlanContext): InContext {
  const { written, owner } = node;
  if (!written?.args.some(({ kind }) => kind === 'parameter')) return node;
  const [operand, ...rest] = written.args;
  const args = rest.map((argument) => parameters.fill(argument));
  const count = written.name === 'TODATE' ? 1 : wholeNumberOf(args[0]);
  if (count === undefined || (written.name === 'ROLLING' && count < 1))
    refuse(
      `${mentionFirst(owner)} needs a ${written.name === 'ROLLING' ? 'positive ' : ''}whole number for its ${written.name}.`,
      owner,
    );
  return { ...node, change: changeOverTime({ ...written, args: [operand, ...args] }) };
}

export function regrouped(scope: Scope, keys: readonly Key[]): Scope {
  return { ...scope, keys, isPerRow: false };
}

/** The scope with more dimensions to group by. */
export function including(scope: Scope, dimensions: readonly Grouping[]): Scope {
  const keys = [...scope.keys];
  for (const { field, role, grain = field?.definition.granularity } of dimensions) {
    const isThere = (key: Key): boolean =>
      key.part === undefined &&
      key.grain === grain &&
      isListed(key, [{ field, role }]) &&
      !scope.windowKeys.includes(key);
    if (keys.some(isThere)) continue;
    let name = [role, field?.name, grain].filter(Boolean).join('.');
    while (keys.some(({ column }) => column.name === name)) name = `each ${name}`;
    keys.push(newKey(name, { field, role, grain }));
  }
  return regrouped(scope, keys);
}

/** Inside a window, its date by the shortest unit that the window and its periods have. */
export function windowSteps({ steps, windowKeys }: Scope): Grouping[] {
  const window = steps.findLast((step) => step.kind === 'window')?.window;
  const sides =
    window && 'trailing' in window
      ? [window.trailing, window.leading]
      : window && 'leading' in window
        ? [window.leading]
        : [];
  const units = sides.flatMap((side) =>
    typeof side === 'object' && side.count !== 0 ? side.unit : [],
  );
  return windowKeys.map(({ field, role, grain }) => {
    const unit = GRAINS.find((one) => one === grain || units.includes(one));
    // Weeks straddle months.
    const straddles = unit === 'week' && [grain, ...units].some((one) => one !== unit);
    return { field, role, grain: straddles ? 'day' : (unit ?? grain) };
  });
}

/** The keys that a calculation on `operand` means by these dimensions. */
export function keysListed(
  { dimensions, except = false }: Listed,
  operand: MeasureTree,
  scope: Scope,
): Key[] {
  const list = withMetricTime(dimensions, operand, scope);
  return scope.keys.filter((key) => isListed(key, list) !== except);
}

/** To name a measure's primary date is to name `metric_time` too. */
function withMetricTime(
  dimensions: readonly Grouping[],
  operand: MeasureTree,
  scope: Scope,
): Grouping[] {
  const dates = withDate(sourcesOf(operand), scope.date).map(primaryDateOf);
  return dimensions.flatMap((named) =>
    named.role === undefined && dates.some((date) => date === named.field)
      ? [named, { grain: named.grain }]
      : [named],
  );
}
