import { compileMart } from '../../src/sql/compile-mart';
import { compileMeasure } from '../../src/sql/compile-measure';
import { compileQuery } from '../../src/sql/compile-query';
import { describeEngines, expectRows } from '../support/engines/describe-engines';
import type { Value } from '../support/engines/engine';
import { graphOf } from '../support/models';

const graph = graphOf(`
connections: [{ name: W, type: postgresql, schema: ledger }]
fact_tables:
  - name: Entries
    connection: W
    table: entries
    primary_date: Date
    facts: [{ name: Amount, column: amount, type: numeric }]
    dimensions:
      - { name: Date, column: day, type: date }
      - { name: Account, column: account, type: text }
      - { name: Year, formula: "YEAR([Date])" }
      - { name: Month number, formula: "MONTH([Date])" }
    measures:
      - { name: Total, formula: "SUM([Amount])" }
      - { name: Running, formula: "[Total]", window: running }
      - { name: Accounts ever, formula: "COUNTDISTINCT([Account])", window: running }
      - { name: Year to date, formula: "[Total]", window: { to_date: year } }
      - { name: Two months, formula: "[Total]", window: { trailing: 2 months } }
      - { name: Share of running, formula: "[Total] / [Running]" }
      - { name: Opening, formula: "[Total]", semi_additive: first }
      - { name: Closing, formula: "[Total]", semi_additive: last }
      - { name: Latest of each, formula: "[Total]", semi_additive: { pick: last, per: [Account] } }
      - { name: Daily only, formula: "[Total]", window: { trailing: 1 month }, granularity: day }
      - { name: On the last day, formula: "[Total]", semi_additive: { pick: last, per: [Date] } }
      - { name: Stacked, formula: "[Closing]", window: running }
  - name: Bills
    connection: W
    table: bills
    primary_date: Billed on
    facts: [{ name: Sum, column: amount, type: numeric }]
    dimensions: [{ name: Billed on, column: day, type: date }, { name: Paid on, column: paid, type: date }]
    measures: [{ name: Month before, formula: "SHIFT(SUM([Sum]), -1, 'month')" }]
  - name: Audits
    connection: W
    table: audits
    primary_date: Audited
    dimensions: [{ name: Audited, column: day, type: date }]
    measures: [{ name: Audit count, formula: "COUNT(*)" }]
data_marts:
  - { name: By year, type: with_grouping, fact_tables: [Entries], dimensions: [Year], measures: [Total, Running] }
`);

const ENTRIES = [
  ['2025-12-05', 'a', 1],
  ['2025-12-20', 'b', 2],
  ['2026-01-10', 'a', 4],
  ['2026-02-03', 'b', 8],
  ['2026-02-25', 'a', 16],
];
const byMonth = (measures: string[], date_range?: string[]) => ({
  measures,
  time_dimensions: [{ dimension: 'metric_time', granularity: 'month', date_range }],
});

describeEngines('measures over time', (engine) => {
  beforeAll(() =>
    engine.load('ledger', [
      { name: 'entries', columns: { day: 'date', account: 'text', amount: 'int' }, rows: ENTRIES },
      {
        name: 'bills',
        columns: { day: 'date', paid: 'date', amount: 'int' },
        rows: [
          ['2026-01-05', '2026-01-20', 1],
          ['2026-01-10', '2026-02-03', 2],
          ['2026-01-15', '2026-03-01', 4],
          ['2025-12-10', '2026-02-10', 8],
        ],
      },
      { name: 'audits', columns: { day: 'date' }, rows: [['2026-02-01'], ['2026-03-15']] },
    ]),
  );
  const options = { dialect: engine.dialect };
  const query = (asked: object, rows: Value[][]) =>
    expectRows(engine, compileQuery(graph, asked, options), rows);

  test('a total row follows the date that the rows are grouped by, not one that only filters', () =>
    query(
      {
        measures: ['Month before'],
        time_dimensions: [
          { dimension: 'Paid on', granularity: 'month', date_range: ['2026-02-01', '2026-03-31'] },
          { dimension: 'Billed on', date_range: ['2026-01-01', '2026-01-31'] },
        ],
        total: true,
      },
      [
        ['2026-02-01', 1],
        ['2026-03-01', 2],
        [null, 3],
      ],
    ));

  test('where per names the date, only the periods part the rows', () =>
    query(
      { measures: ['On the last day', 'Closing'], dimensions: ['Account', 'metric_time.year'] },
      [
        ['a', '2025-01-01', null, 1],
        ['b', '2025-01-01', 2, 2],
        ['a', '2026-01-01', 16, 16],
        ['b', '2026-01-01', null, 8],
      ],
    ));

  test('a window has its value in a period where only another table has rows', () =>
    query(byMonth(['Running', 'Two months', 'Audit count']), [
      ['2025-12-01', 3, 3, null],
      ['2026-01-01', 7, 7, null],
      ['2026-02-01', 31, 28, 1],
      ['2026-03-01', 31, 24, 1],
    ]));

  test('each kind of window, beside a plain measure', () =>
    query(
      byMonth([
        'Total',
        'Running',
        'Accounts ever',
        'Year to date',
        'Two months',
        'Share of running',
      ]),
      [
        ['2025-12-01', 3, 3, 2, 3, 3, 1],
        ['2026-01-01', 4, 7, 2, 4, 7, 4 / 7],
        ['2026-02-01', 24, 31, 2, 28, 28, 24 / 31],
      ],
    ));

  test('a window reaches back before the range, but not past its end', () =>
    query(byMonth(['Running'], ['2026-01-01', '2026-02-10']), [
      ['2026-01-01', 7],
      ['2026-02-01', 15],
    ]));

  test('a running total is carried through a period in which its group has no rows', () =>
    query({ ...byMonth(['Running'], ['2026-01-01', '2026-01-31']), dimensions: ['Account'] }, [
      ['a', '2026-01-01', 5],
      ['b', '2026-01-01', 2],
    ]));

  test('a closed range has every period, with or without rows', async () => {
    await query(byMonth(['Running', 'Two months'], ['2026-02-01', '2026-04-30']), [
      ['2026-02-01', 31, 28],
      ['2026-03-01', 31, 24],
      ['2026-04-01', 31, null],
    ]);
    await query(
      {
        measures: ['Daily only'],
        time_dimensions: [
          { dimension: 'Date', granularity: 'day', date_range: ['2026-02-09', '2026-02-10'] },
        ],
      },
      [
        ['2026-02-09', 12],
        ['2026-02-10', 8],
      ],
    );
  });

  test('without periods, a window ends where the range does', async () => {
    await query({ measures: ['Running'] }, [[31]]);
    await query(
      {
        measures: ['Running', 'Year to date'],
        time_dimensions: [{ dimension: 'Date', date_range: ['2026-02-01', '2026-02-10'] }],
      },
      [[15, 12]],
    );
  });

  test('a year worked out from the date is a period', () =>
    expectRows(engine, compileMart(graph, graph.dataMarts.get('By year')!, options), [
      [2025, 3, 3],
      [2026, 28, 31],
    ]));

  test('in a total row, a window ends where the range does', () =>
    query({ ...byMonth(['Running', 'Two months'], ['2026-02-01', '2026-02-28']), total: true }, [
      ['2026-02-01', 31, 28],
      [null, 31, 28],
    ]));

  test('without a range, a rolling measure has no total', () =>
    query({ measures: ['Running', 'Two months'], dimensions: ['Year'], total: true }, [
      [2025, 3, 3],
      [2026, 31, null],
      [null, 31, null],
    ]));

  test('a semi-additive measure picks its date within a window', () =>
    query(byMonth(['Stacked'], ['2026-02-01', '2026-03-31']), [
      ['2026-02-01', 16],
      ['2026-03-01', 16],
    ]));

  test('a window on its own is shown by day', () =>
    expectRows(
      engine,
      compileMeasure(graph, graph.measures.get('Running')!, options),
      ENTRIES.map(([day], index) => [day!, 2 ** (index + 1) - 1]),
    ));

  test('semi-additive measures take the first or last date of each group', async () => {
    await query({ measures: ['Opening', 'Closing', 'Latest of each', 'Total'] }, [[1, 16, 24, 31]]);
    await query(byMonth(['Opening', 'Closing']), [
      ['2025-12-01', 1, 2],
      ['2026-01-01', 4, 4],
      ['2026-02-01', 8, 16],
    ]);
  });
});

test.each([
  [{ measures: ['Two months'] }, 'is a window over "Date", so it needs periods'],
  [
    { measures: ['Running'], dimensions: ['Month number'] },
    'these columns do not mark out whole periods',
  ],
  [
    { measures: ['Running'], dimensions: ['Date.week', 'Date.month'] },
    'these columns do not mark out whole periods',
  ],
  [byMonth(['Daily only']), 'Measure "Daily only" is a window over "Date", defined by day'],
  [
    {
      measures: ['Running'],
      time_dimensions: [{ dimension: 'Date', granularity: 'second', date_range: 'last year' }],
    },
    'limit of 100000 periods',
  ],
  [{ measures: ['Closing'], ungrouped: true }, 'has no value on a single row'],
])('%j is refused', (query, cause) => {
  expect(compileQuery(graph, query)).toMatchObject({
    ok: false,
    errors: [{ message: expect.stringContaining(cause) }],
  });
});

test('a refusal names the window that was asked for, not the measure under it', () => {
  expect(compileQuery(graph, { measures: ['Two months'] })).toMatchObject({
    errors: [{ message: expect.stringMatching(/^Measure "Two months" is a window/) }],
  });
});
