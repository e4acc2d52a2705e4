import { graphOf } from '../../support/models';
import { asking, times } from '../ask';

const graph = graphOf(`
parameters:
  - { name: Rate, type: numeric }
  - { name: Period, type: date_range }
  - { name: Unit, type: grain }
  - { name: Metric, type: measure, options: [Sold] }
fact_tables:
  - name: Sales
    table: sales
    primary_date: Day
    dimensions: [{ name: Day, column: day, type: date }]
    measures:
      - { name: Sold, formula: COUNT(*) }
      - { name: In period, formula: 'SUM({[Day] IN ([Period])} 1)' }
measures:
  - { name: Converted, formula: '[Metric] * [Rate]' }
  - { name: Before, formula: 'SHIFT([Sold], -1, [Unit])' }`);

async function check(queries: unknown[], limits = {}) {
  const { ask, inVersion } = asking([graph], limits);
  const selection = inVersion('checkQueries(json: $queries) { errors { message } }');
  const { data, errors } = await ask(`query ($queries: [JSON!]!) ${selection}`, { queries });
  return (
    errors?.[0].message ??
    data.project.version.checkQueries.map(({ errors: [first] }) => first?.message)
  );
}

test('says which queries compile, taking required parameters as given and checking those that are', async () => {
  expect(
    await check([
      { measures: ['Converted', 'In period'] },
      { measures: ['Converted'], parameters: { Rate: 'many' } },
      { measures: ['Before'] },
      { measures: ['Before'], dimensions: ['Day.month'] },
      { measures: ['Soldd'] },
    ]),
  ).toEqual([
    undefined,
    expect.stringContaining('"Rate" must be a number'),
    expect.stringContaining('needs periods'),
    undefined,
    expect.stringContaining('There is no measure or dimension "Soldd"'),
  ]);
});

test('answers the first query, and leaves the rest when it has no time for them', async () => {
  expect(
    await check(
      times(20, () => ({ measures: ['Sold'] })),
      { maxWorkMs: 0 },
    ),
  ).toEqual([undefined]);
});

test('refuses what is no query', async () => {
  expect(await check(['EVALUATE Sales'])).toBe('Each item of "json" must be an object.');
});
