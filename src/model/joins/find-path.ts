import { tick } from '../../formula/time-limit';
import type { Relationship, Table } from '../graph';
import { nameKey } from '../name-index';

/** Steps that are each taken from where the last one ended. */
export type JoinPath = readonly Relationship[];

/**
 * The join paths from a table to the nearest of `targets`: none, the one that counts, or two of
 * several. Paths without a role win. Given a role, a path must pass through it, and those with no
 * other role win. Among those, a path that can be used wins, and then one that multiplies no rows.
 */
export function findPath(from: Table, targets: ReadonlySet<Table>, role?: string): JoinPath[] {
  const key = role === undefined ? undefined : nameKey(role);
  const hasRole = (step: Relationship): boolean =>
    step.role !== undefined && nameKey(step.role) === key;
  const search = { from, targets, hasRole, needsRole: role !== undefined };
  const hasNoOtherRole = (step: Relationship): boolean => step.role === undefined || hasRole(step);
  for (const fitsRole of [hasNoOtherRole, () => true]) {
    const paths = upToTwoPaths(search, fitsRole);
    if (paths.length === 1) return paths;
    if (paths.length === 0) continue;
    if (from.takesShortestPath) {
      const path =
        shortestPath(
          search,
          (step) => fitsRole(step) && isUsable(step, from) && !step.definition.implied,
        ) ?? shortestPath(search, (step) => fitsRole(step) && isUsable(step, from));
      return path ? [path] : paths.slice(0, 1);
    }
    const isGood = (step: Relationship): boolean => fitsRole(step) && isUsable(step, from);
    const toOne = upToTwoPaths(search, (step) => isGood(step) && step.cardinality === 'one');
    const usable = toOne.length > 0 ? toOne : upToTwoPaths(search, isGood);
    if (usable.length > 0) return usable;
    // Where no choice of a role can help, one path stands for all, so that its own fault is reported.
    const isWhole = (step: Relationship): boolean => fitsRole(step) && step.problem === undefined;
    return role === undefined && shortestPath(search, isWhole) ? paths : paths.slice(0, 1);
  }
  return [];
}

/** A table, and every table that its relationships lead to. */
export function tablesAhead(from: Table): Set<Table> {
  const ahead = new Set([from]);
  for (const table of ahead) for (const step of table.relationships) ahead.add(step.target);
  tick(ahead.size);
  return ahead;
}

/** Whether a statement that starts from the table can make the join. */
export function isUsable({ problem, target, valid }: Relationship, from: Table): boolean {
  if (problem !== undefined || target.connection !== from.connection) return false;
  if ((target.physical ?? target.definition.sql) === undefined) return false;
  if (valid === undefined) return true;
  if (valid.at === undefined) return from.kind === 'factTable';
  const ahead = tablesAhead(from);
  return valid.at.bindings.some(({ table }) => table === undefined || ahead.has(table));
}

/** The roles on the ways from a table to any of `targets`. */
export function rolesTowards(from: Table, targets: ReadonlySet<Table>): string[] {
  const ahead = tablesAhead(from);
  const behind = new Set(targets);
  const roles = new Set<string>();
  for (const table of behind) {
    for (const step of table.incoming) {
      if (!ahead.has(step.source)) continue;
      behind.add(step.source);
      if (step.role !== undefined) roles.add(step.role);
    }
  }
  return [...roles];
}

interface Search {
  readonly from: Table;
  readonly targets: ReadonlySet<Table>;
  readonly needsRole: boolean;
  readonly hasRole: (step: Relationship) => boolean;
}

/**
 * Stacked diamonds have exponentially many paths, so they are never listed. Any second path must
 * leave out some step of the first: searching once without each step tells whether there is one.
 */
function upToTwoPaths(search: Search, allowed: (step: Relationship) => boolean): JoinPath[] {
  const first = shortestPath(search, allowed);
  if (first === undefined) return [];
  for (const omitted of avoidableSteps(first, search.targets, allowed)) {
    const second = shortestPath(search, (step) => step !== omitted && allowed(step));
    if (second !== undefined) return [first, second];
  }
  return [first];
}

/** The steps of a path that some detour leads past, found in one walk. A chain has none, however long. */
function* avoidableSteps(
  path: JoinPath,
  targets: ReadonlySet<Table>,
  allowed: (step: Relationship) => boolean,
): Generator<Relationship> {
  const steps = new Set(path);
  const places = new Map(path.map(({ source }, place) => [source, place]));
  const seen = new Set<Table>();
  let furthest = 0;
  for (const [place, step] of path.entries()) {
    const pending = seen.has(step.source) ? [] : [step.source];
    seen.add(step.source);
    for (const table of pending) {
      furthest = Math.max(furthest, targets.has(table) ? path.length : (places.get(table) ?? 0));
      if (furthest === path.length) break;
      for (const next of table.relationships) {
        if (steps.has(next) || seen.has(next.target) || !allowed(next)) continue;
        seen.add(next.target);
        pending.push(next.target);
      }
    }
    if (furthest > place) yield step;
  }
}

interface Visit {
  readonly table: Table;
  readonly roleMet: boolean;
  readonly via?: { readonly step: Relationship; readonly previous: Visit };
}

export function shortestPath(
  { from, targets, needsRole, hasRole }: Search,
  allowed: (step: Relationship) => boolean,
): JoinPath | undefined {
  const [seenBeforeRole, seenAfterRole] = [new Set<Table>(), new Set<Table>()];
  (needsRole ? seenBeforeRole : seenAfterRole).add(from);
  const queue: Visit[] = [{ table: from, roleMet: !needsRole }];
  for (const visit of queue) {
    tick(1 + visit.table.relationships.length);
    if (visit.roleMet && visit.via !== undefined && targets.has(visit.table)) return stepsTo(visit);
    for (const step of visit.table.relationships) {
      const roleMet = visit.roleMet || hasRole(step);
      const seen = roleMet ? seenAfterRole : seenBeforeRole;
      if (seen.has(step.target) || !allowed(step)) continue;
      seen.add(step.target);
      queue.push({ table: step.target, roleMet, via: { step, previous: visit } });
    }
  }
  return undefined;
}

function stepsTo(end: Visit): JoinPath {
  const steps = [];
  for (let { via } = end; via !== undefined; { via } = via.previous) steps.push(via.step);
  return steps.reverse();
}
