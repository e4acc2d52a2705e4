import { isTemporal } from '../formula/data-type';
import { formatDate, readDate } from '../model/format-date';
import { formatNumber } from '../model/format-number';
import type { ResultColumn } from '../sql/compile-result';
import type { Row, Value } from '../warehouse/values';
import { map } from '../slices/loops';
import { sliceable } from '../slices/steps';

export function isLocale(tag: string): boolean {
  try {
    return tag.length <= 100 && Intl.NumberFormat.supportedLocalesOf(tag).length > 0;
  } catch {
    return false;
  }
}

/** Rows as people read them, by each column's display format. `locale` comes before a format's own. */
export const formatRows = sliceable(
  (rows: readonly Row[], columns: readonly ResultColumn[], locale?: string) =>
    map(rows, (row) =>
      columns.map((column, index) => formatValue(row[index] ?? null, column, locale)),
    ),
);

function formatValue(value: Value, column: ResultColumn, asked?: string): string | null {
  if (value === null) return null;
  const { element, dataType, granularity } = column;
  const stated = element?.definition.format;
  const locale = asked ?? (stated?.locale && isLocale(stated.locale) ? stated.locale : 'en-US');
  if (isTemporal(dataType) && typeof value === 'string') {
    const date = readDate(value);
    const options = {
      grain: column.grain ?? granularity,
      pattern: stated?.dateFormat,
      ownGrain: element?.definition.granularity,
    };
    return date ? formatDate(date, options, locale) : value;
  }
  const isNumber = typeof value === 'number' || dataType === 'numeric';
  // A dimension's number, such as a year or a key, is a label unless it has a format.
  const isLabel = stated === undefined && element !== undefined && element.kind === 'dimension';
  if (!isNumber || isLabel || typeof value === 'boolean') return String(value);
  try {
    return formatNumber(value, { ...stated, locale }, locale);
  } catch {
    // The model names a currency that does not exist.
    return String(value);
  }
}
