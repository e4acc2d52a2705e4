import type { FormatOptions } from '../../../src/model/format-number';
import { formatSamples } from '../../../src/explorer/views/object/element/format-samples';

const shown = (format: FormatOptions, locale = 'en') =>
  formatSamples(format, locale)?.map(
    ({ value, shown }) => `${value} → ${shown.replace(/\s/g, ' ')}`,
  );

test.each<[FormatOptions, string[]]>([
  [
    { type: 'CURRENCY', currency: 'EUR', locale: 'de-DE', decimalPlaces: 2 },
    ['1234567.891 → 1.234.567,89 €', '-1234.5 → -1.234,50 €'],
  ],
  [
    {
      type: 'CURRENCY',
      currency: 'USD',
      prefix: '~',
      suffix: ' ARR',
      useSuffix: true,
      decimalPlaces: 1,
    },
    ['1234567.891 → ~$1.2M ARR', '-1234.5 → ~-$1.2K ARR'],
  ],
  [
    { type: 'NUMBER', decimalPlaces: 0, negativeInParentheses: true },
    ['1234567.891 → 1,234,568', '-1234.5 → (1,235)'],
  ],
  [
    { type: 'NUMBER', decimalPlaces: 1, multiplyBy: 0.001 },
    ['1234567.891 → 1,234.6', '-1234.5 → -1.2'],
  ],
  [{ type: 'SCIENTIFIC', decimalPlaces: 2 }, ['1234567.891 → 1.23E6', '-1234.5 → -1.23E3']],
  [{ type: 'PERCENT', decimalPlaces: 1 }, ['0.452 → 45.2%', '-0.031 → -3.1%']],
  [{ type: 'PERCENT', decimalPlaces: 1, multiplyBy: 100 }, ['0.452 → 45.2%', '-0.031 → -3.1%']],
  [{ type: 'PERCENT', decimalPlaces: 1, multiplyBy: 1 }, ['45.2 → 45.2%', '-3.1 → -3.1%']],
  [
    { type: 'DATE', dateFormat: "EEE, MMM d, yyyy 'at' h:mm a" },
    ['2026-03-09 14:05 → Mon, Mar 9, 2026 at 2:05 PM'],
  ],
  [{ type: 'DATE', dateFormat: 'dd.MM.yy QQQ' }, ['2026-03-09 14:05 → 09.03.26 Q1']],
  [{ type: 'DATE', dateFormat: 'd MMMM', locale: 'ru' }, ['2026-03-09 14:05 → 9 марта']],
  [{ type: 'DATE', dateFormat: 'MMMM yyyy', locale: 'ru' }, ['2026-03-09 14:05 → март 2026']],
])('shows %j', (format, expected) => {
  expect(shown(format)).toEqual(expected);
});

test("follows the reader's language where the format names no locale", () => {
  expect(shown({ decimalPlaces: 1 }, 'ru')).toEqual([
    '1234567.891 → 1 234 567,9',
    '-1234.5 → -1 234,5',
  ]);
});

test.each([{ locale: 'not a locale' }, { currency: 'euros' }, { decimalPlaces: 500 }])(
  'has no sample for %j',
  (format) => {
    expect(shown(format)).toBeUndefined();
  },
);
