import type { Expression } from '../../formula/ast';
import { NODE_STEPS, tick } from '../../formula/time-limit';
import type { Element, RowRule, Table } from '../../model/graph';
import { mention, mentionFirst } from '../../model/kinds';
import { perGraph } from '../../model/per-graph';
import type { Access } from '../../model/policies/access';
import type { Actor } from '../../model/policies/actor';
import { isSameCalendar, resolveCalendar, type ResolvedCalendar } from '../calendar';
import { createContext } from '../measures/plan-request';
import type { Planned } from '../planned';
import { chosenSource } from '../policies/chosen-source';
import {
  admissionsOn,
  requireViewsCovered,
  cannotApply,
  rulesOn,
} from '../policies/row-conditions';
import { sqlCondition } from '../policies/sql-condition';
import { tablesReadBySql } from '../policies/tables-read-by-sql';
import { attempt, refuse } from '../refusal';
import { SourceRows } from '../rows/source-rows';
import { newColumn, type Column } from '../tree/expressions';
import { filtered, projected, type Plan, type Scan } from '../tree/nodes';
import { nodesOfPlan, rewritePlan } from '../tree/walk-plan';

/**
 * Filters the rows of each Scan by the actor's rules, and moves it to the schema and connection
 * that they choose. Every row enters a plan through a Scan, so nothing can go round this.
 */
export function applyPolicies(planned: Planned, access: Access, actor: Actor): Plan {
  const { root } = planned;
  const { policies, admissions } = access.restrictions;
  if (policies.length + admissions.size === 0) return root;
  let used: ReadonlySet<Element> | undefined;
  const usedElements = (): ReadonlySet<Element> => (used ??= elementsOf(planned, access));
  // A query's own time zone or anchor must not change what a rule admits.
  const own = ownCalendar(access.whole);
  const calendar = isSameCalendar(own, planned.calendar) ? undefined : own;
  requireViewsCovered(planned, usedElements, access);
  const admitted = new Set<Plan>();

  const restricted = rewritePlan(root, (node) => {
    // Rows that are admitted to a joined dataset decide which rows of the result there are.
    if (node.kind === 'join' && node.relationship && admitted.has(node.right))
      return { ...node, type: 'inner' };
    if (node.kind !== 'scan') return node;
    const tables =
      node.table.kind === 'factTable' ? access.whole.factTables : access.whole.dimensionGroups;
    const table = tables.byId(node.table.id) ?? cannotApply(undefined, node.table);
    const rules = rulesOn(table, access);
    requireNoWayRound(node, rules, access);
    const admitting = admissionsOn(table, usedElements, access);
    if (rules.length + admitting.length === 0) return node;
    const formulas = rules
      .filter((rule) => rule.kind === 'formula')
      .map(({ condition }) => condition);
    const tests = rules
      .filter((rule) => rule.kind === 'sql')
      .map((rule) => sqlCondition(rule, table, actor, calendar, own.timezone));
    const columns = [...node.columns];
    for (const test of tests) columns.push(...test.columns);
    const rows = visibleRows(
      { ...node, columns },
      table,
      [...formulas, ...admitting],
      calendar,
      access,
    );
    const result = filtered(
      rows,
      tests.map(({ condition }) => condition),
    );
    if (admitting.length > 0 && admissions.has(table)) admitted.add(result);
    return result;
  });
  if (policies.every(({ definition }) => !definition.schema && !definition.connection))
    return restricted;
  return rewritePlan(restricted, (node) =>
    node.kind === 'scan' ? { ...node, table: chosenSource(node.table, access, actor) } : node,
  );
}

const ownCalendar = perGraph((graph) => resolveCalendar(graph.definition.version.calendar));

/** Rules read true values, so no mask changes what they admit. */
function visibleRows(
  scan: Scan,
  table: Table,
  conditions: readonly Expression[],
  calendar: ResolvedCalendar | undefined,
  access: Access,
): Plan {
  if (conditions.length === 0) return scan;
  const selection = { source: { table }, keys: new Map(), filters: conditions };
  const planned = attempt(() => new SourceRows(selection, createContext(access.whole)).plan());
  if ('errors' in planned) return cannotApply(undefined, table);
  const plan = calendar ? rewritePlan(planned, withConditionsAsColumns) : planned;
  for (const node of nodesOfPlan(plan).keys()) {
    for (const { column } of computedBy(node)) {
      // These columns are new, and nothing else holds them yet. A printed plan must not show a hidden name.
      const isHidden = column.element && !access.graph.element(column.element.name);
      Object.assign(column, { calendar }, isHidden && { name: 'restricted', element: undefined });
    }
  }
  return ontoScan(plan, scan);
}

function withConditionsAsColumns(node: Plan): Plan {
  if (node.kind !== 'filter') return node;
  const columns = node.conditions.map((value) => ({
    column: newColumn('allowed', 'boolean'),
    value,
  }));
  return filtered(
    projected(node.input, columns),
    columns.map(({ column }) => column),
  );
}

function computedBy(node: Plan): readonly { readonly column: Column }[] {
  if (node.kind === 'aggregate') return [...node.keys, ...node.values];
  if (node.kind === 'distinct') return node.keys;
  return node.kind === 'scan' || node.kind === 'project' ? node.columns : [];
}

/** The same plan, with its own table read by `scan`. */
function ontoScan(node: Plan, scan: Scan): Plan {
  tick(NODE_STEPS);
  if (
    node.kind === 'scan' &&
    (node.table.kind !== scan.table.kind || node.table.id !== scan.table.id)
  )
    cannotApply(undefined, scan.table);
  if (node.kind === 'scan') return { ...scan, columns: [...scan.columns, ...node.columns] };
  if (node.kind === 'join') return { ...node, left: ontoScan(node.left, scan) };
  return (node.kind === 'filter' || node.kind === 'project') && node.input
    ? { ...node, input: ontoScan(node.input, scan) }
    : node;
}

/** The model's own SQL is passed through, so a table that it reads by itself would get no filter. */
function requireNoWayRound(scan: Scan, own: readonly RowRule[], access: Access): void {
  for (const { table, isSource } of tablesReadBySql(scan, access.whole)) {
    const escapes = rulesOn(table, access).some((rule) => !isSource || !own.includes(rule));
    if (escapes)
      refuse(
        `${mentionFirst(scan.table)} has sql that reads the table "${table.physical?.name ?? ''}", whose rows a policy restricts.`,
        scan.table,
        `Have the policy's rule cover ${mention(scan.table)}, or use a relationship in place of the sql.`,
      );
  }
}

/** The elements of the whole version that a plan reads, and all that they rest on. */
function elementsOf(planned: Planned, { whole }: Access): Set<Element> {
  const { root, columns, elements = [], listings = [] } = planned;
  const computed = [...columns, ...[...nodesOfPlan(root).keys()].flatMap(computedBy)];
  const used = new Set(
    [...computed.map(({ column }) => column.element), ...elements, ...listings].flatMap(
      (element) => whole.element(element?.name ?? '') ?? [],
    ),
  );
  for (const element of used) for (const named of element.references) used.add(named);
  return used;
}
