import { isConstant } from '../../measures/is-constant';
import { TYPE_WORDS } from '../../../formula/check-types';
import { isTemporal, type ValueType } from '../../../formula/data-type';
import { printReference } from '../../../formula/print-formula';
import { cachedColumnType, dataTypeOfColumn } from '../../columns/column-type';
import type { Binding, Element, Measure } from '../../graph';
import type { Conventions } from '../../schema/conventions';
import { DIMENSION_TYPES, FACT_TYPES, MEASURE_TYPES } from '../../vocabulary';
import type { Elements } from './bind-elements';
import type { Tables } from '../bind-tables';
import { bindPrimaryDate, checkMeasureDates } from './check-dates';
import {
  checkCondition,
  checkMeasureFormula,
  checkRowFormula,
  unreachedReferences,
} from './check-formula';
import { dependencyOrder } from './dependency-order';
import { sourceDeriver } from './derive-source';
import { linkReferences } from './link-references';
import { addOnce, mutable } from '../mutable';
import { placeMeasure } from './place-measure';
import { placeOf, type Place, type Reporter } from '../reporter';
import { each } from '../../../slices/loops';
import type { Steps } from '../../../slices/steps';

interface Context {
  readonly elements: Elements;
  readonly report: Reporter;
  /** For an element that is not ready only because another is not: the first of that chain. */
  readonly blockers: Map<Element, Element>;
}

/** Checks every formula and derives each element's type, tables and source, from the leaves up. */
export function* checkElements(
  elements: Elements,
  tables: Tables,
  { windows }: Conventions,
  report: Reporter,
): Steps<void> {
  yield* linkReferences(elements, report);
  const { order, cycles } = yield* dependencyOrder(elements.all.all);
  const context: Context = { elements, report, blockers: new Map() };
  for (const cycle of cycles) reportCycle(cycle, context);

  const deriveSource = sourceDeriver(elements);
  yield* each(order, (element) => {
    classify(element);
    if (element.problem === undefined) checkBindings(element, context);
    if (element.kind === 'measure') {
      const problems = placeMeasure(element, elements, tables.factTables.all);
      for (const problem of problems) report.inFormula(placeOf(element, 'formula'), problem);
      if (element.problem === undefined) checkFilter(element, context);
    }
    noteReadiness(element, context);
    deriveSource(element);
  });

  yield* each(tables.factTables.all, (table) => bindPrimaryDate(table, elements, report));
  yield* each(elements.measures.all, (measure) => {
    checkMeasureDates(measure, windows === 'query_date', report);
    if (measure.homeTables.length === 0 && measure.sourceTables.length > 1) return;
    for (const { table } of measure.bindings)
      if (table?.kind === 'factTable') addOnce(table.measures, measure);
  });
}

function reportCycle(cycle: readonly Element[], { elements, report }: Context): void {
  const names = cycle.map(({ name }) => printReference(name));
  const shown = names.length > 8 ? [...names.slice(0, 4), '…', ...names.slice(-3)] : names;
  const message = `It refers to itself, in a cycle: ${[...shown, ...names.slice(0, 1)].join(' → ')}.`;
  const [first] = cycle;
  if (first && cycle.every(({ definition }) => definition.invalidReason === undefined)) {
    const binding = first.bindings.find(({ value }) => value?.kind === 'formula');
    report.error(
      { node: first, origin: binding && elements.origins.get(binding), key: 'formula' },
      message,
      'Remove one of these references.',
    );
  }
  for (const element of cycle) mutable(element).problem ??= message;
}

function classify(element: Element): void {
  const { bindings, references, formula, definition } = element;
  const declared = <T extends string>(types: readonly T[]): T | undefined =>
    types.find((type) => type === definition.declared?.type);
  const computed = formula !== undefined || bindings.some(({ value }) => value?.kind === 'sql');
  if (element.kind === 'measure') {
    mutable(element).type =
      declared(MEASURE_TYPES) ??
      (references.some(({ kind }) => kind === 'measure') ? 'calculated' : 'base');
  } else if (element.kind === 'dimension') {
    mutable(element).type = declared(DIMENSION_TYPES) ?? (computed ? 'derived' : 'primary');
  } else {
    const isFixedValue =
      references.length === 0 && element.problem === undefined && isConstant(element);
    mutable(element).type =
      declared(FACT_TYPES) ?? (isFixedValue ? 'constant' : computed ? 'derived' : 'primary');
  }
}

function checkBindings(element: Element, context: Context): void {
  for (const binding of element.bindings) {
    const place = { node: element, origin: context.elements.origins.get(binding), key: 'formula' };
    const type = typeOfBinding(binding, place, context);
    const known = element.dataType;
    if (type === 'unknown' || type === known) continue;
    if (known === 'unknown') mutable(element).dataType = type;
    else if (isTemporal(type) && isTemporal(known))
      mutable(element).dataType = element.definition.dataType ?? 'datetime';
    else if (binding.value?.kind === 'formula') {
      context.report.error(
        place,
        `Its type is ${known}, but its formula gives ${TYPE_WORDS[type]}.`,
        `Change the type to ${type}, or the formula.`,
      );
    }
  }
}

function typeOfBinding(
  { element, table, value }: Binding,
  place: Place,
  { elements, report }: Context,
): ValueType {
  if (value?.kind === 'column' && table)
    return dataTypeOfColumn(cachedColumnType(table, value.column) ?? '');
  if (value?.kind === 'choices') return 'text';
  if (value?.kind !== 'formula') return 'unknown';
  const { type, problems } =
    element.kind === 'measure'
      ? checkMeasureFormula(value.expression, elements)
      : checkRowFormula(value.expression, elements);
  const unreached = table ? unreachedReferences(value.expression, table, elements) : [];
  for (const problem of [...problems, ...unreached]) report.inFormula(place, problem);
  return problems.length === 0 ? type : 'unknown';
}

function checkFilter(measure: Measure, { elements, report }: Context): void {
  const { filter, sourceTables } = measure;
  if (filter === undefined) return;
  const unreached = sourceTables.flatMap((table) => unreachedReferences(filter, table, elements));
  for (const problem of [...checkCondition(filter, elements), ...unreached])
    report.inFormula(placeOf(measure, 'filter'), problem);
}

/** An element is not ready when nothing is mapped for it, or when it rests on one that is not ready. */
function noteReadiness(element: Element, { report, blockers }: Context): void {
  const { invalidReason } = element.definition;
  if (invalidReason !== undefined)
    report.warning(placeOf(element), `It is kept, but has no SQL. ${invalidReason}`);
  if (element.problem !== undefined) return;
  if (element.bindings.every(({ value }) => value === undefined)) {
    mutable(element).problem =
      element.bindings.length === 0
        ? 'It is not bound to any table.'
        : 'It has no usable column, formula or sql.';
    return;
  }
  const isSingle = element.bindings.every(({ value }) => value === element.bindings[0]?.value);
  const waiting = isSingle
    ? element.references.find(({ problem }) => problem !== undefined)
    : undefined;
  if (waiting === undefined) return;
  const blocker = blockers.get(waiting) ?? waiting;
  blockers.set(element, blocker);
  const problem = `It rests on ${blocker.kind} "${blocker.name}", which has no SQL. ${blocker.problem ?? ''}`;
  mutable(element).problem = problem;
  if (blocker.bindings.length === 0 || blocker.definition.invalidReason !== undefined) {
    report.warning(placeOf(element, 'formula'), `It is kept, but has no SQL. ${problem}`);
  }
}
