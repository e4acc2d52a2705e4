import type { Expression, Reference } from '../../../formula/ast';
import type { FormulaProblem } from '../../../formula/formula-error';
import { printReference } from '../../../formula/print-formula';
import { referencesOf } from '../../../formula/walk';
import type { Dimension, Element, Measure } from '../../graph';
import { parseAt, type Elements } from './bind-elements';
import { addTo, mutable } from '../mutable';
import { placeOf, type Place, type Reporter } from '../reporter';
import { nameParameters } from '../../parameters/name-parameters';
import { each } from '../../../slices/loops';
import type { Steps } from '../../../slices/steps';

/** Resolves the names in each element's formulas and settings, and links both directions. */
export function linkReferences(elements: Elements, report: Reporter): Steps<void> {
  return each(elements.all.all, (element) => {
    const named = new Set<Element>();
    const link = (expression: Expression, place: Place): void => {
      for (const reference of referencesOf(expression)) {
        const target = elements.all.get(reference.name);
        if (target) named.add(target);
        else if (element.problem === undefined)
          report.inFormula(place, unknownName(reference, elements, report));
      }
    };
    for (const binding of element.bindings) {
      if (binding.value?.kind !== 'formula') continue;
      link(binding.value.expression, {
        node: element,
        origin: elements.origins.get(binding),
        key: 'formula',
      });
    }
    if (element.kind === 'measure' && element.problem === undefined) {
      for (const dimension of bindSettings(element, elements, report)) named.add(dimension);
      for (const other of bindAttribution(element, elements, report)) named.add(other);
      if (element.filter) link(element.filter, placeOf(element, 'filter'));
    }
    mutable(element).references = [...named];
    for (const target of named) addTo(target, 'referencedBy', element);
  });
}

export function unknownName(
  { name, span }: Reference,
  elements: Elements,
  report: Reporter,
): FormulaProblem {
  return {
    message: `Unknown name ${printReference(name)}.`,
    missingName: name,
    span,
    suggestion:
      report.suggest(name, elements.all, (near) => printReference(near)) ??
      'Define it, or correct the name.',
  };
}

/** Returns the elements that it names. */
function bindAttribution(
  measure: Measure,
  { measures, dimensions }: Elements,
  report: Reporter,
): Element[] {
  const { attribution } = measure.definition;
  if (attribution === undefined) return [];
  const place = placeOf(measure, 'attribution');
  const to = report.find(measures, 'measure', attribution.to, place);
  const match = attribution.match.flatMap(({ dimension, base }) => {
    const own = report.find(dimensions, 'dimension', dimension, place);
    const other = base === undefined ? own : report.find(dimensions, 'dimension', base, place);
    return own && other ? { own, other } : [];
  });
  if (attribution.match.length === 0)
    report.error(
      place,
      'Its attribution matches no dimensions.',
      'Name the one that both events share, such as a user.',
    );
  if (to === undefined) return [];
  mutable(measure).attribution = { to, match };
  return [to, ...match.flatMap(({ own, other }) => [own, other])];
}

/** Binds a measure's filter and dates, and returns the dimensions that its settings name. */
function bindSettings(
  measure: Measure,
  { dimensions, parameters }: Elements,
  report: Reporter,
): Dimension[] {
  const { filter, primaryDate, semiAdditive } = measure.definition;
  if ((filter ?? primaryDate ?? semiAdditive) === undefined) return [];
  const find = (name: string | undefined, key: string): Dimension | undefined =>
    name === undefined
      ? undefined
      : report.find(dimensions, 'dimension', name, placeOf(measure, key));

  const condition =
    filter === undefined ? undefined : parseAt(filter, placeOf(measure, 'filter'), report);
  mutable(measure).filter = condition && nameParameters(condition, parameters);
  if (primaryDate !== undefined) mutable(measure).primaryDate = find(primaryDate, 'primaryDate');
  if (semiAdditive !== undefined) {
    mutable(measure).semiAdditive = {
      pick: semiAdditive.pick,
      date: find(semiAdditive.date, 'semiAdditive'),
      per: (semiAdditive.per ?? []).flatMap((name) => find(name, 'semiAdditive') ?? []),
    };
  }
  return [
    measure.primaryDate,
    measure.semiAdditive?.date,
    ...(measure.semiAdditive?.per ?? []),
  ].filter((named) => named !== undefined);
}
