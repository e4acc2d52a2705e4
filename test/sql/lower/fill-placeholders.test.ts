import { bindModel } from '../../../src/model/bind-model';
import { compileQuery } from '../../../src/sql/compile-query';
import { graphOf } from '../../support/models';

const modelWith = (sql: string, more = '') =>
  graphOf(`
connections: [{ name: W, type: postgresql }]
fact_tables:
  - name: Sales
    connection: W
    sql: ${JSON.stringify(`SELECT * FROM sales s WHERE ${sql}`)}
    dimensions: [{ name: At, column: at, type: datetime }, { name: Store, column: store, type: text }]
    measures: [{ name: Count, formula: COUNT(*) }]
${more}`);

function sourceOf(graph: ReturnType<typeof graphOf>, query: object, options = {}): string {
  const compiled = compileQuery(graph, { measures: ['Count'], ...query }, options);
  return compiled.ok
    ? /s WHERE (.*?)\n\) AS/s.exec(compiled.sql)![1]!.replace(/\s+/g, ' ')
    : compiled.errors[0]!.message;
}

const store = { member: 'Store', operator: 'equals', values: ["O'Hare"] };
const late = { member: 'At', operator: 'afterOrOnDate', values: ['2026-01-01'] };
const january = {
  time_dimensions: [{ dimension: 'At', date_range: ['2026-01-01', '2026-01-31'] }],
  timezone: 'Europe/Berlin',
};
const SHARDS =
  "QUERY_FILTERS('At', IF_FILTERED(shard BETWEEN FILTER_VALUE(1) AND FILTER_VALUE(2)))";

test.each([
  ["QUERY_FILTERS('Store', s.store)", {}, '(1 = 1)'],
  ["QUERY_FILTERS('Store', s.store)", { filters: [store, late] }, "(((s.store) = 'O''Hare'))"],
  ["QUERY_FILTERS('Store', s.store)", { filters: [{ or: [store, late] }] }, '(1 = 1)'],
  [
    "QUERY_FILTERS('Store', s.store, 'At', s.at)",
    { filters: [{ or: [store, late] }] },
    "(((s.store) = 'O''Hare' OR (s.at) >= TIMESTAMP '2026-01-01 00:00:00'))",
  ],
  [SHARDS, january, "((shard BETWEEN '2025-12-31 23:00:00.000' AND '2026-01-31 22:59:59.999'))"],
  [SHARDS, { filters: [late] }, '(1 = 1)'],
  ["note = 'QUERY_FILTERS(1)'", { filters: [store] }, "note = 'QUERY_FILTERS(1)'"],
])('%s under %j', (sql, query, expected) => {
  expect(sourceOf(modelWith(sql), query)).toBe(expected);
});

test('a filter on a masked dimension does not reach the true values', () => {
  const graph = modelWith(
    "QUERY_FILTERS('Store', s.store)",
    `policies: [{ name: Hide, mask: { Store: "'x'" } }]`,
  );
  for (const measures of [['Count'], [{ name: 'Twice', formula: '[Count] * 2' }]])
    expect(
      sourceOf(graph, { measures, filters: [store] }, { actor: { groups: [], attributes: {} } }),
    ).toBe('(1 = 1)');
});

test.each([
  ['rate = {{ currency }}', /holds \{\{ currency \}\}.*no SQL/, /holds \{\{ currency \}\}/],
  ["unit = '{{ currency }}'", /stays as it is written/, /^unit/],
  ["QUERY_FILTERS('Stroe', s.store)", /"Stroe", which does not exist/, /1 = 1/],
])('%s gets a warning', (sql, warning, result) => {
  const graph = modelWith(sql);
  expect(bindModel(graph.definition).diagnostics).toMatchObject([
    { severity: 'warning', message: expect.stringMatching(warning) },
  ]);
  expect(sourceOf(graph, {})).toMatch(result);
});
