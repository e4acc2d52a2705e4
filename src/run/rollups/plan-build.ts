import { randomBytes } from 'node:crypto';
import { DateTime } from 'luxon';
import { isSubDaily, parseGrain, type Grain } from '../../formula/data-type';
import type { DialectName } from '../../model/engines';
import type { DataMart, VersionGraph } from '../../model/graph';
import { headingOf, parseSchedule, timeColumnOf } from '../../model/rollups';
import { resolveCalendar } from '../../plan/calendar';
import { compileRefresh } from '../../sql/compile-refresh';
import type { CompiledSql } from '../../sql/compile-result';
import { dialects } from '../../sql/dialects/dialects';
import { replaceTable } from '../../sql/dialects/replace-table';
import type { WarehouseTable } from '../../warehouse/warehouse-schema';
import { digestOf, parseRecord, printRecord, type BuildRecord } from './build-record';
import { definitionOf, lackingColumn, placeOfRollup } from './rollup-table';

/** What the warehouse has of a rollup, and what the operator asks. */
export interface BuildSituation {
  readonly dialect: DialectName;
  readonly table: WarehouseTable | undefined;
  readonly lacksSchema: boolean;
  readonly now: Date;
  /** Builds it whole, due or not. */
  readonly force: boolean;
}

export type BuildPlan =
  | { readonly action: 'wait'; readonly dueAt: Date | undefined }
  | { readonly action: 'build'; readonly statements: readonly string[] }
  /** Only the rows from `since` on are computed anew. */
  | { readonly action: 'update'; readonly since: string; readonly statements: readonly string[] };

/** Decides what a rollup needs, and writes the statements. It throws where the rollup cannot be built. */
export function planBuild(
  graph: VersionGraph,
  mart: DataMart,
  situation: BuildSituation,
): BuildPlan {
  const { dialect, table, now, force } = situation;
  const definition = definitionOf(graph, mart, dialect);
  if (!definition.ok) throw new Error(definition.errors.map(({ message }) => message).join(' '));
  const indexes = indexesOf(mart, definition);
  const wanted = {
    definition: digestOf(definition.sql),
    layout: digestOf(JSON.stringify(indexes)),
    builtAt: now,
  };

  const record = parseRecord(table?.description);
  if (table && record === undefined) requireSameColumns(table, definition);
  const current = !force && record?.definition === wanted.definition ? record : undefined;
  if (current?.layout === wanted.layout) {
    const dueAt = dueAfter(current, mart, graph);
    if (dueAt === undefined || dueAt > now) return { action: 'wait', dueAt };
  }

  const since = current && windowStart(current, mart, graph);
  const refresh = since === undefined ? undefined : compileRefresh(graph, mart, since, dialect);
  const { database, schema, name } = placeOfRollup(mart, dialect);
  const { quoteName } = dialects[dialect];
  const statements = replaceTable(
    {
      path: [database, schema, name].flatMap((part) => (part === undefined ? [] : quoteName(part))),
      name,
      draftName: `measuregraph_${randomBytes(6).toString('hex')}`,
      ...(refresh ?? { select: definition.sql }),
      indexes: indexes.map((columns) => columns.map(quoteName)),
      comment: printRecord(wanted),
      createsSchema: situation.lacksSchema,
    },
    dialects[dialect],
  );
  return since && refresh
    ? { action: 'update', since, statements }
    : { action: 'build', statements };
}

/** A slip in a view's name must not cost somebody's table. */
function requireSameColumns(table: WarehouseTable, definition: CompiledSql): void {
  if (
    table.columns.length === definition.columns.length &&
    lackingColumn(definition, table) === undefined
  )
    return;
  throw new Error(
    `The table ${table.schema}.${table.name} was not built by measuregraph and has other columns, so it is left alone. Drop it, or give the view another name.`,
  );
}

/** The columns of each index, as the statement names them. */
function indexesOf(mart: DataMart, { columns }: CompiledSql): string[][] {
  const fields = [...mart.dimensions, ...mart.facts].filter(({ include }) => include);
  const headings = [...fields, ...mart.measures].map(({ label }) => label);
  const offset = Math.max(0, columns.length - headings.length);
  const nameOf = (written: string): string =>
    columns[offset + headings.indexOf(headingOf(mart, written) ?? '')]?.name ?? written;
  return (mart.definition.build?.indexes ?? []).map((index) => index.columns.map(nameOf));
}

/** Without a schedule it is always due. Undefined for a schedule that never comes round again. */
export function dueAfter(
  { builtAt }: BuildRecord,
  mart: DataMart,
  graph: VersionGraph,
): Date | undefined {
  const { every, timezone = graph.definition.version.calendar?.timezone } =
    mart.definition.build ?? {};
  return every === undefined ? new Date(0) : parseSchedule(every, timezone)?.(builtAt);
}

/**
 * The start of the first period that may have changed, on the calendar's clock. The window counts
 * back from the last build, and not from now, so that a missed build leaves no gap.
 */
function windowStart(
  { builtAt }: BuildRecord,
  mart: DataMart,
  graph: VersionGraph,
): string | undefined {
  const { updateWindow, partition } = mart.definition.build ?? {};
  const column = timeColumnOf(mart);
  const grain = parseGrain(column?.granularity ?? column?.element.definition.granularity ?? '');
  if (updateWindow === undefined || grain === undefined) return undefined;
  const { timezone, weekStart } = resolveCalendar(graph.definition.version.calendar);
  const startOf = (unit: Grain, time: DateTime): DateTime =>
    unit === 'week'
      ? time.startOf('day').minus({ days: (time.weekday - weekStart + 7) % 7 })
      : time.startOf(unit);
  const changed = DateTime.fromJSDate(builtAt, { zone: timezone })
    .minus({ [updateWindow.unit]: updateWindow.count })
    .setZone('UTC', { keepLocalTime: true });
  const start = startOf(grain, startOf(partition ?? grain, changed));
  if (!(start.year >= 1)) return undefined;
  return start.toFormat(isSubDaily(grain) ? 'yyyy-MM-dd HH:mm:ss' : 'yyyy-MM-dd');
}
