import { findPath } from '../../src/model/joins/find-path';
import { reach } from '../../src/model/joins/reach';
import { compileQuery } from '../../src/sql/compile-query';
import { graphOf, retailGraph } from '../support/models';

const retail = retailGraph();
const times = <T>(count: number, make: (index: number) => T) =>
  Array.from({ length: count }, (_, index) => make(index));

function errorOf(query: unknown, graph = retail) {
  const result = compileQuery(graph, query, { dialect: 'postgresql' });
  if (result.ok) throw new Error('It compiled.');
  return result.errors[0];
}

test('a long text that is doubled again and again is refused by the size of its SQL', () => {
  const dimensions = [
    { name: 'D0', formula: `CONCAT([Code], '${'x'.repeat(60_000)}')` },
    ...times(14, (at) => ({ name: `D${at + 1}`, formula: `CONCAT([D${at}], [D${at}])` })),
    { name: 'Code', column: 'code' },
  ];
  const graph = graphOf(JSON.stringify({ fact_tables: [{ name: 'T', table: 't', dimensions }] }));
  expect(errorOf({ dimensions: ['D14'] }, graph).message).toContain('MEASUREGRAPH_MAX_SQL_SIZE');
  expect(compileQuery(graph, { dimensions: ['D4'] }, { dialect: 'postgresql' }).ok).toBe(true);
});

test.each([
  [100_000, false],
  [60_000, true],
])('%i values are laid to the filter, not to the measure', (count, total) => {
  const filters = [{ member: 'Amount', operator: 'equals', values: times(count, (at) => at) }];
  expect(errorOf({ measures: ['Revenue'], dimensions: ['Date'], filters, total })).toMatchObject({
    code: 'INVALID_FILTER',
    message: expect.stringMatching(`^The filters list ${count} values.*100000 nodes`),
  });
});

test('20,000 measures are refused before any is looked up', () =>
  expect(errorOf({ measures: times(20_000, (at) => `M${at}`) }).message).toContain(
    'names 20000 measures and dimensions, and the limit is 10000',
  ));

const long = `${'_'.repeat(750_000)}.`;
test.each([
  ['a member', { measures: [long] }],
  ['a key', { [long]: 1 }],
  ['a granularity', { time_dimensions: [{ dimension: 'Date', granularity: long }] }],
  ['an operator', { measures: ['Revenue'], filters: [{ member: 'Amount', operator: long }] }],
  [
    'a value',
    { measures: ['Revenue'], filters: [{ member: 'Amount', operator: 'gt', values: [long] }] },
  ],
])('750 KB as %s are not echoed', (_, query) =>
  expect(JSON.stringify(errorOf(query)).length).toBeLessThan(3000),
);

/** Counts how often a property is read, as a measure of work that no clock disturbs. */
function countReads(objects: readonly object[], key: string): () => number {
  let reads = 0;
  for (const object of objects) {
    const value = Reflect.get(object, key);
    Object.defineProperty(object, key, { get: () => (reads++, value) });
  }
  return () => reads;
}

test('finding the path along a chain of joins is linear, and a detour is still seen', () => {
  const chain = (skip?: number) =>
    graphOf(
      JSON.stringify({
        fact_tables: times(300, (at) => ({
          name: `T${at}`,
          table: `t${at}`,
          primary_key: 'id',
          relationships: (at === 299 ? [] : at === skip ? [at + 1, at + 5] : [at + 1]).map(
            (next) => ({ fact_table: `T${next}`, foreign_key: `k${next}` }),
          ),
        })),
      }),
    ).factTables.all;
  const [straight, forked] = [chain(), chain(150)];
  const reads = countReads(straight, 'relationships');
  expect(findPath(straight[0], new Set([straight[299]]))).toHaveLength(1);
  expect(reads()).toBeLessThan(300 * 5);
  expect(findPath(forked[0], new Set([forked[299]])).map(({ length }) => length)).toEqual([
    295, 299,
  ]);
});

test('reaching a name that is bound in every table is linear', () => {
  const tables = times(300, (at) => ({
    name: `T${at}`,
    table: `t${at}`,
    facts: [{ name: 'A', column: 'a' }],
  }));
  const { facts, factTables } = graphOf(JSON.stringify({ fact_tables: tables }));
  const [fact] = facts.all;
  const reads = countReads(fact.bindings, 'table');
  const reached = factTables.all.map((table) => reach(table, fact));
  expect(reads()).toBeLessThan(300 * 5);
  expect(reached.every((one, at) => one.ok && one.binding === fact.bindings[at])).toBe(true);
});

const sales = (more: object) =>
  graphOf(
    JSON.stringify({
      fact_tables: [
        {
          name: 'T',
          table: 't',
          primary_date: 'Date',
          facts: [{ name: 'A', column: 'a', type: 'numeric' }],
          dimensions: [{ name: 'Date', column: 'd', type: 'date' }],
          measures: [
            { name: 'R', formula: 'SUM([A])' },
            ...times(2000, (at) => ({ name: `M${at}`, formula: `SUM([A] * ${at})` })),
          ],
        },
      ],
      ...more,
    }),
  );

describe('with no time at all', () => {
  const graph = sales({
    measures: times(13, (at) => {
      const below = at === 0 ? '[R]' : `[S${at - 1}]`;
      return { name: `S${at}`, formula: `SHIFT(${below}, -${at + 1}, 'month') + ${below}` };
    }),
  });
  const compile = (query: unknown, maxMs = 0) =>
    compileQuery(graph, query, { dialect: 'postgresql', maxMs });
  const filtered = (member: string, values: unknown[]) => ({
    measures: ['R'],
    filters: [{ member, operator: 'equals', values }],
  });
  const months = [
    { dimension: 'Date', granularity: 'month', date_range: ['2024-01-01', '2024-12-31'] },
  ];

  test.each([
    ['2,000 measures', { measures: times(2000, (at) => `M${at}`) }],
    [
      '10,000 filter values',
      filtered(
        'A',
        times(10_000, (at) => at),
      ),
    ],
    [
      'calculations',
      { measures: ['S3'], time_dimensions: months, compare: 'previous year', total: true },
    ],
  ])('a query of %s is still answered', (_, query) => expect(compile(query).ok).toBe(true));

  const doubled = times(40, (at) => `MEASURE T[D${at + 1}] = [D${at}] * [D${at}]`).join(' ');
  test.each([
    ['shifts that double at each level', { measures: ['S12'], time_dimensions: months }],
    [
      'long sums',
      {
        measures: times(10, (at) => ({
          name: `X${at}`,
          formula: times(15_000, () => '[R]').join('+'),
        })),
      },
    ],
    [
      'zoned times',
      filtered(
        'Date',
        times(30_000, () => '2024-01-01T10:00:00+02:00'),
      ),
    ],
    ['unknown keys', Object.fromEntries(times(50_000, (at) => [`key${at}`, 1]))],
    [
      'DAX that doubles',
      `DEFINE MEASURE T[D0] = [R] ${doubled} EVALUATE SUMMARIZECOLUMNS("x", [D40])`,
    ],
  ])('%s are refused by the limit on time, which leaves nothing behind', (_, query) => {
    const before = compile({ measures: ['S3'], time_dimensions: months });
    expect(compile(query)).toMatchObject({
      isLate: true,
      errors: [{ message: expect.stringContaining('limit of 0 ms (MEASUREGRAPH_MAX_COMPILE_MS)') }],
    });
    const after = compile({ measures: ['S3'], time_dimensions: months });
    expect(after.ok && after.sql).toBe(before.ok ? before.sql : 'no SQL');
  });

  test('with time enough, a sum of 15,000 terms has them all', () => {
    const formula = times(15_000, () => '[R]').join('-');
    const result = compile({ measures: [{ name: 'X', formula }] }, 600_000);
    expect(result.ok && result.sql.match(/SUM\(/g)).toHaveLength(15_000);
  });
});

test('of 100,000 bad items, the first is reported', () =>
  expect(errorOf({ measures: ['Revenue', ...times(100_000, () => 1)] }).message).toMatch(
    /^"measures\[1\]" is invalid/,
  ));

test('a fault in a group of filters is reported at its place', () =>
  expect(
    errorOf({
      measures: ['Revenue'],
      filters: [{ and: [{ or: [{ member: 'Amount' }, { member: 1 }] }] }],
    }),
  ).toMatchObject({
    code: 'INVALID_FILTER',
    message: expect.stringMatching(/^"filters\[0\].and\[0\].or\[1\].member" is invalid/),
  }));

test('a chain of 5,000 joins is written, under a policy too', () => {
  const graph = graphOf(
    JSON.stringify({
      fact_tables: times(5001, (at) => ({
        name: `T${at}`,
        table: `t${at}`,
        primary_key: 'id',
        ...(at === 0 && { measures: [{ name: 'N', formula: 'COUNT(*)' }] }),
        ...(at < 5000
          ? { relationships: [{ fact_table: `T${at + 1}`, foreign_key: 'next' }] }
          : { dimensions: [{ name: 'Far', column: 'far' }] }),
      })),
      policies: [{ name: 'P', rows: [{ sql: 'id > 0', tables: { names: ['T0'] } }] }],
    }),
  );
  const result = compileQuery(
    graph,
    { measures: ['N'], dimensions: ['Far'] },
    { dialect: 'postgresql' },
  );
  expect(result.ok && result.sql.match(/LEFT JOIN/g)).toHaveLength(5000);
});
