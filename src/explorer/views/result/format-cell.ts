import { formatDate, readDate } from '../../../model/format-date';
import { formatNumber } from '../../../model/format-number';
import { type Cell, type ResultColumn } from './result';

/** A value as its element's display format, or else its type and grain, would have it read. */
export function formatCell(value: Cell, column: ResultColumn, locale: string): string {
  if (value === null) return '—';
  try {
    if (typeof value === 'number') return numberText(value, column, locale);
    const date = dateOf(value, column);
    const options = {
      grain: column.grainName,
      pattern: column.format?.dateFormat,
      ownGrain: column.element?.granularity,
    };
    return date ? formatDate(date, options, locale) : String(value);
  } catch (error) {
    // The element's own page says that its format cannot be applied.
    if (error instanceof RangeError) return String(value);
    throw error;
  }
}

export function dateOf(value: Cell, { dataType }: ResultColumn): Date | undefined {
  return typeof value === 'string' && dataType?.startsWith('DATE') ? readDate(value) : undefined;
}

function numberText(value: number, column: ResultColumn, locale: string): string {
  const { format } = column;
  if (format) return formatNumber(value, format, locale);
  // A number that is grouped by is a year or an id, and takes no separators.
  if (!column.isMeasure) return String(value);
  return value.toLocaleString(
    locale,
    Math.abs(value) < 1 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 2 },
  );
}
