import type { DataMart, VersionGraph } from '../../model/graph';
import { wholeOf } from '../../model/policies/access';
import type { Warehouse } from '../../warehouse/warehouse';
import { WarehouseError } from '../../warehouse/warehouse-error';
import { parseRecord } from './build-record';
import { dueAfter } from './plan-build';
import { findRollupTables, LOOK_UP_MS, stateOf } from './rollup-table';

export type BuildState =
  'fresh' | 'due' | 'unscheduled' | 'external' | 'outdated' | 'missing' | 'unbound' | 'unreachable';

export interface BuildStatus {
  readonly state: BuildState;
  readonly builtAt?: Date;
  readonly dueAt?: Date;
}

/** Asks the warehouse whether a rollup's table is built, and whether its schedule has come round since. */
export async function readBuildStatus(
  given: VersionGraph,
  shown: DataMart,
  warehouse: Warehouse | undefined,
  now = new Date(),
): Promise<BuildStatus> {
  if (warehouse === undefined) return { state: 'unbound' };
  const graph = wholeOf(given);
  const mart = graph.dataMarts.byId(shown.id) ?? shown;
  const tables = await findRollupTables(warehouse, [mart], AbortSignal.timeout(LOOK_UP_MS)).catch(
    (error: unknown) => {
      if (error instanceof WarehouseError) return undefined;
      throw error;
    },
  );
  if (tables === undefined) return { state: 'unreachable' };
  const table = tables.get(mart);
  const record = parseRecord(table?.description);
  const { build } = mart.definition;
  if (table === undefined || (build && record === undefined)) return { state: 'missing' };
  const builtAt = record?.builtAt;
  if (stateOf(graph, mart, warehouse.address.engine, table).problem !== undefined)
    return { state: 'outdated', builtAt };
  if (record === undefined) return { state: 'external' };
  if (build?.every === undefined) return { state: 'unscheduled', builtAt };
  const dueAt = dueAfter(record, mart, graph);
  return { state: dueAt && dueAt <= now ? 'due' : 'fresh', builtAt, dueAt };
}
