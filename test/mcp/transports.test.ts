import { largeModel } from '../analysis/lineage/shapes';
import { call } from '../support/call';
import { runCli } from '../support/cli';
import type { Engine } from '../support/engines/engine';
import { openPostgresql } from '../support/engines/postgresql';
import { startGateway, type Gateway } from '../support/gateway';
import { RETAIL_PATH } from '../support/models';
import { overHttp, overStdio } from './connect';

let gateway: Gateway;
let warehouse: Engine;

beforeAll(async () => {
  const model = largeModel(10);
  expect(model.measures).toHaveLength(20_000);
  [gateway, warehouse] = await Promise.all([startGateway({ models: [model] }), openPostgresql()]);
  await warehouse.run(
    `CREATE TABLE dim_499 AS SELECT * FROM (VALUES (1, 'North'), (2, 'South')) AS t (id, region)`,
  );
  // Every month has its sales, so a run at the turn of one finds the same.
  await warehouse.run(`
    CREATE TABLE fact_999 AS
    SELECT (date_trunc('month', now()) + months * interval '1 month')::date AS day, key_0, revenue
    FROM generate_series(-3, 1) AS months, (VALUES (1, 10), (1, 5), (2, 7)) AS t (key_0, revenue)`);
}, 300_000);

afterAll(async () => {
  await Promise.all([gateway.close(), warehouse.close()]);
});

test.each([
  ['HTTP', () => overHttp(`${gateway.url}/mcp`, gateway.key)],
  ['stdio, from a server', () => overStdio([gateway.url], { MEASUREGRAPH_API_KEY: gateway.key })],
])(
  'over %s, three calls lead from a question to SQL that runs, among 20,000 measures',
  async (_, connect) => {
    const agent = await connect();
    try {
      const found = await agent.ask('search', { text: 'revenue by region last month' });
      const [, measure] = /^measure "(.*?)"/m.exec(found)!;
      const fitting = await agent.ask('compatible_dimensions', {
        measures: [measure],
        text: 'region',
      });
      const [, dimension] = /^"(Region)"/m.exec(fitting)!;
      const query = {
        measures: [measure],
        dimensions: [dimension],
        time_dimensions: [{ dimension: 'metric_time', date_range: 'last month' }],
      };
      const { rows } = await warehouse.run(await agent.ask('sql', query));
      expect(rows.sort()).toEqual([
        ['North', 15],
        ['South', 7],
      ]);
      expect(found).toContain(`call sql with ${JSON.stringify(query)}`);
    } finally {
      await agent.close();
    }
  },
);

describe('over HTTP', () => {
  const message = (id) => ({
    jsonrpc: '2.0',
    id,
    method: 'tools/call',
    params: { name: 'list_projects' },
  });
  const post = (body, path = '/mcp') => call(gateway.url + path, { key: gateway.key, body });

  test('a call needs no session, and is audited', async () => {
    const { json, headers } = await post(message(1), '/api/mcp');
    expect(json.result.content[0].text).toContain('"Large"');
    expect(headers['mcp-session-id']).toBeUndefined();
    const query =
      '{ auditLog(filter: { who: "member@example.com" }, first: 1) { nodes { what action } } }';
    const audit = await call(`${gateway.url}/graphql`, { key: gateway.adminKey, body: { query } });
    expect(audit.json.data.auditLog.nodes).toEqual([
      { what: 'MCP', action: 'API_ACCESS_SUCCESSFUL' },
    ]);
  });

  test('a wrong key gets no further than the guard', async () => {
    await expect(overHttp(`${gateway.url}/mcp`, 'wrong')).rejects.toMatchObject({ code: 401 });
  });

  test('there are no streams, no other paths, and no batches that slip past the rate limit', async () => {
    const answers = [
      await post(undefined),
      await post(message(1), '/mcp/sse'),
      await post([message(1), message(2)]),
      await post({}),
    ];
    expect(answers.map(({ status, json }) => [status, json.jsonrpc])).toEqual(
      [405, 404, 400, 400].map((s) => [s, '2.0']),
    );
  });
});

describe('the command', () => {
  test('serves a model file', async () => {
    const agent = await overStdio([RETAIL_PATH]);
    const sql = await agent.ask('sql', { measures: ['Revenue'] }).finally(agent.close);
    expect(sql).toContain('fact_sales');
  });

  const failure = async (args, key?) => {
    const { code, stdout, stderr } = await runCli(['mcp', ...args], {
      env: { MEASUREGRAPH_API_KEY: key },
    });
    expect([code, stdout]).toEqual([1, '']);
    return stderr;
  };

  test('says what is wrong with the key before it serves', async () => {
    expect(await failure([gateway.url])).toContain('Set MEASUREGRAPH_API_KEY');
    expect(await failure(['--url', `${gateway.url}/mcp/`], 'wrong')).toMatch(
      /\/mcp answered 401: .* Check MEASUREGRAPH_API_KEY\./,
    );
  });
});
