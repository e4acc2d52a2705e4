import { printReference } from '../../../formula/print-formula';
import { allOf } from '../../../sqltext/snippet';
import { stringLiteral } from '../../../sqltext/quoting';
import { sql, type Element, type Snippet } from '../../builder/references';
import { unsupported } from '../../builder/unsupported';
import type { Entry } from '../../documents/entry';
import type { MemberSource } from '../cube';
import { cubeFilter } from '../cube-filter';
import { formulaPart, measurePart, setFormula } from './parts';
import { readWindow, shiftLength } from './read-window';
import { withoutBraces } from '../without-braces';

const AGGREGATES = new Map([
  ['sum', 'SUM'],
  ['avg', 'AVG'],
  ['min', 'MIN'],
  ['max', 'MAX'],
  ['count', 'COUNT'],
  ['countdistinct', 'COUNTDISTINCT'],
  ['countdistinctapprox', 'COUNTDISTINCT'],
]);

/** More rows than any rank has, so that several ranks can be written as the digits of one number. */
const RANK_BASE = 10_000_000;

/**
 * A multi-stage measure works on the results of other measures. Its filter, grain and shift change
 * what those are computed for, and each becomes a calculation around its SQL.
 */
export function defineStages(member: Element, type: string, source: MemberSource): void {
  const { entry, dataset } = source;
  const grain = entry.child('grain');
  const listed = (...lists: (readonly [Entry, string])[]): string[] | undefined =>
    lists.some(([owner, key]) => owner.has(key))
      ? lists.flatMap(([owner, key]) => owner.texts(key)).map((path) => source.grouping(path))
      : undefined;
  const without = listed([entry, 'reduce_by'], [grain, 'exclude']) ?? [];
  const only = listed([entry, 'group_by'], [grain, 'keep_only']);
  const finer = listed([entry, 'add_group_by'], [grain, 'include']) ?? [];
  const aggregate = AGGREGATES.get(type);
  const window = readWindow(entry, type);

  let formula: string;
  if (type === 'rank') formula = rank(member, { without, only, finer }, source);
  else if (aggregate === undefined)
    formula = calculated(member, finer, without.length > 0 || only !== undefined, source);
  else {
    const choice = entry.child('case').text('switch');
    if (choice !== undefined) finer.push(source.grouping(choice));
    formula = shifted(valueOf(member, source), source);
    // Over one value, every aggregate but a count is that value.
    if (finer.length > 0 || window || aggregate.startsWith('COUNT'))
      formula = `${aggregate}(${call('INCLUDE', formula, finer)})`;
    if (without.length > 0) formula = call('EXCLUDE', formula, without);
    if (only) formula = call('TOTAL', formula, only);
  }
  formula = refiltered(formula, source);
  setFormula(member, window ? window.around(formula) : formula, dataset);
}

/** A multi-stage dimension takes each measure in its SQL for the row's group and its `add_group_by`. */
export function withGroupMeasures(member: Element, value: Snippet, source: MemberSource): Snippet {
  const finer = source.entry.texts('add_group_by').map((path) => source.grouping(path));
  return withMeasuresAs(member, value, source, (measure) =>
    call('PERGROUP', refiltered(measure, source), finer),
  );
}

/** Row SQL in which each measure is replaced by a dimension with the given formula. */
export function withMeasuresAs(
  member: Element,
  value: Snippet,
  { builder }: MemberSource,
  formulaOf: (measure: string) => string,
): Snippet {
  return value.map((piece) => {
    if (typeof piece === 'string' || !('element' in piece) || !builder.elements.isMeasure(piece))
      return piece;
    const { name } = piece.element;
    const formula = formulaOf(printReference(name));
    return { element: formulaPart('dimension', `${member.name} (${name})`, formula, builder) };
  });
}

export function call(name: string, measure: string, rest: readonly string[]): string {
  return `${name}(${[measure, ...rest].join(', ')})`;
}

/** `case` with a `switch`, for a measure or a dimension. */
export function switched(choice: Entry, { read, builder }: MemberSource): Snippet {
  const subject = read(`{${withoutBraces(choice.required('switch') ?? '')}}`);
  const result = (branch: Entry): Snippet => read(branch.required('sql') ?? 'NULL');
  const branches = choice.entries('when').flatMap((branch) => {
    const value = stringLiteral(branch.required('value') ?? '', builder.dialect);
    return sql` WHEN ${subject} = ${value} THEN ${result(branch)}`;
  });
  if (branches.length === 0) unsupported('Its case has no "when".');
  return sql`CASE${branches}${choice.has('else') ? sql` ELSE ${result(choice.child('else'))}` : ''} END`;
}

function calculated(
  member: Element,
  finer: readonly string[],
  isCoarser: boolean,
  source: MemberSource,
): string {
  const { entry } = source;
  const formula = shifted(valueOf(member, source), source);
  if (isCoarser)
    entry.warn(
      `As in Cube, the coarser grain of "${member.name}" has no effect, since its type does not aggregate.`,
      'Give it a type such as sum.',
    );
  if (finer.length === 0) return formula;
  const isNumber = member.dataType === 'numeric';
  entry.warn(
    `"${member.name}" has a finer grain and no aggregate. Where Cube gives several rows for a group, it gives ${isNumber ? 'their sum' : 'the greatest'}.`,
    'Give it a type such as sum or avg.',
  );
  return `${isNumber ? 'SUM' : 'MAX'}(${call('INCLUDE', formula, finer)})`;
}

function rank(
  member: Element,
  { without, only, finer }: { without: string[]; only?: string[]; finer: string[] },
  source: MemberSource,
): string {
  if (finer.length > 0) unsupported('It ranks at a finer grain than the query has.');
  const keys = source.entry.entries('order_by').map((key) => {
    const value = withGroupValues(source.read(key.required('sql') ?? 'NULL'), source);
    const order = key.word('dir') === 'desc' ? 'DESCENDING' : 'ASCENDING';
    return `${order}(${shifted(measurePart(member, value, source.dataset, source.builder), source)})`;
  });
  const ranked = (key: string): string =>
    only
      ? call(
          'RANK',
          key,
          only.filter((dimension) => !without.includes(dimension)),
        )
      : call('RANKACROSS', key, without);
  const [first = unsupported('It is a rank with no order_by.'), ...ties] = keys;
  return ties.reduce(
    (place, key) => ranked(`ASCENDING(${place} * ${RANK_BASE} + ${ranked(key)})`),
    ranked(first),
  );
}

function valueOf(member: Element, source: MemberSource): string {
  const { entry, read, dataset, builder } = source;
  const value = entry.has('case')
    ? switched(entry.child('case'), source)
    : read(entry.required('sql') ?? 'NULL');
  const conditions = entry
    .entries('filters')
    .map((filter) => read(filter.required('sql') ?? 'TRUE'));
  const whole =
    conditions.length === 0 ? value : sql`CASE WHEN ${allOf(conditions)} THEN ${value} END`;
  return measurePart(member, withGroupValues(whole, source), dataset, builder);
}

/** Among measures, a dimension is the value that the group has. */
function withGroupValues(value: Snippet, { builder }: MemberSource): Snippet {
  return value.map((piece) => {
    if (typeof piece === 'string' || builder.elements.isMeasure(piece)) return piece;
    if ('column' in piece)
      unsupported(`It is multi-stage, so it works on measures, and "${piece.column}" is a column.`);
    const { name } = piece.element;
    return {
      element: formulaPart('measure', `${name} (value)`, `VALUE(${printReference(name)})`, builder),
    };
  });
}

function shifted(formula: string, source: MemberSource): string {
  return source.entry.entries('time_shift').reduce((inner, shift) => {
    const name = shift.text('name');
    if (name !== undefined && !/^\w+$/.test(name))
      unsupported(`"${name}" cannot name a time shift.`);
    const date = shift.text('time_dimension');
    const dates = date === undefined ? [] : [source.grouping(date)];
    return call('MOVE', inner, [`'${name ?? shiftLength(shift)}'`, ...dates]);
  }, formula);
}

/** From the outside in: back to the query's filters, fewer of them, and then more. */
function refiltered(formula: string, source: MemberSource): string {
  const filter = source.entry.child('filter');
  const named = (key: string): string[] => filter.texts(key).map((path) => source.grouping(path));
  let result = formula;
  for (const added of filter.entries('include'))
    result = call('FILTER', result, [cubeFilter(added, source.member)]);
  if (filter.has('keep_only')) result = call('UNFILTEREXCEPT', result, named('keep_only'));
  const dropped = named('exclude');
  if (dropped.length > 0) result = call('UNFILTER', result, dropped);
  return filter.word('mode') === 'fixed' ? call('RESET', result, []) : result;
}
