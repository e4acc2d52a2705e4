import { createServer, type AddressInfo } from 'node:net';
import { changeUser } from '../../src/access/actors/users';
import { createKey } from '../../src/access/keys/keys';
import { readSettings } from '../../src/server/settings';
import { saveVersion } from '../../src/store/versions/save-version';
import { call } from '../support/call';
import { runCli } from '../support/cli';
import { eventually } from '../support/eventually';
import { startGateway, type Gateway } from '../support/gateway';
import { definitionOf } from '../support/models';
import { query } from '../support/postgres';
import { useWarehouse } from '../warehouse/support/warehouses';
import { salesStatements, SHOP, useFolder } from './shop';

const live = useWarehouse('postgresql');
/** Stands for a warehouse that is down: it hangs up on everybody. */
const down = createServer((socket) => socket.destroy());
const file = useFolder();
let gateway: Gateway;
const keys: Record<string, string> = {};

beforeAll(async () => {
  await live.write(
    ...salesStatements('postgresql'),
    "CREATE FUNCTION empty_sales() RETURNS int LANGUAGE sql AS 'DELETE FROM sales RETURNING 1'",
  );
  await new Promise<void>((resolve) => down.listen(0, '127.0.0.1', resolve));
  const url = `postgresql://reader:hunter2@127.0.0.1:${(down.address() as AddressInfo).port}/db`;
  gateway = await startGateway({
    models: [definitionOf(SHOP)],
    env: {
      MEASUREGRAPH_WAREHOUSE_URL: live.url,
      MEASUREGRAPH_WAREHOUSES: JSON.stringify([{ company: 'down', connection: 'warehouse', url }]),
      MEASUREGRAPH_RUN_MAX_ROWS: '50',
      MEASUREGRAPH_RUN_SECONDS: '3',
    },
  });
  for (const company of ['default', 'Down', 'Unbound']) {
    if (company !== 'default') {
      await runCli(['company', 'add', company], { env: gateway.env });
      await saveVersion(gateway.store, definitionOf(SHOP), { company });
    }
    const email = `${company.toLowerCase()}@example.com`;
    keys[company] = (await createKey(gateway.store, email, { company })).key;
    await changeUser(gateway.store, email, { grants: { add: ['run'] } });
  }
});
afterAll(() => (down.close(), gateway.close()));

const bodyOf = (fields: string) => ({
  query: `{ project(name: "Shop") { version { ${fields} } } }`,
});
const ask = (fields: string, key = keys.default) =>
  call(`${gateway.url}/graphql`, { key, body: bodyOf(fields) });
const version = async (fields: string, key?: string) =>
  (await ask(fields, key)).json.data.project.version;
const runOf = (measure: string) =>
  `run(query: { measures: ["${measure}"] }) { columns { name } rows truncated errors { code message } }`;
const tool = async (name: string, input: object, key = keys.default) => {
  const body = { jsonrpc: '2.0', id: 1, method: 'tools/call', params: { name, arguments: input } };
  return (await call(`${gateway.url}/mcp`, { key, body })).json.result.content[0].text;
};
const auditOf = ({ headers }: { headers: Record<string, string> }) =>
  gateway.store.prisma.auditRecord.findMany({
    where: { what: 'Run', requestId: headers['x-request-id'] },
  });

test('a run gives fresh rows from the SQL that "sql" shows, and is audited', async () => {
  const answer = await ask(
    `${runOf('Sales count')} sql(query: { measures: ["Sales count"] }) { sql }`,
  );
  const { run, sql } = answer.json.data.project.version;
  expect(run).toEqual({
    columns: [{ name: 'Sales count' }],
    rows: [[5]],
    truncated: false,
    errors: [],
  });
  expect(await auditOf(answer)).toMatchObject([
    { who: 'default@example.com', action: 'API_ACCESS_SUCCESSFUL', after: sql.sql },
  ]);

  const counts = async () =>
    (await version('dataMart(name: "By country") { run(limit: 1, offset: 1) { rows } }')).dataMart
      .run.rows;
  expect(await counts()).toEqual([['Austria', 2]]);
  await live.write("INSERT INTO sales (id, country) VALUES (6, 'Austria')");
  expect(await counts().finally(() => live.write('DELETE FROM sales WHERE id = 6'))).toEqual([
    ['Austria', 3],
  ]);
});

test('without the grant the answer is FORBIDDEN, for an admin too', async () => {
  for (const fields of [
    runOf('Revenue'),
    'values(dimension: "Country") { values }',
    'dataMart(name: "By country") { run { rows } }',
  ]) {
    const answer = await ask(fields, gateway.adminKey);
    expect(answer.json.errors).toMatchObject([{ extensions: { code: 'FORBIDDEN' } }]);
    expect(await auditOf(answer)).toMatchObject([{ reason: 'FORBIDDEN' }]);
  }
  expect(await tool('run', { measures: ['Revenue'] }, gateway.key)).toMatch(/^FORBIDDEN/);
});

test("one company's URL is not another's, and a model's host is not dialled", async () => {
  expect((await version(runOf('Revenue'), keys.Unbound)).run).toMatchObject({
    rows: null,
    errors: [{ code: 'WAREHOUSE_NOT_BOUND' }],
  });
});

test("a model's own SQL cannot write", async () => {
  const answer = await ask(runOf('Write'));
  expect(answer.json.data.project.version.run.errors).toEqual([
    { code: 'STATEMENT_FAILED', message: expect.stringContaining('read-only transaction') },
  ]);
  expect(await auditOf(answer)).toMatchObject([
    { action: 'API_ACCESS_FAILED', reason: 'STATEMENT_FAILED' },
  ]);
});

test('a warehouse that is down is an error that tells nothing of it', async () => {
  const answer = await ask(runOf('Revenue'), keys.Down);
  expect(answer.json.data.project.version.run.errors).toEqual([
    {
      code: 'WAREHOUSE_UNAVAILABLE',
      message: "The warehouse cannot be reached. The server's log has the cause.",
    },
  ]);
  expect(gateway.logs.join()).toContain('a run failed');
  expect(gateway.logs.join()).not.toContain('hunter2');
});

const untilRunning = (count: number) =>
  eventually(async () =>
    expect(
      await query(
        live.url,
        "SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND application_name = 'measuregraph' AND state = 'active'",
      ),
    ).toHaveLength(count),
  );

test('a result past the limit is cut, says so, and its statement ends', async () => {
  const { dataMart } = await version('dataMart(name: "Numbers") { run { rows truncated } }');
  expect(dataMart.run).toMatchObject({ rows: { length: 50 }, truncated: true });
  expect(await tool('run', { mart: 'Numbers' })).toMatch(
    /\[50\]\n\[Cut: The warehouse has more than these 50/,
  );
  await untilRunning(0);
});

test('a slow statement holds up no other, and ends at the time limit', async () => {
  const slow = version(runOf('Wait'));
  await untilRunning(1);
  expect((await version(runOf('Sales count'))).run.rows).toEqual([[5]]);
  expect((await slow).run.errors).toMatchObject([{ code: 'STATEMENT_TIMEOUT' }]);
  await untilRunning(0);
});

test('a caller who leaves cancels the statement', async () => {
  const leaving = new AbortController();
  const request = fetch(`${gateway.url}/graphql`, {
    method: 'POST',
    headers: { 'x-api-key': keys.default, 'content-type': 'application/json' },
    body: JSON.stringify(bodyOf(runOf('Wait'))),
    signal: leaving.signal,
  }).catch(() => undefined);
  await untilRunning(1);
  leaving.abort();
  await request;
  await eventually(async () =>
    expect(
      await gateway.store.prisma.auditRecord.count({ where: { reason: 'STATEMENT_CANCELLED' } }),
    ).toBe(1),
  );
  await untilRunning(0);
});

test('the MCP tool gives rows, or what to try', async () => {
  expect(await tool('run', { measures: 'Revenue' })).toBe(
    '1 row from Shop 1\n["Revenue"]\n["12345678901234570.19"]',
  );
  expect(await tool('run', { measures: ['Revenu'] })).toMatch(/UNKNOWN_MEMBER.*"Revenue"/);
});

test("a dimension's values come in order, a page at a time", async () => {
  const filters = '[{ member: "Amount", operator: GT, values: [0] }]';
  const values = async (first: number) =>
    (
      await version(
        `values(dimension: "Country", filters: ${filters}, first: ${first}) { values truncated }`,
      )
    ).values;
  expect(await values(3)).toEqual({ values: ['Austria', 'USA', null], truncated: false });
  expect(await values(2)).toEqual({ values: ['Austria', 'USA'], truncated: true });
});

test("a caller's policies hold for rows, for values and for a rollup, which the answer names", async () => {
  const text = SHOP.replace('project: Shop', 'project: Guarded').replace(
    'measures: [Sales count] }',
    'measures: [Sales count], serves_queries: true, view: { type: table, name: by_country } }',
  );
  const policies = `policies: [{ name: Own, rows: [{ formula: "[Country] = USER('country')" }] }]`;
  const own = await startGateway({
    models: [definitionOf(text + policies)],
    env: { MEASUREGRAPH_WAREHOUSE_URL: live.url },
  });
  try {
    await changeUser(own.store, 'member@example.com', {
      grants: { add: ['run'] },
      attributes: { set: { country: 'Austria' } },
    });
    const asked = '(query: { measures: ["Sales count"] })';
    const body = {
      query: `{ project(name: "Guarded") { version { run${asked} { rows rollups { name } } sql${asked} { rollups { name } } values(dimension: "Country") { values } } } }`,
    };
    const answer = async () =>
      (await call(`${own.url}/graphql`, { key: own.key, body })).json.data.project.version;
    const expected = (rollups: object[]) => ({
      run: { rows: [[2]], rollups },
      sql: { rollups },
      values: { values: ['Austria'] },
    });
    expect(await answer()).toEqual(expected([]));
    await runCli(['build', file('guarded.yaml', text + policies)], { env: own.env });
    expect(await answer()).toEqual(expected([{ name: 'By country' }]));
  } finally {
    await own.close();
  }
});

test('values are searched in any case, and a wildcard is text', async () => {
  expect(await tool('dimension_values', { dimension: 'Country', search: 'uS' })).toBe(
    '2 values of "Country" from Shop 1\n"Austria"\n"USA"',
  );
  expect(
    (await version('values(dimension: "Country", search: "%") { values }')).values.values,
  ).toEqual([]);
});

test.each([
  ['[{"company": "A", "url": "postgresql://u:hunter2@h"', 'must be a JSON list'],
  ['[{"url": "postgresql://u:hunter2@h"}]', 'Each has "company" and "url"'],
  ['[{"company": "A", "url": "oracle://u:hunter2@h"}]', 'not one for a known engine'],
  ['[{"company": "A", "url": "duckdb:a"}, {"company": "a", "url": "duckdb:hunter2"}]', 'twice'],
])('the setting %s is refused without being quoted', (value, message) => {
  const read = () => readSettings({ MEASUREGRAPH_WAREHOUSES: value });
  expect(read).toThrow(message);
  expect(read).not.toThrow('hunter2');
});

test("a rollup's status needs the grant, and a mart that is no rollup has none", async () => {
  const fields = 'dataMart(name: "By country") { buildStatus { state } }';
  expect((await ask(fields, gateway.key)).json.errors[0].extensions.code).toBe('FORBIDDEN');
  expect(await version(fields)).toEqual({ dataMart: { buildStatus: null } });
});
