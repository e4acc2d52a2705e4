import { DEFAULT_DIALECT } from '../model/engines';
import type { Parameter, VersionGraph } from '../model/graph';
import type { ParameterType } from '../model/schema/parameter';
import { neededParameters } from '../plan/query/needed-parameters';
import { attempt, type SqlError } from '../plan/refusal';
import { compileQuery } from './compile-query';
import type { CompileOptions } from './compile-result';

/** Why a query will have no SQL even once its required parameters are given. Empty if it will have. */
export function checkQuery(
  graph: VersionGraph,
  input: object,
  options: Pick<CompileOptions, 'actor' | 'dialect' | 'maxMs'>,
): readonly SqlError[] {
  const needed =
    graph.parameters.all.length > 0 ? attempt(() => neededParameters(graph, input)) : [];
  const required = 'errors' in needed ? [] : needed.filter(({ definition }) => !definition.default);
  const parameters = Object.fromEntries(required.map((one) => [one.name, sampleOf(one)]));
  // A model with no connection has its dialect named later, as a parameter is given later.
  const dialect =
    options.dialect ?? (graph.connections.all.length === 0 ? DEFAULT_DIALECT : undefined);
  const result = compileQuery(graph, input, { ...options, dialect, parameters });
  return result.ok ? [] : result.errors;
}

function sampleOf({ definition: { options, type } }: Parameter): string {
  return options?.[0] ?? SAMPLES[type];
}

/** A parameter that chooses a measure always has options. */
const SAMPLES: Record<ParameterType, string> = {
  numeric: '1',
  text: '',
  boolean: 'true',
  date: '2000-01-01',
  datetime: '2000-01-01',
  date_range: 'today',
  grain: 'month',
  measure: '',
};
