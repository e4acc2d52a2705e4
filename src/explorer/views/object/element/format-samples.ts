import { formatNumber, type FormatOptions } from '../../../../model/format-number';
import { formatDate } from '../../../../model/format-date';

export interface Sample {
  readonly value: string;
  readonly shown: string;
}

const DATE = new Date('2026-03-09T14:05:00Z');

/** Invented values as a format shows them. Undefined when the format cannot be applied. */
export function formatSamples(format: FormatOptions, locale: string): Sample[] | undefined {
  try {
    if (format.type === 'DATE' || format.dateFormat) return [dateSample(format, locale)];
    const divisor = format.multiplyBy || 100;
    const values =
      format.type === 'PERCENT'
        ? [45.2, -3.1].map((percent) => Number((percent / divisor).toPrecision(6)))
        : [1234567.891, -1234.5];
    return values.map((value) => ({
      value: String(value),
      shown: formatNumber(value, format, locale),
    }));
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

function dateSample({ dateFormat, prefix, suffix, locale }: FormatOptions, own: string): Sample {
  const text = formatDate(DATE, { pattern: dateFormat }, locale ?? own);
  return { value: '2026-03-09 14:05', shown: `${prefix ?? ''}${text}${suffix ?? ''}` };
}
