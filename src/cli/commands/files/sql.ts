import type { Command } from 'commander';
import { statementOf } from '../../../library/statement-of';
import type { VersionGraph } from '../../../model/graph';
import { rollupsOf } from '../../../model/rollups';
import type { Compile } from '../../../run/compile-for-warehouse';
import type { CompileResult } from '../../../sql/compile-result';
import { loadCheckedModel } from '../../load-model';
import {
  addStatementOptions,
  compiledOrThrow,
  compilerOf,
  type StatementOptions,
} from '../../options/statement-options';
import { URL_VARIABLE, warehouseUrlOf } from '../../options/warehouse-url-of';
import { printResult, type OutputOptions } from '../../output/print';
import { printWarnings } from '../../output/print-warnings';

export function register(program: Command): void {
  addStatementOptions(program.command('sql'))
    .summary('write the SQL of a data mart, a measure or a query')
    .description(
      'Write SQL from a model in any format. It needs no database, and runs no query. With --dialect, it is written for that engine, whichever the model names.',
    )
    .option('--json', 'print the SQL, its columns and its joins as JSON')
    .addHelpText('after', EXAMPLES)
    .action(writeSql);
}

const EXAMPLES = `
Examples:
  measuregraph sql model.yaml --mart "Revenue by region"
  measuregraph sql model.yaml --mart "Revenue by region" --dialect clickhouse --limit 100
  echo '{"measures": ["Revenue"], "dimensions": ["Region"]}' | measuregraph sql model.yaml --query -
  measuregraph sql cubes/ --query top-customers.json | psql`;

async function writeSql(path: string, options: StatementOptions & OutputOptions): Promise<void> {
  const model = await loadCheckedModel(path, { ...options, quiet: true });
  const { graph } = model;
  const compile = await compilerOf(graph, options);
  const result = compiledOrThrow(
    rollupsOf(graph).length === 0 ? compile({}) : await withRollups(compile, graph, options),
  );
  printWarnings(model, result, options);
  printResult(options, statementOf(result, model.graph), result.plan ?? result.sql);
}

/** Where a warehouse is named, its catalogue says which rollups are built, as it does for `run`. */
async function withRollups(
  compile: Compile,
  graph: VersionGraph,
  { dialect }: StatementOptions,
): Promise<CompileResult> {
  if (!process.env[URL_VARIABLE]?.trim()) return compile({});
  const { compileForWarehouse } = await import('../../../run/compile-for-warehouse.js');
  const { Warehouses } = await import('../../../run/warehouses.js');
  const warehouses = new Warehouses([{ address: warehouseUrlOf({ urlEnv: URL_VARIABLE }) }], {});
  const destination = { graph, find: warehouses.of(graph), dialect };
  return (await compileForWarehouse(compile, destination).finally(() => warehouses.close())).result;
}
