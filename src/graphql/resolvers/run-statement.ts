import { setImmediate } from 'node:timers/promises';
import { wholeOf } from '../../model/policies/access';
import type { Compile } from '../../run/compile-for-warehouse';
import { ResultRows } from '../../run/result-rows';
import type { CompiledSql } from '../../sql/compile-result';
import { WarehouseError } from '../../warehouse/warehouse-error';
import type { Context } from '../context';
import { COSTS } from '../limits/meter';
import { SafeError } from '../safe-error';
import type { Scope } from '../types/model-object';
import type { RunError, RunResult } from '../types/statements/run-result';
import { SqlResult } from '../types/statements/sql-result';
import { compileFor } from './sql-resolvers';

/** Checks the caller's grant, compiles, and runs within the limits. No row leaves before the run is audited. */
export async function runStatement(
  scope: Scope,
  context: Context,
  compile: Compile,
): Promise<RunResult> {
  const { running } = context;
  await beginRun(context);
  const { result, warehouse } = await compileFor(scope, context, compile, 'bound');
  const { columns, sql, rollups, warnings, dateRanges, errors } = new SqlResult(result, scope);
  const empty = { columns, sql, rollups, warnings, dateRanges, truncated: false };
  if (!result.ok) return { ...empty, errors };
  if (running === undefined || warehouse === undefined)
    return { ...empty, errors: [notBound(result)] };

  const rows = new ResultRows(warehouse, result, {
    ...running.limits,
    signal: running.leaving?.(),
  });
  const reading = rows.all().catch((error: unknown) => error as Error);
  // The statement leaves first, and the record is written while the warehouse works.
  await setImmediate();
  const markFailed = await running.audit?.(result.sql);
  const outcome = await reading;
  if (Array.isArray(outcome)) {
    const truncated = rows.cutBy !== undefined;
    const totalRow = result.hasTotal && !truncated ? outcome.length - 1 : undefined;
    return { ...empty, rows: outcome, compiled: result.columns, totalRow, truncated, errors: [] };
  }

  await markFailed?.(outcome instanceof WarehouseError ? outcome.code : 'INTERNAL_ERROR');
  if (!(outcome instanceof WarehouseError)) throw outcome;
  running.warn?.(outcome.message);
  // The warehouse's own words may name its hosts and users, or quote a row that a policy withholds.
  const mayTellTooMuch =
    outcome.code === 'WAREHOUSE_UNAVAILABLE' || wholeOf(scope.graph).policies.all.length > 0;
  const isPrivate = running.warn !== undefined && outcome.reason !== undefined && mayTellTooMuch;
  const message = isPrivate
    ? `${outcome.summary}. The server's log has the cause.`
    : outcome.message;
  return { ...empty, errors: [{ code: outcome.code, message }] };
}

/** Whatever reaches a warehouse for a caller pays for a run, needs the grant, and is never cached. */
export async function beginRun(context: Context): Promise<void> {
  const { viewer, running } = context;
  context.forbidCaching();
  context.meter.charge(COSTS.run);
  if (!viewer.grants.includes('run')) {
    await (
      await running?.audit?.()
    )?.('FORBIDDEN');
    throw new SafeError(
      'FORBIDDEN',
      `Running needs the "run" grant. An operator gives it with: measuregraph user grant ${viewer.email} run`,
    );
  }
}

function notBound({ connection }: CompiledSql): RunError {
  const name =
    connection === undefined ? "the model's tables" : `the connection "${connection.name}"`;
  return {
    code: 'WAREHOUSE_NOT_BOUND',
    message: `No warehouse is bound to ${name}. An operator sets MEASUREGRAPH_WAREHOUSE_URL or MEASUREGRAPH_WAREHOUSES.`,
  };
}
