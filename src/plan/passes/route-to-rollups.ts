import { NODE_STEPS, tick } from '../../formula/time-limit';
import type { DataMart, VersionGraph } from '../../model/graph';
import { rollupsOf } from '../../model/rollups';
import type { Planned, Routing } from '../planned';
import { Meanings } from '../rollups/meanings';
import { readFromRollup, type Grouping } from '../rollups/read-from-rollup';
import { describeRollup, type Rollup, type RollupState } from '../rollups/rollup';
import { Misfit } from '../rollups/rollup-reader';
import { columnsIn } from '../tree/expressions';
import type { Plan, Project } from '../tree/nodes';
import { expressionsOf, inputsOf, nodesOfPlan, rewritePlan } from '../tree/walk-plan';

/** With no word from the warehouse, the model's is taken, unless the mart waits for a build. */
export function statedState({ definition }: DataMart): RollupState {
  return definition.build ? { problem: 'no warehouse has said that it is built' } : {};
}

/**
 * Reads each grouping of a table from the smallest rollup that gives the same rows. It compares
 * plans and not requests, so whatever a calculation or a policy has added is compared too.
 */
export function routeToRollups(
  planned: Planned,
  graph: VersionGraph,
  stateOf: (mart: DataMart) => RollupState,
): Planned {
  const marts = rollupsOf(graph);
  if (marts.length === 0) return planned;
  const reasons = new Map(marts.map((mart) => [mart.id, new Set<string>()]));
  const rollups = marts.flatMap((mart) => {
    const rollup = stateOf(mart).problem ?? describeRollup(graph, mart);
    if (typeof rollup !== 'string') return rollup;
    reasons.get(mart.id)?.add(rollup);
    return [];
  });

  const replacements = new Map<Plan, Plan>();
  const used = new Set<number>();
  for (const grouping of groupingsOf(planned)) {
    const own = rollups.filter(({ rows }) => rows.source === grouping.rows.source);
    let winner: DataMart | undefined;
    for (const rollup of smallestFirst(own, stateOf)) {
      tick(NODE_STEPS);
      const plan = attemptFit(grouping, rollup);
      if (typeof plan === 'string' || winner) {
        reasons
          .get(rollup.mart.id)
          ?.add(typeof plan === 'string' ? plan : `"${winner?.name ?? ''}" is no larger`);
        continue;
      }
      winner = rollup.mart;
      used.add(winner.id);
      replacements.set(grouping.above.at(-1) ?? grouping.node, plan);
    }
  }

  const routing = marts.map((mart): Routing => {
    const why = [...(reasons.get(mart.id) ?? [])];
    if (used.has(mart.id)) return { mart };
    return {
      mart,
      reason: why.join('; ') || 'no part of the query groups the rows that it was built from',
    };
  });
  return {
    ...planned,
    routing,
    root: rewritePlan(planned.root, (node) => replacements.get(node) ?? node),
  };
}

function groupingsOf({ root, columns, calendar }: Planned): Grouping[] {
  const parentCounts = nodesOfPlan(root);
  const nodes = [...parentCounts.keys()];
  const parents = new Map(
    nodes.flatMap((node) => inputsOf(node).map((input) => [input, node] as const)),
  );
  const projectsAbove = (node: Plan): Project[] => {
    const parent = parentCounts.get(node) === 1 ? parents.get(node) : undefined;
    return parent?.kind === 'project' ? [parent, ...projectsAbove(parent)] : [];
  };
  return nodes.flatMap((node) => {
    if (node.kind !== 'aggregate' && node.kind !== 'distinct') return [];
    const meanings = new Meanings(calendar);
    const rows = meanings.read(node.input);
    if (rows === undefined) return [];
    const above = projectsAbove(node);
    meanings.define([...node.keys, ...(node.kind === 'aggregate' ? node.values : [])]);
    for (const project of above) meanings.define(project.columns);
    tick(nodes.length);
    const others = nodes.filter(
      (other) => other !== node && !above.some((project) => project === other),
    );
    const isRead: Grouping['isRead'] = (wanted) =>
      columns.some(({ column }) => column === wanted) ||
      others.some((other) => expressionsOf(other).some((one) => columnsIn(one).includes(wanted)));
    return { node, rows, above, meanings, isRead };
  });
}

function smallestFirst(
  rollups: readonly Rollup[],
  stateOf: (mart: DataMart) => RollupState,
): Rollup[] {
  const areCounted = rollups.every(({ mart }) => stateOf(mart).rows !== undefined);
  const size = ({ mart, estimatedRows }: Rollup): number =>
    areCounted ? (stateOf(mart).rows ?? 0) : estimatedRows;
  return rollups.toSorted((a, b) => size(a) - size(b) || a.estimatedRows - b.estimatedRows);
}

function attemptFit(grouping: Grouping, rollup: Rollup): Plan | string {
  try {
    return readFromRollup(grouping, rollup);
  } catch (error) {
    if (error instanceof Misfit) return error.message;
    throw error;
  }
}
