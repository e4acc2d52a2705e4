import { compileQuery } from '../../src/sql/compile-query';
import { graphOf } from '../support/models';

/** What is printed for an attribute in a table's sql, an element's sql and a policy's rule. */
function printed(type: string, value: unknown) {
  const graph = graphOf(`
connections: [{ name: W, type: ${type} }]
fact_tables:
  - name: T
    connection: W
    sql: SELECT * FROM t WHERE f(x) = 1 -USER('a') + 77
    measures: [{ name: N, sql: "MAX(f(x) = 1 -USER('a') + 77)" }]
policies: [{ name: P, rows: [{ sql: 'f(x) = 1 -{{a}} + 77', tables: { names: [T] } }] }]`);
  const result = compileQuery(
    graph,
    { measures: ['N'] },
    { actor: { groups: [], attributes: { a: value as string } } },
  );
  if (!result.ok) return result.errors[0].message;
  return [...result.sql.matchAll(/= 1 -\s*(.*?)\s+\+ 77/gs)].map(([, text]) => text);
}

test.each([
  ['postgresql', "o'ak\\", "E'o''ak\\\\'"],
  ['postgresql', -5, '(-5)'],
  ['postgresql', true, 'TRUE'],
  ['databricks', '${x}', "'$\\{x}'"],
  ['sqlserver', 'a\\\nb', "(N'a\\' + N'\nb')"],
  ['bigquery', 'a\rb', "'a\\rb'"],
  ['postgresql', "QUERY_FILTERS('a', USER('a'))", "'QUERY_FILTERS(''a'', USER(''a''))'"],
])('%s gets %j as the same literal everywhere', (type, value, literal) =>
  expect(printed(type, value)).toEqual([literal, literal, literal]),
);
