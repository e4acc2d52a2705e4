import { assignIds, hasAllIds } from './assign-ids';
import { bindDataMarts } from './bind/marts/bind-data-marts';
import { bindElements } from './bind/elements/bind-elements';
import { bindGrains, bindSpines } from './bind/bind-grains';
import { bindJoinConditions } from './bind/bind-join-conditions';
import { bindRelationships } from './bind/bind-relationships';
import { bindConnections, bindTables } from './bind/bind-tables';
import { bindVerificationFilters } from './bind/bind-verification-filters';
import { bindPolicies } from './policies/bind-policies';
import { bindViews } from './bind/bind-views';
import { checkElements } from './bind/elements/check-elements';
import { Reporter } from './bind/reporter';
import type { ModelDefinition } from './definition';
import type { Diagnostic } from './diagnostic';
import type { VersionGraph } from './graph';
import { calendarIsValid } from './rules/calendar-is-valid';
import { columnsAreCached } from './rules/columns-are-cached';
import { formerNames } from './rules/former-names';
import { idsAreUnique } from './rules/ids-are-unique';
import { namesAreUnique } from './rules/names-are-unique';
import { noSecrets } from './rules/no-secrets';
import { rollupsAreValid } from './rules/rollups-are-valid';
import { sqlPlaceholders } from './rules/sql-placeholders';
import { checkParameters } from './parameters/check-parameters';
import { bindSqlModels, sqlModelsAreTraced } from './sql-models/bind-sql-models';
import { each } from '../slices/loops';
import { sliceable, type Steps } from '../slices/steps';
import { NameIndex } from './name-index';

export interface BoundModel {
  readonly graph: VersionGraph;
  readonly diagnostics: readonly Diagnostic[];
}

/**
 * Resolves and checks a definition. It always yields a graph, so that a stored version opens
 * whatever a later release thinks of it; an import goes ahead only without errors.
 */
export function bindModel(given: ModelDefinition): BoundModel {
  const definition = hasAllIds(given) ? given : assignIds(given).definition;
  const report = new Reporter();
  const graph = bindGraph(definition, report);
  const rules = [namesAreUnique, idsAreUnique, noSecrets, calendarIsValid];
  const diagnostics = [
    ...rules.flatMap((rule) => rule(definition)),
    ...report.diagnostics,
    ...columnsAreCached(graph),
    ...sqlPlaceholders(graph),
    ...formerNames(graph),
    ...rollupsAreValid(graph),
    ...sqlModelsAreTraced(graph),
  ];
  return { graph, diagnostics };
}

/** The graph alone, of a definition that has all its ids, as a stored one does. */
export const bindGraph = sliceable(function* (
  definition: ModelDefinition,
  report: Reporter = new Reporter(),
): Steps<VersionGraph> {
  const connections = bindConnections(definition);
  const tables = yield* bindTables(definition, connections, report);
  const relationships = yield* bindRelationships(definition, tables, report);
  const elements = yield* bindElements(definition, tables, report);
  const { conventions = {} } = definition.version;
  yield* checkElements(elements, tables, conventions, report);
  checkParameters(elements, report);
  yield* each(relationships, (relationship) => bindJoinConditions(relationship, elements, report));
  const grains = bindGrains(definition, elements, report);
  const verificationFilters = yield* bindVerificationFilters(tables, elements, report);
  const dataMarts = yield* bindDataMarts(definition, {
    connections,
    tables,
    elements,
    grains,
    report,
  });
  const views = yield* bindViews(definition, {
    datasets: new NameIndex(tables.datasets),
    elements,
    report,
  });

  const policies = yield* bindPolicies(
    { definition, connections, datasets: tables.datasets, dataMarts, views },
    elements,
    report,
  );
  // Not `elements`, which the graph would then keep, with the place of every formula.
  const { all } = elements;
  return {
    definition,
    conventions,
    connections,
    ...tables,
    measures: elements.measures,
    dimensions: elements.dimensions,
    facts: elements.facts,
    dataMarts,
    views,
    policies,
    parameters: elements.parameters,
    sqlModels: bindSqlModels(definition, report),
    relationships,
    verificationFilters,
    grains,
    spines: bindSpines(definition, elements, report),
    element: (name) => all.get(name),
  };
});
