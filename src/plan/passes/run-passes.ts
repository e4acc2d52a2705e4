import { wholeOf, type Access } from '../../model/policies/access';
import type { DataMart, VersionGraph } from '../../model/graph';
import type { Actor } from '../../model/policies/actor';
import type { Planned } from '../planned';
import type { RollupState } from '../rollups/rollup';
import { nodesOfPlan } from '../tree/walk-plan';
import { aggregateBeforePeriods, pairsWithPeriods } from './aggregate-before-periods';
import { applyPolicies } from './apply-policies';
import { fillAttributes, namesAttributes } from './fill-attributes';
import { routeToRollups } from './route-to-rollups';

export interface PassContext {
  readonly graph: VersionGraph;
  readonly actor: Actor;
  readonly unrestricted: boolean;
  /** Absent when no policy is to be applied. */
  readonly access?: Access;
  /** What is known of each rollup's table. Absent when none is to be read. */
  readonly rollups?: (mart: DataMart) => RollupState;
}

/** Each pass rewrites the plan and keeps its columns. */
export function runPasses(
  planned: Planned,
  { graph, actor, unrestricted, access, rollups }: PassContext,
): Planned {
  let root = access ? applyPolicies(planned, access, actor) : planned.root;
  // Most plans need neither pass, and are not copied.
  const nodes = [...nodesOfPlan(root).keys()];
  if (nodes.some(namesAttributes)) root = fillAttributes(root, wholeOf(graph), actor, unrestricted);
  if (nodes.some(pairsWithPeriods)) root = aggregateBeforePeriods(root);
  return rollups ? routeToRollups({ ...planned, root }, graph, rollups) : { ...planned, root };
}
