import type { FormulaProblem } from '../../formula/formula-error';
import { parseFormula } from '../../formula/parse-formula';
import { printReference } from '../../formula/print-formula';
import { didYouMean } from '../../formula/suggest';
import { referencesOf } from '../../formula/walk';
import { checkMeasureFormula } from '../bind/elements/check-formula';
import { mutable } from '../bind/mutable';
import { placeMeasure } from '../bind/elements/place-measure';
import { allGrainNames } from '../grains';
import type { Binding, Element, Measure, VersionGraph } from '../graph';
import { NameIndex } from '../name-index';
import { nameParameters } from '../parameters/name-parameters';
import { publicNames } from '../public-names';

/** A measure of one query. It is in no list of the model, and has no id. */
export function adHocMeasure(name: string, formula?: string): Measure {
  const lists = {
    bindings: [],
    references: [],
    referencedBy: [],
    verificationFilters: [],
    dataMarts: [],
    homeTables: [],
    sourceTables: [],
  };
  return {
    kind: 'measure',
    type: 'calculated',
    id: 0,
    rowNumber: 0,
    name,
    formula,
    definition: { name, formula },
    dataType: 'unknown',
    ...lists,
  };
}

export function isAdHoc({ id }: Element): boolean {
  return id === 0;
}

/** A graph to which the measures of one query are added. The model's own indexes are shared, not copied. */
export class AdHocGraph {
  readonly graph: VersionGraph;
  #own = new NameIndex<Measure>([]);

  constructor(model: VersionGraph) {
    const own = (name: string): Measure | undefined => this.#own.get(name);
    this.graph = {
      ...model,
      measures: new ExtendedIndex(model.measures, own),
      element: (name) => own(name) ?? model.element(name),
    };
  }

  /**
   * Binds a formula, which may name the measures added before it. No formula of the model can come to
   * mean it: where the model has its name, the graph knows it by another.
   */
  add(label: string, formula: string): { measure: Measure; problems: readonly FormulaProblem[] } {
    const { graph } = this;
    let name = label;
    while (graph.element(name) ?? graph.parameters.get(name)) name = `${name} (of the query)`;
    const measure = adHocMeasure(name, formula);
    const problems = bind(measure, formula, graph, this.#own.names());
    this.#own = new NameIndex([...this.#own.all, measure]);
    return { measure, problems };
  }
}

/** Lists the model's measures, and finds those of a query as well. */
class ExtendedIndex extends NameIndex<Measure> {
  constructor(
    private readonly model: NameIndex<Measure>,
    private readonly own: (name: string) => Measure | undefined,
  ) {
    super(model.all);
  }

  override get(name: string): Measure | undefined {
    return this.own(name) ?? this.model.get(name);
  }

  override endingWith(name: string): readonly Measure[] {
    return this.model.endingWith(name);
  }
}

function bind(
  measure: Measure,
  formula: string,
  graph: VersionGraph,
  earlier: readonly string[],
): readonly FormulaProblem[] {
  const parsed = parseFormula(formula);
  if (parsed.problem) return [parsed.problem];
  const expression = nameParameters(parsed.expression, graph.parameters);
  const references = referencesOf(expression);
  const unknown = references.filter(({ name }) => graph.element(name) === undefined);

  if (unknown.length > 0)
    return unknown.slice(0, 5).map(({ name, span }) => ({
      message: `Unknown name ${printReference(name)}.`,
      span,
      suggestion: didYouMean(name, publicNames(graph, earlier), (near) => printReference(near)),
    }));

  const grains = allGrainNames(graph);
  const names = {
    all: { get: (name: string) => graph.element(name) },
    measures: graph.measures,
    grains,
  };
  const { type, problems } = checkMeasureFormula(expression, names);
  const binding: Binding = {
    element: measure,
    value: { kind: 'formula', text: formula, expression },
  };
  Object.assign(mutable(measure), {
    dataType: type,
    bindings: [binding],
    references: [...new Set(references.flatMap(({ name }) => graph.element(name) ?? []))],
  });
  return problems.length > 0 ? problems : placeMeasure(measure, names, graph.factTables.all);
}
