import type { DataMart, Element, VersionGraph } from '../../model/graph';
import { mention, mentionFirst } from '../../model/kinds';
import { columnsOf } from '../lineage/columns';
import type { LineageNode } from '../lineage/lineage-node';
import { missingColumns } from '../../model/columns/missing-columns';
import { elementsOffered } from '../../model/parameters/name-parameters';
import { NOT_ENFORCED, unenforcedPolicies } from '../../model/policies/unenforced';
import { duplicateMeasures } from './duplicate-measures';
import { HEALTH_CHECKS, type Finding, type HealthCheck } from './finding';
import { problemOf } from '../../model/sql-models/bind-sql-models';
import { filter, flatMap } from '../../slices/loops';
import { once, sliceable, type Sliceable, type Steps } from '../../slices/steps';

/** Why a mart has no SQL; nothing when it has. The compiler is not the model's to import. */
export type MartErrors = (mart: DataMart) => readonly string[];

/** What is broken, doubled, unused or undocumented in a version, gravest first. */
export const checkHealth = sliceable((graph: VersionGraph, martErrors: MartErrors) => {
  const check = checks.get(graph) ?? once(() => allFindings(graph, martErrors));
  checks.set(graph, check);
  return check.steps();
});

const checks = new WeakMap<VersionGraph, Sliceable<[], readonly Finding[]>>();

function* allFindings(graph: VersionGraph, martErrors: MartErrors): Steps<readonly Finding[]> {
  yield* columnsOf.steps(graph);
  return [
    ...(yield* broken(graph, martErrors)),
    ...(yield* duplicated(graph)),
    ...(yield* unused(graph)),
    ...(yield* undocumented(graph)),
  ];
}

function finding(
  check: HealthCheck,
  node: LineageNode,
  message: string,
  related: readonly LineageNode[] = NOTHING,
): Finding {
  return { check, severity: HEALTH_CHECKS[check], node, message, related };
}

const NOTHING: readonly LineageNode[] = [];

function* broken(graph: VersionGraph, martErrors: MartErrors): Steps<Finding[]> {
  const ifAny = (check: HealthCheck, node: LineageNode, problem?: string): Finding[] =>
    problem ? [finding(check, node, problem)] : [];
  return [
    ...unenforcedPolicies(graph).map((one) => finding('policy_not_enforced', one, NOT_ENFORCED)),
    ...graph.sqlModels.all.flatMap((one) =>
      ifAny('untraced_sql_model', one, problemOf(graph, one)),
    ),
    ...graph.verificationFilters.flatMap((one) =>
      ifAny('broken_filter', one, one.problem?.message),
    ),
    ...(yield* flatMap(graph.dataMarts.all, (one) =>
      ifAny('mart_without_sql', one, martErrors(one).join(' ')),
    )),
    ...missingColumns(graph).map(({ user, table, column }) => {
      const cache = `the cached schema of connection "${table.connection?.name ?? ''}"`;
      if (column === undefined)
        return finding(
          'missing_column',
          user,
          `Table "${table.physical?.name ?? ''}" is not in ${cache}.`,
        );
      const missing = columnsOf(graph).of(table, column);
      return finding('missing_column', user, `Column "${missing.name}" is not in ${cache}.`, [
        missing,
      ]);
    }),
    ...graph.relationships.flatMap((one) => ifAny('broken_relationship', one, one.problem)),
    ...(yield* flatMap(elementsOf(graph), (one) => ifAny('element_without_sql', one, one.problem))),
  ];
}

function* duplicated(graph: VersionGraph): Steps<Finding[]> {
  return yield* flatMap(yield* duplicateMeasures(graph), ([first, ...others]) =>
    first === undefined
      ? []
      : others.map((other) =>
          finding(
            'duplicate_measure',
            other,
            `${mentionFirst(other)} has the same definition as ${mention(first)}.`,
            [first],
          ),
        ),
  );
}

function* unused(graph: VersionGraph): Steps<Finding[]> {
  const grainColumns = new Set(
    [graph, ...graph.dimensions.all].flatMap(({ grains = [] }) =>
      grains.flatMap((grain) => ('table' in grain ? [grain.date, grain.value] : [])),
    ),
  );
  const used = new Set<Element | undefined>([
    ...graph.datasets.map(({ primaryDate }) => primaryDate),
    ...graph.parameters.all.flatMap((parameter) => elementsOffered(graph, parameter)),
    ...graph.policies.all.flatMap(({ references }) => references),
    ...graph.relationships.flatMap(({ references }) => references),
    ...graph.views.all.flatMap(({ members }) => members.map(({ element }) => element)),
    ...grainColumns,
  ]);
  const isUnused = (element: Element): boolean =>
    element.referencedBy.length + element.dataMarts.length + element.verificationFilters.length ===
      0 && !used.has(element);
  const joinless = graph.dimensionGroups.all.filter(
    ({ incoming, dimensions }) =>
      incoming.length === 0 && !dimensions.some((one) => grainColumns.has(one)),
  );
  return [
    ...(yield* filter(elementsOf(graph), isUnused)).map((element) =>
      finding('unused', element, 'No formula, filter or data mart uses it.'),
    ),
    ...joinless.map((group) => finding('unused', group, 'No relationship leads to it.')),
  ];
}

function undocumented(graph: VersionGraph): Steps<Finding[]> {
  return flatMap(
    [...elementsOf(graph), ...graph.datasets, ...graph.dataMarts.all, ...graph.views.all],
    (node) =>
      node.definition.description?.trim()
        ? []
        : finding('undocumented', node, 'It has no description.'),
  );
}

/** An archived element is expected to be out of use and out of repair. */
function elementsOf({ measures, dimensions, facts }: VersionGraph): Element[] {
  return [...measures.all, ...dimensions.all, ...facts.all].filter(
    ({ definition }) => definition.status !== 'archived',
  );
}
