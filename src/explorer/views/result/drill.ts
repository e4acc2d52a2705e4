import { membersOf, periodOf, type Change, type Draft, type DraftFilter } from '../query/draft';
import { placesOf, type Place, type ResultColumn, type Row } from './result';

/**
 * The query that looks inside one cell. A grouping is held to the cell's value and gives way to its
 * next level. A measure holds all groupings to the row's values, and adds the members that it lists.
 */
export function drillInto(
  draft: Draft,
  columns: readonly ResultColumn[],
  row: Row,
  { column, index }: Place,
): Change {
  const members = membersOf(draft);
  const held = (column.isMeasure ? placesOf(columns).groupings : [{ index }]).map(
    ({ index: at }): DraftFilter => {
      const [member = '', value = null] = [members[at], row[at]];
      const isDate = columns[at]?.dataType?.startsWith('DATE') && columns[at].grainName !== null;
      const text = isDate ? String(value).replace(/T00:00:00$/, '') : String(value);
      return value === null ? [member, 'NOT_SET', []] : [member, 'EQUALS', [text]];
    },
  );
  const filters = [
    ...draft.filters.filter(([member]) => !held.some(([one]) => one === member)),
    ...held,
  ];
  const [next = ''] = column.drill;
  if (column.isMeasure)
    return { filters, dimensions: [...new Set([...draft.dimensions, ...column.drill])] };
  if (members[index] === periodOf(draft))
    return { filters, grain: next.slice(next.lastIndexOf('.') + 1) };
  return { filters, dimensions: [...new Set(draft.dimensions.with(index, next))] };
}
