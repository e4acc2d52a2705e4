import { randomBytes } from 'node:crypto';
import { Client } from 'pg';
import { loadModel } from '../../../src/library/load-model';
import { parseSchedule } from '../../../src/model/rollups';
import { readBuildStatus } from '../../../src/run/rollups/build-status';
import { withWarehouse } from '../../../src/warehouse/warehouse';
import { parseWarehouseUrl } from '../../../src/warehouse/warehouse-url';
import { runCli, spawnCli } from '../../support/cli';
import { eventually } from '../../support/eventually';
import { graphOf } from '../../support/models';
import { query } from '../../support/postgres';
import { LIVE_ENGINES, useWarehouse, type LiveWarehouse } from '../../warehouse/support/warehouses';
import { useFolder } from '../shop';

const warehouses = LIVE_ENGINES.map(useWarehouse);
const [postgresql] = warehouses;
const file = useFolder();
const daysAgo = (days: number) =>
  new Date(Date.now() - days * 86_400_000).toISOString().slice(0, 10);

const modelText = ({
  source = 'sales',
  view = 'name: daily',
  keys = '',
  formula = 'SUM([Amount])',
}) => `
format: 1
project: Shop
connections: [{ name: W, type: postgresql }]
fact_tables:
  - name: Sales
    connection: W
    table: ${source}
    facts: [{ name: Amount, column: amount, type: numeric }]
    dimensions: [{ name: Date, column: sold_on, type: date }]
    measures: [{ name: Revenue, formula: '${formula}' }, { name: Share, formula: '[Revenue] / TOTAL([Revenue])' }]
data_marts:
  - name: Daily
    type: with_grouping
    fact_tables: [Sales]
    dimensions: [{ name: Date, granularity: day }]
    measures: [Revenue]
    serves_queries: true
    view: { type: table, ${view} }
    ${keys}`;

/** A source table and a model of a test's own. Its sales are 1 today, 10 long ago and 100 with no date. */
async function shopOn(live: LiveWarehouse, first: Parameters<typeof modelText>[0] = {}) {
  const id = randomBytes(4).toString('hex');
  const [source, rollup] = [`sales_${id}`, `daily_${id}`];
  const path = file(`${id}.yaml`);
  const env = { MEASUREGRAPH_WAREHOUSE_URL: live.url };
  const shop = {
    source,
    rollup,
    path,
    env,
    define: (parts: typeof first) =>
      file(`${id}.yaml`, modelText({ source, view: `name: ${rollup}`, ...first, ...parts })),
    sell: (days: number, amount: number) =>
      live.write(`INSERT INTO ${source} VALUES ('${daysAgo(days)}', ${amount})`),
    build: (...flags: string[]) => runCli(['build', path, ...flags], { env }),
    /** The revenue, and whether it came from the rollup. */
    async revenue(...flags: string[]) {
      const input = '{"measures": ["Revenue"]}';
      const { rows, rollups } = JSON.parse(
        (await runCli(['run', path, '--query', '-', '--json', ...flags], { env, input })).stdout,
      );
      return `${rows[0][0]} from ${rollups?.join() ?? 'the source'}`;
    },
  };
  shop.define({});
  await live.write(
    live.engine === 'clickhouse'
      ? `CREATE TABLE ${source} (sold_on Nullable(Date), amount Int32) ENGINE = Memory`
      : `CREATE TABLE ${source} (sold_on date, amount int)`,
    `INSERT INTO ${source} VALUES ('${daysAgo(0)}', 1), ('${daysAgo(400)}', 10), (NULL, 100)`,
  );
  return shop;
}

describe.each(warehouses)('on $engine', (live) => {
  test('a rollup is read once it is built, and not when its definition has changed', async () => {
    const shop = await shopOn(live, { view: 'schema: marts, name: Daily sales' });
    expect(await shop.revenue()).toBe('111 from the source');
    expect(await shop.build()).toMatchObject({ code: 0, stdout: 'Built "Daily".\n' });
    await shop.sell(0, 1000);
    expect(await shop.revenue()).toBe('111 from Daily');
    expect(await shop.revenue('--source-only')).toBe('1111 from the source');

    shop.define({ formula: 'SUM([Amount] * 2)' });
    expect(await shop.revenue()).toBe('2222 from the source');
    const { stdout } = await runCli(
      ['sql', shop.path, '--query', '-', '--explain', '--dialect', live.engine],
      {
        env: shop.env,
        input: 'measures: [Revenue]',
      },
    );
    expect(stdout).toContain('"Daily" is not read: its table was built from another definition.');
    await shop.build();
    expect(await shop.revenue()).toBe('2222 from Daily');
  });

  test('an update window computes only the latest partitions anew', async () => {
    const keys =
      'build: { update_window: 3 days, partition: month, indexes: [{ columns: [date] }] }';
    const shop = await shopOn(live, { keys });
    await shop.build();
    await shop.sell(2, 1000);
    await shop.sell(399, 10_000);
    expect((await shop.build()).stdout).toBe(
      `Updated "Daily" from ${daysAgo(3).slice(0, 8)}01 on.\n`,
    );
    expect(await shop.revenue()).toBe('1111 from Daily');
    expect((await shop.build('--force')).stdout).toBe('Built "Daily".\n');
    expect(await shop.revenue()).toBe('11111 from Daily');
  });
});

test('only what is due is built, and a window counts back from the last build', async () => {
  const shop = await shopOn(postgresql, { keys: 'build: { every: 1 year, update_window: 1 day }' });
  await shop.build();
  const nextYear = new Date().getUTCFullYear() + 1;
  expect((await shop.build()).stdout).toBe(
    `"Daily" is not due until ${nextYear}-01-01T00:00:00Z.\n`,
  );

  const [{ record }] = await query(
    postgresql.url,
    `SELECT obj_description('${shop.rollup}'::regclass) AS record`,
  );
  await postgresql.write(
    `COMMENT ON TABLE ${shop.rollup} IS '${record.replace(/\d{4}-\d\d-\d\d/, daysAgo(380))}'`,
  );
  await shop.sell(200, 1000);
  expect((await shop.build()).stdout).toBe(`Updated "Daily" from ${daysAgo(381)} on.\n`);
  expect(await shop.revenue()).toBe('1111 from Daily');
});

test("a rollup's status follows its table, its schedule and its definition", async () => {
  const shop = await shopOn(postgresql, { keys: 'build: { every: 1 year }' });

  const status = async (now?: Date) => {
    const { graph } = await loadModel(shop.path);
    return withWarehouse(parseWarehouseUrl(postgresql.url), {}, (warehouse) =>
      readBuildStatus(graph, graph.dataMarts.all[0], warehouse, now),
    );
  };
  expect(await status()).toEqual({ state: 'missing' });
  await shop.build();
  const dueAt = new Date(Date.UTC(new Date().getUTCFullYear() + 1));
  expect(await status()).toEqual({ state: 'fresh', builtAt: expect.any(Date), dueAt });
  expect(await status(dueAt)).toMatchObject({ state: 'due' });
  shop.define({ keys: 'build: { update_window: 1 day }' });
  expect(await status()).toMatchObject({ state: 'unscheduled' });
  shop.define({ formula: 'SUM([Amount] * 2)' });
  expect(await status()).toMatchObject({ state: 'outdated' });
  await postgresql.write(`COMMENT ON TABLE ${shop.rollup} IS NULL`);
  expect(await status()).toEqual({ state: 'missing' });
  shop.define({ keys: '' });
  expect(await status()).toEqual({ state: 'external' });
});

test('a rollup whose rows depend on other periods is always built whole', async () => {
  const shop = await shopOn(postgresql);
  const text = modelText({
    source: shop.source,
    view: `name: ${shop.rollup}`,
    keys: 'build: { update_window: 1 day }',
  });
  const path = file('share.yaml', text.replace('measures: [Revenue]', 'measures: [Share]'));
  await runCli(['build', path], { env: shop.env });
  expect((await runCli(['build', path], { env: shop.env })).stdout).toBe('Built "Daily".\n');
});

test('a build that is killed, or that fails, leaves the old rollup whole and nothing else', async () => {
  const shop = await shopOn(postgresql);
  await shop.build();
  await shop.sell(0, 1000);
  const tables = () => query(postgresql.url, 'SELECT relname FROM pg_class ORDER BY 1');
  const before = await tables();

  // A reader's lock holds the build at its swap, with the new table filled.
  const reader = new Client(postgresql.url);
  await reader.connect();
  await reader.query(`BEGIN; SELECT * FROM ${shop.rollup}`);
  const { child, done } = spawnCli(['build', shop.path], { env: shop.env });
  await eventually(async () =>
    expect(
      await query(
        postgresql.url,
        "SELECT query FROM pg_stat_activity WHERE wait_event_type = 'Lock' AND datname = current_database()",
      ),
    ).toEqual([{ query: expect.stringMatching(/^DROP TABLE/) }]),
  );
  child.kill('SIGKILL');
  await done;
  await reader.end();
  expect(await shop.revenue()).toBe('111 from Daily');

  await postgresql.write(`ALTER TABLE ${shop.source} RENAME amount TO gone`);
  expect(await shop.build()).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(
      /1 of 1 rollups could not be built.\n {2}"Daily": .*amount does not exist/,
    ),
  });
  expect(await shop.revenue()).toBe('111 from Daily');
  expect(await tables()).toEqual(before);
});

test("a new table has its indexes and the old one's readers, and the writer's URL comes first", async () => {
  const shop = await shopOn(postgresql, {
    keys: 'build: { indexes: [{ columns: [Date, Revenue] }] }',
  });
  await shop.build();
  await postgresql.write(`GRANT SELECT ON ${shop.rollup} TO PUBLIC`);
  const env = {
    MEASUREGRAPH_BUILD_URL: postgresql.url,
    MEASUREGRAPH_WAREHOUSE_URL: 'duckdb:absent.duckdb',
  };
  expect(await runCli(['build', shop.path], { env })).toMatchObject({ code: 0 });
  expect(
    await query(
      postgresql.url,
      `SELECT indexdef, has_table_privilege('public', tablename, 'SELECT') AS open FROM pg_indexes WHERE tablename = '${shop.rollup}'`,
    ),
  ).toEqual([{ indexdef: expect.stringContaining('("Date", "Revenue")'), open: true }]);
});

test("another tool's table is read as it is, and replaced only if it has the mart's columns", async () => {
  const shop = await shopOn(postgresql);
  await postgresql.write(
    `CREATE TABLE ${shop.rollup} AS SELECT current_date AS "Date", 7 AS precious`,
  );
  expect(await shop.revenue()).toBe('111 from the source');
  expect((await shop.build('--force')).stderr).toContain('has other columns, so it is left alone');
  await postgresql.write(`ALTER TABLE ${shop.rollup} RENAME precious TO "Revenue"`);
  expect(await shop.revenue()).toBe('7 from Daily');
  await shop.build();
  expect(await shop.revenue()).toBe('111 from Daily');
});

test('--print needs no warehouse, runs nothing, and writes a script that works', async () => {
  const shop = await shopOn(postgresql, { keys: 'build: {}' });
  expect((await shop.build('--print')).code).toBe(0);
  expect(await shop.revenue()).toBe('111 from the source');
  await query(postgresql.url, (await runCli(['build', shop.path, '--print'])).stdout);
  expect(await shop.revenue()).toBe('111 from Daily');
});

test.each([
  [
    'Cube',
    'refresh_key: { every: 1 hour, incremental: true, update_window: 7 day }, indexes: [{ name: i, columns: [CUBE.sold_on] }]',
  ],
  [
    'Olytix',
    'refresh: { every: 1 hour, incremental: true, update_window: 7 days }, indexes: [{ columns: [sold_on] }]',
  ],
])("%s's pre-aggregation is a rollup that is read only once it is built", async (tool, keys) => {
  const { source, env } = await shopOn(postgresql);
  const path = file(
    `${tool}.yaml`,
    `cubes:
      - name: orders
        sql_table: ${source}
        dimensions: [{ name: sold_on, type: time, sql: sold_on }]
        measures: [{ name: revenue, type: sum, sql: amount }]
        pre_aggregations:
          - { name: ${tool}, measures: [revenue], time_dimension: sold_on, granularity: day, partition_granularity: month, ${keys} }`,
  );
  const ask = async (command: string, given: object) =>
    JSON.parse(
      (
        await runCli([command, path, '--query', '-', '--json'], {
          env: { ...given },
          input: 'measures: [orders.revenue]',
        })
      ).stdout,
    );
  expect(await ask('run', env)).toEqual({ columns: expect.anything(), rows: [[111]] });
  await runCli(['build', path], { env });
  expect(await ask('run', env)).toMatchObject({ rollups: [`orders.${tool}`], rows: [[111]] });
  expect((await ask('sql', {})).rollups).toBeUndefined();
  expect((await loadModel(path)).graph.dataMarts.all[0].definition.build).toEqual({
    every: '1 hour',
    updateWindow: { count: 7, unit: 'day' },
    partition: 'month',
    indexes: [{ columns: ['orders.sold_on'] }],
  });
});

test.each([
  ['1 hour', 'UTC', '2026-03-01T10:00:01Z', '2026-03-01T11:00:00Z'],
  ['15 minutes', 'UTC', '2026-03-01T10:14:59Z', '2026-03-01T10:15:00Z'],
  ['1 day', 'Europe/Berlin', '2026-03-29T12:00:00Z', '2026-03-29T22:00:00Z'],
  ['1 week', 'UTC', '2026-03-01T10:00:00Z', '2026-03-02T00:00:00Z'],
  ['1 quarter', 'UTC', '2026-03-31T23:00:00Z', '2026-04-01T00:00:00Z'],
  ['30 5 * * *', 'America/New_York', '2026-03-01T11:00:00Z', '2026-03-02T10:30:00Z'],
])('every %s in %s: after %s it is due at %s', (every, zone, built, due) =>
  expect(parseSchedule(every, zone)!(new Date(built))).toEqual(new Date(due)),
);

test.each([
  [{ view: 'name: sales' }, 'Its view is also the table of "Sales"'],
  [{ keys: 'build: { every: often }' }, '"often" is no schedule'],
  [{ keys: 'build: { every: 61 * * * * }' }, 'is no schedule'],
  [{ keys: 'build: { indexes: [{ columns: [Region] }] }' }, '"Region" is none'],
  [{ keys: 'build: { timezone: Mars }' }, 'Unknown time zone "Mars"'],
])('%j is an error', (parts, message) => expect(() => graphOf(modelText(parts))).toThrow(message));
