import { join } from 'node:path';
import { readModel } from '../../../../src/formats/read-model';
import { checked, errorsOf, folderOf, lineOf, withoutOrigins } from '../../read-files';

const YAML = `
cubes:
  - name: Users
    sql_table: users
    dimensions:
      - { name: id, sql: id, type: number, primaryKey: true }
      - { name: city, sql: city, type: string }
`;

async function definitionOf(files: Record<string, string>) {
  return withoutOrigins((await checked(folderOf(files), { project: 'Shop' })).definition);
}

test('a scripted model is the model that its YAML gives', async () => {
  const scripted = await definitionOf({
    'model/a.yml': YAML,
    'model/lib/sql.js': `
      export const statuses = ['paid', 'open'];
      export function quoted(text) { return "'" + text + "'" }`,
    'model/lib/tables.js': `'use strict'; module.exports = { orders: require('./names.json').orders }`,
    'model/lib/names.json': '{ "orders": "sales.orders" }',
    'model/cubes/Orders.js': `
      import { statuses, quoted as q } from './lib/sql';
      const moment = require('moment');
      const count = 'a variable loses to the member of its name';
      const Base = cube({ dimensions: { id: { sql: 'id', type: 'number', primaryKey: true } } });
      cube(\`Orders\`, {
        extends: Base,
        sqlTable: tables.orders,
        joins: { Users: { relationship: 'belongsTo', sql: \`\${CUBE}.user_id = \${Users.id}\` } },
        dimensions: {
          key: { sql: \`\${CUBE}.tags = '{a}'\`, type: 'boolean', description: 'Has {a}' },
          createdAt: { sql: 'created_at', type: 'time' },
        },
        measures: {
          count: { type: 'count' },
          double: { sql: \`\${count} * 2\`, type: 'number' },
          ...Object.fromEntries(statuses.map((status) => [status, {
            type: 'count', filters: [{ sql: (CUBE) => \`\${CUBE}.status = \${q(status)}\` }],
          }])),
        },
        preAggregations: {
          daily: { measures: [CUBE.count], dimensions: [Users.city], timeDimension: createdAt, granularity: 'day' },
        },
      });
      const tables = require('../lib/tables');`,
    'model/cubes/Recent.js': `
      asyncModule(async () => {
        const name = await Promise.resolve('Recent');
        cube(name, { extends: Orders, sql: \`SELECT * FROM \${Orders.sql()} AS o WHERE o.id > 9\` });
      });`,
    'model/views/sales.js': `
      view('sales', { cubes: [{ joinPath: Orders, includes: ['count'] }, { joinPath: Orders.Users, includes: '*' }] })`,
  });
  const written = await definitionOf({
    'a.yml': YAML,
    'b.yml': `
cubes:
  - name: Orders
    sqlTable: sales.orders
    joins: [{ name: Users, relationship: belongsTo, sql: '{CUBE}.user_id = {Users.id}' }]
    dimensions:
      - { name: id, sql: id, type: number, primaryKey: true }
      - { name: key, sql: "{CUBE}.tags = '\\\\{a\\\\}'", type: boolean, description: 'Has {a}' }
      - { name: createdAt, sql: created_at, type: time }
    measures:
      - { name: count, type: count }
      - { name: double, sql: '{count} * 2', type: number }
      - { name: paid, type: count, filters: [{ sql: "{CUBE}.status = 'paid'" }] }
      - { name: open, type: count, filters: [{ sql: "{CUBE}.status = 'open'" }] }
    preAggregations:
      - { name: daily, measures: [CUBE.count], dimensions: [Users.city], timeDimension: createdAt, granularity: day }
  - { name: Recent, extends: Orders, sql: 'SELECT * FROM {Orders.sql()} AS o WHERE o.id > 9' }
views:
  - name: sales
    cubes: [{ joinPath: Orders, includes: [count] }, { joinPath: Orders.Users, includes: '*' }]
`,
  });
  expect(scripted.measures.map(({ name }) => name)).toContain('Recent.paid');
  expect(scripted).toEqual(written);
});

test('a fault is reported at its line of the script, and no cube is dropped without an error', async () => {
  const folder = folderOf({
    'a.js': `cube('a', {\n  sql: 'select 1',\n  measures: {\n    total: { type: 'sum' } } })`,
    'b.js': `cube('b', {\n sql: 'select 1',, })`,
    'c.js': `const fs = require('fs');\n\ncube('c', { sql_table: String(fs.readFileSync('table.txt')) })`,
    'd.js': `asyncModule(async () => {\n  cube('d', await fetch('cubes.json')) })`,
    'e.js': `import { x } from '../elsewhere';\ncube('e', { sql: x })`,
  });
  const advice = 'Correct it, write its cubes out, or move it out of the folder.';
  expect(await errorsOf(folder)).toEqual([
    'a.js:4:12: error: "sql" is missing. Add it.',
    'b.js:2:18: error: This is not valid JavaScript: Unexpected token.',
    `c.js:3: error: The script fails: it needs "fs", and scripts get no packages, files or network. ${advice}`,
    `d.js:2: error: The script fails: it needs "fetch", and scripts get no packages, files or network. ${advice}`,
    'e.js:1: error: The script fails: it needs "../elsewhere", which is not among the files that were named. Name the folder that holds both.',
  ]);
});

test('the environment, the tenant and the caller are unknown, and each use says so', async () => {
  const { graph, diagnostics } = await checked(
    folderOf({
      'a.js': `
        cube('a', { sql_table: process.env.PATH || 'plain', measures: {
          count: { type: 'count', public: COMPILE_CONTEXT.securityContext.isAdmin },
          own: { type: 'sum', sql: SECURITY_CONTEXT.role.unsafeValue() === 'boss' ? 'pay' : '0' } } });
        cube('b', { sql_table: \`\${COMPILE_CONTEXT.securityContext.tenant}.orders\`, measures: { count: { type: 'count' } } })`,
    }),
  );
  expect(graph.factTables.get('a')?.definition.table).toBe('plain');
  expect(diagnostics.map(lineOf)).toEqual([
    expect.stringMatching(/^a.js:2: warning: It takes values from the environment/),
    expect.stringMatching(/^a.js:3: warning: It uses COMPILE_CONTEXT/),
    expect.stringMatching(/^a.js:4:.*"a.own".*SECURITY_CONTEXT/),
    expect.stringMatching(/^a.js:5:.*"b".*COMPILE_CONTEXT/),
    expect.stringMatching(/^a.js:5:.*"b.count".*has no SQL/),
  ]);
});

test.each([
  ['for (;;);', /^a.js: error: It runs for longer than the limit of 2 s/, 2],
  [
    'for (const all = []; ; ) all.push(new ArrayBuffer(1e6));',
    /^a.js: error: It needs more memory than the limit of 32 MB/,
    60,
  ],
  ['const f = () => 1 + f(); f();', /^a.js:1: error: The script fails: stack overflow/, 60],
  ['asyncModule(() => new Promise(() => {}));', /^a.js: error: The script fails: it waits/, 60],
])('%s is stopped', async (code, message, maxSeconds) => {
  const folder = folderOf({ 'a.js': `${code} cube('a', { sql_table: 'a' })` });
  const scriptLimits = { maxSeconds, maxMemoryBytes: 32 * 1024 * 1024 };
  const [error] = await errorsOf(folder, { scriptLimits });
  // On a busy machine the time may end before the script starts.
  expect(error?.replace(/^: /, 'a.js: ')).toMatch(message);
});

test('every script that is not run is named, and hooks that change answers are warned of', async () => {
  const folder = folderOf({
    'cube.js': `// queryRewrite is below\nmodule.exports = {\n  queryRewrite: (query, { securityContext }) => query };`,
    'model/users.yml': YAML,
    'model/notes.py': '',
    'client.js': `import cube from '@cubejs-client/core'; cube('token', { apiUrl: '/' });`,
    ...Object.fromEntries(Array.from({ length: 11 }, (_, n) => [`app/src/${n}.js`, 'view(<p />)'])),
  });
  const whole = await readModel(folder);
  expect(whole.skipped).toEqual(
    ['app', 'client.js', 'model/notes.py'].map((name) => join(folder, name)),
  );
  for (const { diagnostics } of [whole, await readModel(join(folder, 'model'))])
    expect(diagnostics.map(lineOf)).toEqual([
      expect.stringMatching(/^cube.js:3: warning: "queryRewrite" changes queries/),
      expect.stringMatching(/^cube.js:3: warning: "securityContext" makes what Cube answers/),
    ]);
});

test('a script is run whatever the case of its extension', async () => {
  const { graph } = await checked(folderOf({ 'A.JS': "cube('a', { sql_table: 'a' })" }));
  expect(graph.factTables.names()).toEqual(['a']);
});

test.each([
  ["cube('orders', { sql_table: 'shop.orders', title: 'All\0 orders' })", /holds a NUL character/],
  ["\x1b[0m\ncube('a', {})", /Unexpected character '\\u001b'/],
])('the damaged script %j is refused with the cause', async (text, cause) => {
  expect(await errorsOf(join(folderOf({ 'a.js': text }), 'a.js'))).toEqual([
    expect.stringMatching(cause),
  ]);
});
