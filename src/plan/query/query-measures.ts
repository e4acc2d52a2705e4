import { doubtfulCommas } from '../../formula/decimal-comma';
import type { FormulaProblem } from '../../formula/formula-error';
import type { Measure, VersionGraph } from '../../model/graph';
import { AdHocGraph } from '../../model/measures/ad-hoc-measures';
import { nameKey } from '../../model/name-index';
import { Refusal } from '../refusal';
import type { SemanticQuery } from './parse-query';
import { invalid } from './query-error';
import { requirePublic } from './resolve-member';

const MOST_MEASURES = 100;

/** The graph with the measures that a query defines, and those by the keys of their names. Each may use those before it. */
export function withQueryMeasures(
  model: VersionGraph,
  query: SemanticQuery,
  unrestricted: boolean,
): { graph: VersionGraph; own: Map<string, Measure>; warnings: string[] } {
  const defined = (query.measures ?? []).filter((measure) => typeof measure !== 'string');
  const own = new Map<string, Measure>();
  const warnings: string[] = [];
  if (defined.length === 0) return { graph: model, own, warnings };
  if (defined.length > MOST_MEASURES)
    invalid('INVALID_QUERY', `The query defines more than the limit of ${MOST_MEASURES} measures.`);
  const listed = new Set(
    [...(query.measures ?? []), ...(query.dimensions ?? [])].flatMap((name) =>
      typeof name === 'string' ? [nameKey(name)] : [],
    ),
  );
  const extended = new AdHocGraph(model);
  for (const { name, formula } of defined) {
    if (own.has(nameKey(name)) || listed.has(nameKey(name)))
      invalid('INVALID_QUERY', `The query has two columns named "${name}".`, { element: name });
    const bound = extended.add(name, formula);
    if (bound.problems.length > 0) {
      throw new Refusal(
        bound.problems.slice(0, 20).map((problem) => ({
          code: 'INVALID_QUERY',
          message: located(name, problem),
          element: name,
          details: problem.span && { ...problem.span },
        })),
      );
    }
    if (!unrestricted) for (const element of bound.measure.references) requirePublic(element);
    own.set(nameKey(name), bound.measure);
    const value = bound.measure.bindings[0]?.value;
    const [doubt] = value?.kind === 'formula' ? doubtfulCommas(formula, value.expression) : [];
    if (doubt) warnings.push(located(name, doubt));
  }
  return { graph: extended.graph, own, warnings };
}

function located(name: string, { message, span, suggestion = '' }: FormulaProblem): string {
  return `Measure "${name}"${span ? `, character ${span.start + 1} of its formula` : ''}: ${message} ${suggestion}`.trim();
}
