import type { Binding, Dimension, Field, Measure, Table, VersionGraph } from '../model/graph';
import { isUsable, rolesTowards, tablesAhead } from '../model/joins/find-path';
import { fieldsNamedBy, reach } from '../model/joins/reach';
import { resolveMeasure } from '../model/measures/resolve-measure';
import { hasRoot } from '../plan/measures/read-source';
import { resolveMember, type Viewed } from '../plan/query/resolve-member';
import { viewPaths } from '../plan/query/through-views';
import { attempt } from '../plan/refusal';
import { joinTree, tablesHolding as tablesRead } from '../plan/rows/join-tree';
import { filter, flatMap } from '../slices/loops';
import { sliceable, type Steps } from '../slices/steps';
import { tablesHolding } from './lineage/join-paths';
import { isResolved, sourcesOf } from './measures/measure-sources';

export interface DimensionChoice {
  readonly dimension: Dimension;
  readonly role?: string;
}

/**
 * The dimensions that a query of all these measures can group by, once for each role that leads
 * somewhere else than the plain name does. With no measures, every usable dimension.
 */
export const compatibleDimensions = sliceable(function* (
  graph: VersionGraph,
  measures: readonly Measure[],
): Steps<DimensionChoice[]> {
  const tables = [...new Set(measures.flatMap(({ sourceTables }) => sourceTables))];
  if (!measures.every((measure) => isQueryable(graph, measure)) || !areTogether(tables)) return [];
  const [first] = tables;
  const meets = meetingAtRoot(graph);
  // Most dimensions of a large model lie in tables that no join leads to.
  const near = meets ? undefined : first && tablesAhead(first);
  const isNear = ({ table }: Binding): boolean => table === undefined || (near?.has(table) ?? true);
  const hasRoles = graph.relationships.some(({ role }) => role !== undefined);
  const fits = (choice: DimensionChoice): boolean =>
    tables.every((table) => canRead(table, choice.dimension, choice.role)) ||
    meets?.(measures, [choice]) === true;
  return yield* flatMap(graph.dimensions.all, (dimension) => {
    const { problem, definition, bindings } = dimension;
    if (problem !== undefined || definition.private || !bindings.some(isNear)) return [];
    return [undefined, ...(hasRoles ? otherRoles(dimension, first) : [])]
      .map((role) => ({ dimension, role }))
      .filter(fits);
  });
});

export interface MeasureNeeds {
  /** The other measures of the query. */
  readonly beside?: readonly Measure[];
  /** The query goes by `metric_time`. */
  readonly isDated?: boolean;
}

/** The measures that can be grouped by all these dimensions. */
export const compatibleMeasures = sliceable(function* (
  graph: VersionGraph,
  dimensions: readonly DimensionChoice[],
  { beside = [], isDated = false }: MeasureNeeds = {},
): Steps<Measure[]> {
  if (dimensions.some(({ dimension }) => dimension.definition.private)) return [];
  const tables = new Set(
    yield* filter(graph.factTables.all, (table) =>
      dimensions.every(({ dimension, role }) => canRead(table, dimension, role)),
    ),
  );
  const others = [...new Set(beside.flatMap(({ sourceTables }) => sourceTables))];
  const meets = meetingAtRoot(graph);
  return yield* filter(
    graph.measures.all,
    (measure) =>
      (measure.sourceTables.every((table) => tables.has(table)) ||
        meets?.([...beside, measure], dimensions) === true) &&
      areTogether([...others, ...measure.sourceTables]) &&
      isQueryable(graph, measure) &&
      (!isDated || hasOwnDate(graph, measure)),
  );
});

type Meets = (measures: readonly Measure[], choices: readonly DimensionChoice[]) => boolean;

/**
 * Where joins start from a root, as in Cube, a measure's table need not lead to a dimension's: it is
 * enough that one table leads to both. Undefined for other models.
 */
function meetingAtRoot(graph: VersionGraph): Meets | undefined {
  if (!hasRoot({}, graph)) return undefined;
  const known = new Map<string, boolean>();
  return (measures, choices) => {
    const dimensions = choices.map(({ dimension }) => dimension);
    const isPlain = ({ dimension, role }: DimensionChoice): boolean =>
      role === undefined && dimension.problem === undefined;
    if (!choices.every(isPlain)) return false;
    const viewed: Viewed[] = [];
    for (const { name } of [...measures, ...dimensions])
      attempt(() => resolveMember({ graph, viewed, unrestricted: true }, name));
    const paths = viewPaths(viewed);
    const own = [...new Set(measures.flatMap(({ sourceTables }) => sourceTables))];
    const held = tablesRead(dimensions.map((field) => ({ field })));
    const key = JSON.stringify(
      [own, held, ...paths].map((tables) => tables.map(({ name }) => name)),
    );
    const meets =
      known.get(key) ??
      (held.length > 0 &&
        areTogether([...own, ...held]) &&
        own.every(
          (table) => 'root' in attempt(() => joinTree([table, ...held], paths, () => own)),
        ));
    known.set(key, meets);
    return meets;
  };
}

/** A query cannot say which table it means by a measure that is bound in several. */
function isQueryable(graph: VersionGraph, measure: Measure): boolean {
  return (
    !measure.definition.private &&
    measure.sourceTables.length > 0 &&
    isResolved(resolveMeasure(graph, measure))
  );
}

function hasOwnDate(graph: VersionGraph, measure: Measure): boolean {
  return sourcesOf(resolveMeasure(graph, measure)).every(
    ({ table, date = table?.primaryDate }) => date !== undefined,
  );
}

/** One statement uses one connection, and each table needs a source. */
function areTogether(tables: readonly Table[]): boolean {
  return tables.every(
    ({ connection, physical, definition }) =>
      connection === tables[0]?.connection && (physical ?? definition.sql) !== undefined,
  );
}

/** Whether every join to a field, and to all that its formula names, can be made. */
function canRead(from: Table, field: Field, role?: string): boolean {
  const pending = [{ table: from, field, role }];
  const seen = new Set<string>();
  for (const next of pending) {
    const reached = next.field.problem === undefined && reach(next.table, next.field, next.role);
    if (!reached || !reached.ok || reached.binding.value === undefined) return false;
    if (!reached.path.every((step) => isUsable(step, from))) return false;
    const { table = next.table } = reached.binding;
    for (const named of fieldsNamedBy(reached.binding)) {
      const inner = { table, field: named.field, role: named.role ?? reached.inheritedRole };
      const key = [table.kind, table.id, inner.field.name, inner.role].join();
      if (!seen.has(key)) pending.push(inner);
      seen.add(key);
    }
  }
  return true;
}

function otherRoles(dimension: Dimension, from: Table | undefined): string[] {
  const joined = new Set(
    [...tablesHolding(dimension)].filter(({ incoming }) => incoming.length > 0),
  );
  if (from === undefined || joined.size === 0) return [];
  const plain = reach(from, dimension);
  return rolesTowards(from, joined).filter(
    (role) => !plain.ok || plain.path.every((step) => step.role !== role),
  );
}
