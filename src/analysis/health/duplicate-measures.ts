import { dependencyOrder } from '../../model/bind/elements/dependency-order';
import type { Binding, Element, Measure, VersionGraph } from '../../model/graph';
import { nameKey } from '../../model/name-index';
import { canonicalFormula, canonicalSql } from '../canonical';
import { measureSignature, type Spelling } from '../measures/measure-signature';
import { each, group } from '../../slices/loops';
import type { Steps } from '../../slices/steps';

/**
 * The sets of measures that compute the same thing, whatever their layout, the order of a sum's or a
 * product's terms, and the names under which they reach their columns.
 */
export function* duplicateMeasures(graph: VersionGraph): Steps<Measure[][]> {
  const numbers = new Map<string, string>();
  // Each element's meaning is a number, so that a chain of formulas is never written out in full.
  const meanings = new Map<object | undefined, string>();
  const spell: Spelling = {
    part: (part) => meanings.get(part) ?? `${part.kind} ${part.id}`,
    formula: (expression) =>
      canonicalFormula(expression, ({ name, role }) => ({
        kind: 'reference',
        name: meanings.get(graph.element(name)) ?? `?${name}`,
        role: role && nameKey(role),
      })),
    sql: canonicalSql,
  };
  const bound = ({ table, value }: Binding): string => {
    const text =
      value?.kind === 'formula'
        ? spell.formula(value.expression)
        : value?.kind === 'sql'
          ? canonicalSql(value.text, table)
          : value?.kind === 'choices'
            ? value.choices
            : value?.column;
    return JSON.stringify([table?.kind, table?.id, value?.kind, text]);
  };
  const signatureOf = (element: Element): string | undefined =>
    element.kind === 'measure'
      ? measureSignature(graph, element, spell)
      : element.bindings.map(bound).sort().join();

  const { measures } = graph;
  const { order } = yield* dependencyOrder(measures.all);
  yield* each(order, (element) => {
    const text = element.problem === undefined ? signatureOf(element) : undefined;
    if (text === undefined) return;
    numbers.set(text, numbers.get(text) ?? String(numbers.size));
    meanings.set(element, numbers.get(text) ?? '');
  });
  const groups = yield* group(measures.all, (measure) => meanings.get(measure));
  return [...groups.values()].filter((same) => same.length > 1);
}
