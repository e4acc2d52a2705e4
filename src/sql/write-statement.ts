import { parseGrain, type ValueType } from '../formula/data-type';
import type { VersionGraph } from '../model/graph';
import { mentionFirst } from '../model/kinds';
import { accessOf, wholeOf } from '../model/policies/access';
import { NOBODY } from '../model/policies/actor';
import { runPasses, type PassContext } from '../plan/passes/run-passes';
import type { Planned } from '../plan/planned';
import { attemptWithin, refuse } from '../plan/refusal';
import type { Column } from '../plan/tree/expressions';
import { printPlan, printRouting } from '../plan/tree/print-plan';
import { firstInputOf, nodesOfPlan } from '../plan/tree/walk-plan';
import { asSeenIn } from './as-seen-in';
import type { CompiledSql, CompileOptions, CompileResult } from './compile-result';
import type { Dialect } from './dialects/dialect';
import { dialects } from './dialects/dialects';
import { lowerPlan } from './lower/lower-plan';
import { StatementBuilder } from './lower/statement-builder';
import { printStatement } from './tree/print-statement';
import { selectsOf } from './tree/statement';
import { isAdHoc } from '../model/measures/ad-hoc-measures';

/**
 * Makes a plan on the graph that the actor has, runs the passes on it and writes it as SQL. The
 * result names the nodes of the graph that was given. Only with `rollups` may it read one.
 */
export function compilePlan(
  given: VersionGraph,
  plan: (graph: VersionGraph) => Planned,
  options: CompileOptions,
  rollups?: PassContext['rollups'],
): CompileResult {
  const { actor = NOBODY, unrestricted = false } = options;
  const access =
    unrestricted || wholeOf(given).policies.all.length === 0 ? undefined : accessOf(given, actor);
  const graph = access?.graph ?? given;
  return attemptWithin(options.maxMs, () => {
    const result = writeStatement(
      wholeOf(given),
      runPasses(plan(graph), { graph, actor, unrestricted, access, rollups }),
      options,
    );
    return graph === given ? result : asSeenIn(given, graph, result);
  });
}

export function writeStatement(
  graph: VersionGraph,
  planned: Planned,
  options: CompileOptions,
): CompiledSql {
  const { root, columns, calendar, routing = [] } = planned;
  const dialect = options.dialect ? dialects[options.dialect] : ownDialect(planned);
  const builder = new StatementBuilder(graph, dialect, calendar);
  const names = new Map<Column, string>();
  for (const { column } of columns) names.set(column, builder.outputName(column.name));
  const body = lowerPlan(root, names, builder);

  const types = new Map<string | undefined, ValueType>();
  for (const select of selectsOf(body))
    for (const { name, expr } of select.columns)
      if (expr.type !== 'unknown' && types.get(name) !== 'datetime') types.set(name, expr.type);
  const [table] = builder.tables;
  return {
    ok: true,
    sql: printStatement({ ctes: builder.finish(), body }, dialect),
    dialect: dialect.name,
    columns: columns.map(({ column, grain, comparison }) => {
      const { role } = column;
      const element = column.element && !isAdHoc(column.element) ? column.element : undefined;
      const name = names.get(column) ?? column.name;
      const granularity = grain === undefined ? undefined : parseGrain(grain);
      return {
        name,
        dataType: types.get(name) ?? element?.dataType ?? column.type,
        element,
        role,
        comparison,
        granularity,
        grain: granularity ? undefined : grain,
      };
    }),
    connection: table?.connection,
    factTables: [...builder.tables].filter((one) => one.kind === 'factTable'),
    joins: [...builder.joins],
    elements: planned.elements ?? [],
    dateRanges: planned.dateRanges ?? [],
    hasTotal: planned.hasTotal ?? false,
    warnings: planned.warnings ?? [],
    rollups: routing.filter(({ reason }) => reason === undefined).map(({ mart }) => mart),
    plan: options.explain ? printPlan(root, [...names.keys()]) + printRouting(routing) : undefined,
  };
}

function ownDialect({ root }: Planned): Dialect {
  let first = root;
  for (let input; (input = firstInputOf(first));) first = input;
  const scan =
    first.kind === 'scan'
      ? first
      : [...nodesOfPlan(root).keys()].find((node) => node.kind === 'scan');
  const { table } = scan ?? refuse('Nothing that is asked for belongs to a table.');
  if (table.connection) return dialects[table.connection.definition.type];
  return refuse(
    `${mentionFirst(table)} has no connection, so its dialect is unknown.`,
    table,
    'Give it one, or name a dialect.',
  );
}
