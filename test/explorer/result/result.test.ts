import { chooseCharts } from '../../../src/explorer/views/result/choose-charts';
import { formatCell } from '../../../src/explorer/views/result/format-cell';
import { writeCsv } from '../../../src/explorer/views/result/write-csv';
import { EN } from '../../../src/explorer/words/en';

const column = (name: string, dataType: string, kind: string, more = {}): any => ({
  name,
  dataType,
  grainName: null,
  isMeasure: kind === 'MEASURE',
  title: null,
  format: null,
  comparison: null,
  drill: [],
  element: { name, granularity: null },
  ...more,
});
const sales = column('Sales', 'NUMERIC', 'MEASURE');
const shop = column('Shop', 'TEXT', 'DIMENSION');
const month = column('Month', 'DATE', 'DIMENSION', { grainName: 'month' });

test.each([
  [1234.567, sales, '1,234.57'],
  [0.00012345, sales, '0.000123'],
  ['9007199254740993', sales, '9007199254740993'],
  [2026, column('Year', 'NUMERIC', 'DIMENSION'), '2026'],
  ['2026-03-01', month, 'Mar 2026'],
  ['2026-03-29T02:30:00', column('At', 'DATETIME', 'DIMENSION'), 'Mar 29, 2026, 02:30:00'],
  ['2026-03-01', { ...month, format: { dateFormat: 'dd.MM.yyyy' } }, 'Mar 2026'],
  [
    '2026-03-01',
    { ...month, format: { dateFormat: 'MM/yy' }, element: { granularity: 'MONTH' } },
    '03/26',
  ],
  ['2026-03-01', shop, '2026-03-01'],
  [null, sales, '—'],
])('formats %j', (value, of, text) => {
  expect(formatCell(value, of, 'en')).toBe(text);
});

test('a file keeps text as text, numbers as numbers, and NULL apart from an empty text', () => {
  const rows = [
    ['-1', -1],
    [' @x"y', '-9007199254740993'],
    ['', null],
  ];
  expect(writeCsv({ columns: [{ ...shop, name: '=A1' }, sales], rows }).split('\r\n')).toEqual([
    `\ufeff"'=A1","Sales"`,
    `"'-1",-1`,
    `"' @x""y",-9007199254740993`,
    '"",',
    '',
  ]);
});

test('time is the axis, in order, and the other grouping gives a line each, with gaps where it has no row', () => {
  const rows = [
    ['B', '2026-02-01', 1],
    ['A', '2026-01-01', 2],
    ['A', '2026-02-01', 3],
  ];
  expect(chooseCharts({ columns: [shop, month, sales], rows }, EN)).toMatchObject([
    {
      kind: 'line',
      isCut: false,
      stops: [{ label: 'Jan 2026' }, { label: 'Feb 2026' }],
      series: [
        { label: 'B', values: [null, 1] },
        { label: 'A', values: [2, 3] },
      ],
    },
  ]);
});

test('bars say when categories are left out, and three groupings have no chart', () => {
  const rows = Array.from({ length: 21 }, (_, index) => [`Shop ${index}`, index]);
  expect(chooseCharts({ columns: [shop, sales], rows }, EN)).toMatchObject([
    { kind: 'bars', isCut: true },
  ]);
  expect(
    chooseCharts({ columns: [shop, shop, month, sales], rows: [['A', 'B', '2026-01-01', 1]] }, EN),
  ).toEqual([]);
});

test('a line stops at periods without rows, and a comparison is a series of its measure', () => {
  const rows = ['01', '02', '03', '06'].map((number) => [`2026-${number}-01`, 2, 1]);
  const columns = [month, sales, { ...sales, comparison: 'previous year' }];
  expect(chooseCharts({ columns, rows }, EN)).toMatchObject([
    {
      stops: [false, false, false, true].map((followsGap) => ({ followsGap })),
      series: [
        { label: 'Sales', isComparison: false },
        { label: 'Previous year', isComparison: true, values: [1, 1, 1, 1] },
      ],
    },
  ]);
});
