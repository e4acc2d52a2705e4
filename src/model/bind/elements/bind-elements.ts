import type { Expression } from '../../../formula/ast';
import { GRAINS } from '../../../formula/data-type';
import { doubtfulCommas } from '../../../formula/decimal-comma';
import { FISCAL_GRAINS, type ElementKind } from '../../vocabulary';
import { parseFormula } from '../../../formula/parse-formula';
import type { BindingDefinition, ElementDefinition, ModelDefinition } from '../../definition';
import type { Origin } from '../../diagnostic';
import { dialectOf } from '../../engines';
import type {
  Binding,
  BoundValue,
  Dimension,
  Element,
  Fact,
  Measure,
  Parameter,
  Table,
} from '../../graph';
import { KINDS, mention } from '../../kinds';
import { NameIndex } from '../../name-index';
import { embeddingProblem, scanSql } from '../../../sqltext/scan-sql';
import { tablesOfKind, type Tables } from '../bind-tables';
import { addOnce, addTo, mutable, nodeOf } from '../mutable';
import { placeOf, type Place, type Reporter } from '../reporter';
import { nameParameters } from '../../parameters/name-parameters';
import { each, map } from '../../../slices/loops';
import type { Steps } from '../../../slices/steps';
import { statedElement } from './stated-element';
import { bindingsIn } from '../../joins/bindings-in';

export interface Elements {
  readonly all: NameIndex<Element>;
  readonly measures: NameIndex<Measure>;
  readonly dimensions: NameIndex<Dimension>;
  readonly facts: NameIndex<Fact>;
  readonly parameters: NameIndex<Parameter>;
  /** The name of every grain that a formula can use. */
  readonly grains: readonly string[];
  /** Where each binding's formula was written. */
  readonly origins: Map<Binding, Origin>;
}

/** Creates the elements, puts them in their tables and parses their formulas. */
export function* bindElements(
  model: ModelDefinition,
  tables: Tables,
  report: Reporter,
): Steps<Elements> {
  const stated = <Kind extends ElementKind>(
    kind: Kind,
  ): Steps<Extract<Element, { kind: Kind }>[]> =>
    map<ElementDefinition, Extract<Element, { kind: Kind }>>(
      model[`${kind}s`],
      (definition, index) => statedElement(kind, definition, index),
    );
  const measures = yield* stated('measure');
  const dimensions = yield* stated('dimension');
  const facts = yield* stated('fact');
  const all = yield* NameIndex.of<Element>([...dimensions, ...facts, ...measures]);
  const elements: Elements = {
    all,
    measures: yield* NameIndex.of(measures),
    dimensions: new NameIndex(dimensions),
    facts: new NameIndex(facts),
    parameters: new NameIndex(
      (model.parameters ?? []).map((definition): Parameter => ({
        kind: 'parameter',
        ...nodeOf(definition),
      })),
    ),
    grains: [
      ...GRAINS,
      ...FISCAL_GRAINS,
      ...[model.version.calendar, ...model.dimensions].flatMap(
        (owner) => owner?.grains?.map(({ name }) => name) ?? [],
      ),
    ],
    origins: new Map(),
  };
  yield* each(elements.all.all, (element) => {
    bindElement(element, tables, elements.origins, report);
    for (const binding of elements.parameters.all.length === 0 ? [] : element.bindings) {
      const { value } = binding;
      if (value?.kind === 'formula')
        mutable(binding).value = {
          ...value,
          expression: nameParameters(value.expression, elements.parameters),
        };
    }
  });
  for (const group of tables.dimensionGroups.all) {
    const level = (dimension: Dimension): number =>
      bindingsIn(dimension, group)[0]?.level ?? Number.MAX_SAFE_INTEGER;
    mutable(group).dimensions.sort((a, b) => level(a) - level(b));
  }
  return elements;
}

/** Parses a formula, reporting a syntax error at its place. */
export function parseAt(text: string, place: Place, report: Reporter): Expression | undefined {
  const { expression, problem } = parseFormula(text);
  for (const doubt of expression ? doubtfulCommas(text, expression) : [])
    report.inFormula(place, doubt, 'warning');
  if (problem) report.inFormula(place, problem);
  return expression;
}

function bindElement(
  element: Element,
  tables: Tables,
  origins: Elements['origins'],
  report: Reporter,
): void {
  const { bindings = [], formula, origin } = element.definition;
  const add = (binding: Binding, at: Origin | undefined): void => {
    addTo(element, 'bindings', binding);
    if (at !== undefined) origins.set(binding, at);
  };
  const shared =
    formula === undefined
      ? undefined
      : formulaValue(element, formula, placeOf(element, 'formula'), report);
  const choices = element.kind === 'dimension' ? element.definition.choices : undefined;
  if (choices && choices.length > 0) {
    if (bindings.length > 0 || formula !== undefined)
      report.error(
        placeOf(element, 'choices'),
        'It has choices, so it takes no formula and belongs to no table.',
        'Keep one or the other.',
      );
    add({ element, value: { kind: 'choices', choices } }, origin);
    return;
  }
  if (bindings.length === 0 && formula !== undefined) add({ element, value: shared }, origin);

  const seen: Table[] = [];
  for (const definition of bindings) {
    const place = { node: element, origin: definition.origin ?? origin };
    const { tableKind } = definition;
    const table = report.find(
      tablesOfKind(tables, tableKind),
      KINDS[tableKind].word,
      definition.table,
      place,
    );
    if (table === undefined) continue;
    if (seen.includes(table)) {
      report.error(
        place,
        `It is defined twice in ${mention(table)}.`,
        'Rename or remove one of the two.',
      );
    } else if (table.kind === 'dimensionGroup' && element.kind !== 'dimension') {
      report.error(
        place,
        'Only dimensions belong in a dimension group.',
        'Move it to a fact table.',
      );
    } else {
      const hasOwn = (definition.column ?? definition.formula ?? definition.sql) !== undefined;
      const value = hasOwn ? ownValue(element, definition, table, place, report) : shared;
      add({ element, table, level: definition.level, value }, hasOwn ? place.origin : origin);
      if (element.kind === 'dimension') addOnce(table.dimensions, element);
      if (element.kind === 'fact') addOnce(table.facts, element);
    }
    seen.push(table);
  }
}

function ownValue(
  element: Element,
  definition: BindingDefinition,
  table: Table,
  place: Omit<Place, 'key'>,
  report: Reporter,
): BoundValue | undefined {
  const { column, formula, sql } = definition;
  if ([column, formula, sql].filter((text) => text !== undefined).length > 1) {
    report.error(place, 'It gives more than one of column, formula and sql.', 'Keep one of them.');
  }
  if (formula !== undefined)
    return formulaValue(element, formula, { key: 'formula', ...place }, report);
  if (sql !== undefined) {
    const dialect = dialectOf(table);
    const problem = embeddingProblem(sql, dialect);
    if (problem === undefined)
      return { kind: 'sql', text: sql, parts: scanSql(sql, dialect, table.physical?.name) };
    if (element.problem === undefined)
      report.error(
        { ...place, key: 'sql' },
        `Its sql cannot be used: ${problem}.`,
        'Give a single expression.',
      );
    return undefined;
  }
  if (element.kind === 'measure' && element.problem === undefined) {
    report.error(
      { ...place, key: 'column' },
      'A measure aggregates, so it cannot be a bare column.',
      'Make the column a fact, and give the measure a formula such as SUM([Fact]).',
    );
  }
  return column === undefined ? undefined : { kind: 'column', column };
}

/** The formula of an element marked invalid is still read where it can be, for its lineage. */
function formulaValue(
  element: Element,
  text: string,
  place: Place,
  report: Reporter,
): BoundValue | undefined {
  const expression =
    element.problem === undefined ? parseAt(text, place, report) : parseFormula(text).expression;
  return expression && { kind: 'formula', text, expression };
}
