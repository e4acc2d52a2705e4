import type { ComparisonOperator, Expression } from '../../formula/ast';
import { printFormula } from '../../formula/print-formula';
import { tick } from '../../formula/time-limit';
import { mapReferences, referencesOf } from '../../formula/walk';
import type { Measure } from '../../model/graph';
import { groupBy } from '../../model/group-by';
import { METRIC_TIME } from '../request';

/**
 * A warning for each member whose filters no value can pass, such as two ranges on one date.
 *
 * The values that filters name cut a member's values into stretches in which every test comes out
 * the same. So it is enough to try each named value, one from each gap, and NULL.
 */
export function contradictionsIn(
  filters: readonly Expression[],
  measures: readonly Measure[],
): string[] {
  if (filters.length < 2) return [];
  const date = sharedDate(measures);
  const tests = filters.flatMap((filter) => testOf(filter) ?? []);
  const subjectOf = ({ subject }: Test): string =>
    printFormula(
      mapReferences(subject, (named) =>
        named.name === METRIC_TIME && date !== undefined ? { ...named, name: date } : named,
      ),
    );
  return [...groupBy(tests, subjectOf).values()].flatMap((all) => {
    const [first] = all;
    if (first === undefined || all.length < 2 || canPass(all)) return [];
    const [{ role, name } = { name: '' }] = referencesOf(first.subject);
    const member = role === undefined ? name : `${role}.${name}`;
    return `The filters on "${member}" contradict each other, so no row passes them all. Several values of one filter, or an "or", ask for any of them.`;
  });
}

/** The one date that `metric_time` means for all these measures, if there is one. */
function sharedDate(measures: readonly Measure[]): string | undefined {
  const all = new Set(measures);
  for (const { references } of all)
    for (const named of references) if (named.kind === 'measure') all.add(named);
  const dates = new Set(
    [...all].flatMap(({ primaryDate, sourceTables }) =>
      primaryDate ? [primaryDate] : sourceTables.map((table) => table.primaryDate),
    ),
  );
  return dates.size === 1 ? [...dates][0]?.name : undefined;
}

type Value = string | number;

/** A condition that compares one subject with literals, and with nothing else. */
interface Test {
  readonly subject: Expression;
  readonly values: readonly Value[];
  /** Whether the subject passes at a place among the values. Null is SQL's unknown. */
  readonly at: (place: number | null, placeOf: (value: Value) => number) => boolean | null;
}

/** Each place is tried against each value, so the work grows with their square. */
const MOST_VALUES = 300;

function canPass(tests: readonly Test[]): boolean {
  const listed = tests.flatMap((test) => test.values);
  const values = [...new Set(listed)];
  if (values.length > MOST_VALUES || new Set(values.map((value) => typeof value)).size > 1)
    return true;
  const places = new Map(
    values.sort((a, b) => (a < b ? -1 : 1)).map((value, at) => [value, 2 * at + 1]),
  );
  const placeOf = (value: Value): number => places.get(value) ?? 0;
  const candidates = [null, ...Array.from({ length: 2 * values.length + 1 }, (_, place) => place)];
  return candidates.some((place) => {
    tick(listed.length);
    return tests.every((test) => test.at(place, placeOf) === true);
  });
}

function testOf(node: Expression): Test | undefined {
  switch (node.kind) {
    case 'isNull':
      return {
        subject: node.operand,
        values: [],
        at: (place) => (place === null) !== node.negated,
      };
    case 'comparison':
      return comparing(node.left, [node.right], HOLDS[node.operator]);
    case 'in': {
      const test = comparing(node.operand, node.values, HOLDS['=']);
      return test && node.negated ? negation(test) : test;
    }
    case 'not': {
      const test = testOf(node.operand);
      return test && negation(test);
    }
    case 'logical':
      return combining(node.operands.map(testOf), node.operator === 'OR');
    default:
      return undefined;
  }
}

const HOLDS: Record<ComparisonOperator, (gap: number) => boolean> = {
  '=': (gap) => gap === 0,
  '!=': (gap) => gap !== 0,
  '<': (gap) => gap < 0,
  '<=': (gap) => gap <= 0,
  '>': (gap) => gap > 0,
  '>=': (gap) => gap >= 0,
};

function comparing(
  subject: Expression,
  literals: readonly Expression[],
  holds: (gap: number) => boolean,
): Test | undefined {
  const values = literals.flatMap((literal) => valueOf(literal) ?? []);
  if (values.length < literals.length) return undefined;
  return {
    subject,
    values,
    at: (place, placeOf) =>
      place === null ? null : values.some((value) => holds(place - placeOf(value))),
  };
}

function negation(test: Test): Test {
  return {
    ...test,
    at(place, placeOf) {
      const result = test.at(place, placeOf);
      return result === null ? null : !result;
    },
  };
}

/** One operand that gives `decisive` settles it: true for OR, false for AND. */
function combining(given: readonly (Test | undefined)[], decisive: boolean): Test | undefined {
  const tests = given.filter((test) => test !== undefined);
  const [first] = tests;
  const subjects = new Set(tests.map(({ subject }) => printFormula(subject)));
  if (first === undefined || tests.length < given.length || subjects.size > 1) return undefined;
  return {
    subject: first.subject,
    values: tests.flatMap(({ values }) => values),
    at(place, placeOf) {
      const results = tests.map((test) => test.at(place, placeOf));
      return results.includes(decisive) ? decisive : results.includes(null) ? null : !decisive;
    },
  };
}

/** Dates and times are in ISO 8601, which sorts as text once midnight is written as its date. */
function valueOf(node: Expression): Value | undefined {
  if (node.kind === 'text') return node.value.replace(/^(\d{4}-\d\d-\d\d)[T ]00:00:00$/, '$1');
  if (node.kind === 'boolean') return Number(node.value);
  const number = node.kind === 'negation' ? node.operand : node;
  // A double cannot tell longer numbers apart.
  if (number.kind !== 'number' || number.text.length > 15) return undefined;
  return Number(number.text) * (number === node ? 1 : -1);
}
