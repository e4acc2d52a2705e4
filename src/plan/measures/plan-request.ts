import type { Expression } from '../../formula/ast';
import { printFormula } from '../../formula/print-formula';
import { referencesOf, rowReferencesOf } from '../../formula/walk';
import type { Element, Table, VersionGraph } from '../../model/graph';
import { expandedSize, nodesOf } from '../../model/measures/measure-tree';
import { groupingsOf, resolveExpression } from '../../model/measures/resolve-measure';
import { resolveCalendar } from '../calendar';
import {
  Budget,
  checkExpandedSize,
  type FixedAcross,
  type FixedValues,
  type PlanContext,
  type PlanOptions,
} from '../context';
import { onBehalfOf, Refusal, refuse } from '../refusal';
import type { MeasureRequest, Request } from '../request';
import { newKey } from '../rows/dated-table';
import type { RequestPart } from '../rows/per-group';
import { newColumn, NULL } from '../tree/expressions';
import type { Plan } from '../tree/nodes';
import { regrouped } from './enter-context';
import { Level } from './level';
import { requestScope, isListed } from './scope';
import { sourcesOf } from './sources-of';
import { ParameterValues } from '../parameters';

export function createContext(graph: VersionGraph, options: PlanOptions = {}): PlanContext {
  const calendar = resolveCalendar(graph.definition.version.calendar, options.calendar);
  const context: PlanContext = {
    graph,
    calendar,
    parameters: new ParameterValues(graph, options.parameters ?? {}, calendar, options.now),
    budget: new Budget(),
    planFixed: (fixed, owner, table, around) => planFixed(fixed, owner, table, around, context),
  };
  return context;
}

/** A plan with the columns of the request's keys and measures. */
export function planRequest(request: Request, context: PlanContext): Plan {
  const scope = requestScope(request);
  const level = new Level(scope, context, true);
  for (const table of request.tables) level.groups.table(table, scope);
  const { groups } = request;
  if (groups) level.groups.add('groups', { values: [], plan: () => groups });

  const valueOf = ({ tree, groupBy }: MeasureRequest): Expression => {
    checkExpandedSize(expandedSize(tree));
    try {
      return level.value(
        tree,
        groupBy
          ? regrouped(
              scope,
              request.keys.filter((key) => groupBy.includes(key)),
            )
          : scope,
      );
    } catch (error) {
      if (request.totalOf && error instanceof Refusal && error.lacksPeriods) return NULL;
      throw error;
    }
  };
  const values = request.measures.map((measure) => ({
    column: measure.column,
    value: onBehalfOf(measure.element, () => valueOf(measure)),
  }));
  // Constants, and measures that are all worked out elsewhere, still need some table's rows.
  const [fallback] = level.groups.isEmpty ? request.measures.flatMap(tablesOf) : [];
  if (fallback) level.groups.table(fallback, scope);
  return level.plan(values);
}

function tablesOf({ tree }: MeasureRequest): Table[] {
  const bound = [...nodesOf(tree)].flatMap((node) =>
    node.kind === 'calculate' ? (node.table ?? []) : [],
  );
  return [...sourcesOf(tree).map(({ table }) => table), ...bound];
}

function planFixed(
  fixed: FixedAcross,
  owner: Element | undefined,
  table: Table,
  around: RequestPart,
  context: PlanContext,
): FixedValues {
  const { graph } = context;
  const [operand] = fixed.args;
  const element =
    owner ??
    referencesOf(fixed).flatMap(({ name }) => graph.element(name) ?? [])[0] ??
    refuse(`${printFormula(fixed)} names no element.`, undefined, 'Give it a measure.');
  const tree = resolveExpression(
    graph,
    operand,
    element,
    table.kind === 'factTable' ? table : undefined,
  );
  const keys = (fixed.groupings ?? groupingsOf(graph, fixed)).map((grouping, at) =>
    newKey(rowReferencesOf(fixed)[at]?.name ?? '', grouping),
  );
  const listed = [...keys];
  for (const key of around.keys) {
    const same = listed.find((one) => one.grain === key.grain && !key.part && isListed(key, [one]));
    keys.push(same ?? newKey(`group ${key.column.name}`, key));
  }
  const named = operand.kind === 'reference' ? graph.element(operand.name) : undefined;
  const value = newColumn(named?.name ?? element.name, named?.dataType);
  const request = {
    ...around,
    grouped: true,
    tables: [],
    keys: [...new Set(keys)],
    measures: [{ column: value, element, tree }],
  };
  const plan: Plan = {
    kind: 'project',
    name: `fixed ${value.name}`,
    input: planRequest(request, context),
    columns: [],
  };
  return { plan, keys: keys.map(({ column }) => column), value };
}
