import fc from 'fast-check';
import { draftQuery } from '../../../src/analysis/draft/draft-query';
import { compileQuery } from '../../../src/sql/compile-query';
import { graphOf } from '../../support/models';

const graph = graphOf(`
version: { name: one, calendar: { anchor: 2026-06-15 } }
connections: [{ name: Main, type: postgresql }]
fact_tables:
  - name: Sales
    connection: Main
    table: sales
    primary_date: Date
    facts: [{ name: Amount, column: amount, type: numeric }]
    dimensions:
      - { name: Date, column: day, type: date }
      - { name: Country, column: country, type: text }
      - { name: State, column: state, type: text }
      - { name: Customer segment, column: segment, type: text }
      - { name: Product name, column: product, type: text }
    measures:
      - { name: Revenue, formula: "SUM([Amount])" }
      - { name: Highest price, formula: "MAX([Amount])" }`);

const VALUES = { Country: ['US', 'IN', 'Georgia', 'New Zealand'], State: ['Georgia'] };
const find = async (member: string, texts: readonly string[]) =>
  (VALUES[member] ?? []).filter((value) => texts.includes(value));
const draft = (question: string, lookup: any = { find, most: 10 }): Promise<any> =>
  draftQuery(graph, question, { compiles: (query) => compileQuery(graph, query).ok, lookup });

test.each([
  ['in March', '2026-03-01', '2026-03-31'],
  ['in December', '2025-12-01', '2025-12-31'],
  ['in Feb 2024', '2024-02-01', '2024-02-29'],
  ['in May last year', '2025-05-01', '2025-05-31'],
  ['for Q3', '2025-07-01', '2025-09-30'],
  ['2024 Q4', '2024-10-01', '2024-12-31'],
  ['in the first half of 2025', '2025-01-01', '2025-06-30'],
  ['on 2026-01-05', '2026-01-05', '2026-01-05'],
  ['since 2025', '2025-01-01', '2026-06-15'],
  ['since last month', '2026-05-01', '2026-06-15'],
  ['after April', '2026-05-01', '2026-06-15'],
  ['between November and February 2025', '2024-11-01', '2025-02-28'],
  ['с января', '2026-01-01', '2026-06-15'],
])('"revenue %s" runs from %s to %s', async (period, ...range) => {
  expect(await draft(`revenue ${period}`)).toEqual({
    query: {
      measures: ['Revenue'],
      time_dimensions: [{ dimension: 'metric_time', date_range: range }],
    },
    leftOut: [],
    guesses: [],
  });
});

test.each([
  ['revenue in the US by month', ['US']],
  ['revenue by month for us', ['us']],
  ['show us revenue by month in IN', ['IN']],
  ['revenue by month over 1,000.50 $', ['over', '1,000.50', '$']],
  ['revenue by country > 5', ['>', '5']],
  ['revenue in 2024 and 2025', ['2025']],
  ['the revenue on 2026-02-30', ['on', '2026-02-30']],
  ['the revenue since 2031', ['since', '2031']],
  ['revenue in 2023 compared with last year', ['compared', 'with', 'last', 'year']],
  ['top 3 countries by revenue per month', ['top', '3', 'by']],
  ['may I see the number of revenue by year and month', ['may', 'number', 'month']],
])('with no look-up, "%s" leaves out %j', async (question, words) => {
  expect((await draft(question, { find, most: 0 })).leftOut).toEqual(words);
});

test('values are placed as the warehouse spells them, and one of two dimensions is a guess', async () => {
  const filter = (member: string, ...values: string[]) => [{ member, operator: 'equals', values }];
  expect(await draft('revenue in the us or new zealand')).toMatchObject({
    query: { filters: filter('Country', 'US', 'New Zealand') },
    leftOut: [],
  });
  expect((await draft('revenue in Georgia')).guesses).toEqual([
    { words: 'Georgia', chosen: 'Country', others: ['State'] },
  ]);
  expect(await draft('revenue in the state of Georgia')).toMatchObject({
    query: { filters: filter('State', 'Georgia') },
    guesses: [],
  });
});

test("a part of a name is a guess, and a superlative in a measure's name ranks nothing", async () => {
  expect(await draft('highest price by customer')).toEqual({
    query: { measures: ['Highest price'], dimensions: ['Customer segment'] },
    leftOut: [],
    guesses: [{ words: 'customer', chosen: 'Customer segment', others: [] }],
  });
  expect(await draft('bottom 3 products by revenue')).toMatchObject({
    query: {
      dimensions: ['Product name'],
      order: [{ member: 'Revenue', direction: 'asc' }],
      limit: 3,
    },
    guesses: [],
  });
});

test('whatever the words, a draft compiles and reports a word that means nothing', async () => {
  const word = fc.constantFrom(
    ...'by per and or not top 3 highest since from to vs last year month Q1 may 2025 country US revenue the , >'.split(
      ' ',
    ),
  );
  let drafts = 0;
  await fc.assert(
    fc.asyncProperty(fc.array(word, { maxLength: 4 }), fc.array(word), async (before, after) => {
      const made = await draft([...before, 'revenue', ...after, 'for xyzzy'].join(' '));
      if (made === undefined) return;
      drafts++;
      expect([made.leftOut.includes('xyzzy'), compileQuery(graph, made.query).ok]).toEqual([
        true,
        true,
      ]);
    }),
    { seed: 18, numRuns: 150 },
  );
  expect(drafts).toBeGreaterThan(50);
});

test('the dimensions of a long question are looked for in steps, a word or less at a time', async () => {
  let stepCount = 0;
  const run = (steps) => {
    for (let next = steps.next(); ; next = steps.next(), stepCount++)
      if (next.done) return Promise.resolve(next.value);
  };
  const question = `revenue by country for ${'odd words '.repeat(50)}`;
  const drafted = await draftQuery(graph, question, { compiles: () => true, run });
  expect(drafted?.query).toEqual({ measures: ['Revenue'], dimensions: ['Country'] });
  expect(stepCount).toBeGreaterThan(100);
});
