import type { VersionGraph } from '../../model/graph';
import type { Actor } from '../../model/policies/actor';
import { namesActor, withActorValues } from '../policies/actor-values';
import type { Plan, Scan, ScanPart } from '../tree/nodes';
import { expressionsOf, mapExpressions, rewritePlan } from '../tree/walk-plan';
import { dialectOf } from '../../model/engines';
import { sqlNamesActor, withActorSql } from '../policies/actor-sql';

/** Puts the actor's attributes, as literals, in the place of each `USER('name')`. */
export function fillAttributes(
  plan: Plan,
  whole: VersionGraph,
  actor: Actor,
  unrestricted: boolean,
): Plan {
  const timezone = whole.definition.version.calendar?.timezone ?? 'UTC';
  return rewritePlan(plan, (node) =>
    mapExpressions(
      node.kind === 'scan' ? inOwnSql(node, actor, unrestricted) : node,
      (expression) => withActorValues(expression, actor, timezone),
    ),
  );
}

/** The SQL is then another than a rollup was built from, so none answers for it. */
function inOwnSql(scan: Scan, actor: Actor, unrestricted: boolean): Scan {
  const { table } = scan;
  const fill = (parts: readonly ScanPart[]): readonly ScanPart[] =>
    withActorSql(parts, dialectOf(table), actor, unrestricted);
  const { sql = '' } = table.definition;
  return {
    ...scan,
    sql: sqlNamesActor(sql) ? fill([{ kind: 'text', text: sql }]) : undefined,
    columns: scan.columns.map(({ column, source }) => ({
      column,
      source: source.kind === 'sql' ? { ...source, parts: fill(source.parts) } : source,
    })),
  };
}

export function namesAttributes(node: Plan): boolean {
  if (node.kind !== 'scan') return expressionsOf(node).some(namesActor);
  const { sql } = node.table.definition;
  return (
    (sql !== undefined && sqlNamesActor(sql)) ||
    node.columns.some(
      ({ source }) =>
        source.kind === 'sql' &&
        source.parts.some((part) => part.kind === 'text' && sqlNamesActor(part.text)),
    )
  );
}
