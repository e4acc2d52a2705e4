import { mutable, nodeOf } from '../bind/mutable';
import type { Reporter } from '../bind/reporter';
import type { ModelDefinition } from '../definition';
import { locate, type Diagnostic } from '../diagnostic';
import type { SqlModel, VersionGraph } from '../graph';
import { mentionFirst } from '../kinds';
import { NameIndex } from '../name-index';
import { tracerOf } from './tracer';

export function bindSqlModels(
  { sqlModels = [] }: ModelDefinition,
  report: Reporter,
): NameIndex<SqlModel> {
  const models = new NameIndex<SqlModel>(
    sqlModels.map((definition) => ({
      kind: 'sqlModel',
      ...nodeOf(definition),
      dependsOn: [],
      dependents: [],
    })),
  );
  for (const model of models.all) {
    const { origin, dependsOn = [] } = model.definition;
    for (const name of dependsOn) {
      const other = report.find(models, 'SQL model', name, {
        node: model,
        origin,
        key: 'dependsOn',
      });
      if (other === undefined) continue;
      mutable(model).dependsOn.push(other);
      mutable(other).dependents.push(model);
    }
  }
  return models;
}

export function problemOf(graph: VersionGraph, { definition }: SqlModel): string | undefined {
  return tracerOf(graph).traceOf(definition).problem;
}

/** A warning for each model whose columns cannot be followed, and one that counts them. */
export function sqlModelsAreTraced(graph: VersionGraph): Diagnostic[] {
  const warnings = graph.sqlModels.all.flatMap((model): Diagnostic[] => {
    const problem = problemOf(graph, model);
    if (problem === undefined) return [];
    const location = locate(model.definition.origin);
    return [{ severity: 'warning', message: `${mentionFirst(model)}: ${problem}`, location }];
  });
  if (warnings.length === 0) return [];
  const queries = graph.sqlModels.all.filter(
    ({ definition: { type = 'model', invalidReason } }) =>
      ['model', 'snapshot'].includes(type) || invalidReason !== undefined,
  );
  const count: Diagnostic = {
    severity: 'warning',
    message: `The columns of ${warnings.length} of ${queries.length} SQL models cannot be followed.`,
    suggestion: 'Impact passes through those as "may be affected".',
  };
  return [count, ...warnings];
}
