import { bindModel } from '../../../src/model/bind-model';
import { compileQuery } from '../../../src/sql/compile-query';
import { definitionOf, graphOf } from '../../support/models';

function sqlOf(type: string, place: object, more = {}) {
  const graph = graphOf(
    JSON.stringify({
      connections: [{ name: 'W', type }],
      fact_tables: [
        { name: 'T', connection: 'W', ...place, measures: [{ name: 'N', formula: 'COUNT(*)' }] },
      ],
      ...more,
    }),
  );
  const result = compileQuery(graph, { measures: ['N'] });
  return result.ok ? result.sql : result.errors[0].message;
}

test.each([
  ['postgresql', { table: 'shop.sales' }, '"shop"."sales"'],
  ['postgresql', { table: '"sales.2026"' }, '"sales.2026"'],
  ['postgresql', { table: 'shop."sales.2026"' }, '"shop"."sales.2026"'],
  ['postgresql', { table: '"a.b"."say ""c"""' }, '"a.b"."say ""c"""'],
  ['postgresql', { schema: 'shop', table: '"sales.2026"' }, '"shop"."sales.2026"'],
  ['postgresql', { schema: 'shop', table: 'sales.2026' }, '"shop"."sales.2026"'],
  ['postgresql', { table: 'sales [old]' }, '"sales [old]"'],
  ['sqlserver', { table: '[dbo].[Sales.2026]' }, '[dbo].[Sales.2026]'],
  ['clickhouse', { table: 'shop.`sales.2026`' }, '`shop`.`sales.2026`'],
  ['bigquery', { table: '`acme.shop.sales`' }, '`acme`.`shop`.`sales`'],
])('in %s, %j is the table %s', (type, place, from) =>
  expect(/FROM (.*) AS/.exec(sqlOf(type, place))?.[1]).toBe(from),
);

test('a policy finds a table by its quoted name', () => {
  const rows = [{ sql: 'id > 7', tables: { names: ['shop."sales.2026"'] } }];
  expect(
    sqlOf(
      'postgresql',
      { schema: 'shop', table: 'sales.2026' },
      { policies: [{ name: 'P', rows }] },
    ),
  ).toContain('"id" > 7');
});

test.each([
  ['1 month 15 days', 1],
  ['1 year 6 months', 0],
  ['1 week 3 days', 0],
])('the grain "%s" gets %i warnings', (every, count) => {
  const { diagnostics } = bindModel(
    definitionOf(`version: { name: '1', calendar: { grains: [{ name: odd, every: ${every} }] } }`),
  );
  expect(diagnostics).toMatchObject(
    Array(count).fill({
      severity: 'warning',
      message: expect.stringContaining('"odd" mixes months with shorter units'),
    }),
  );
});
