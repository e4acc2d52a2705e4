const assert = require('node:assert/strict');
const { Client } = require('pg');
const undici = require('undici');
const { alternate } = require('../harness/alternate');
const { median, megabytes, ratio } = require('../harness/figures');
const { runCommand } = require('../harness/processes');

const CLI = require.resolve('../../bin/measuregraph.js');
const SALES = 10_000_000;
const QUICK_MS = 10;

/** What `run` adds to the driver, what a rollup saves, and the memory of a large result. */
async function running(lab) {
  const warehouse = await lab.database();
  const driver = new Client({ connectionString: warehouse.url });
  await driver.connect();
  try {
    await fill(driver);
    const model = lab.write('running.json', JSON.stringify(MODEL));
    const env = { MEASUREGRAPH_WAREHOUSE_URL: warehouse.url };
    const store = await lab.store();
    await store.run('import', model);
    await store.run('user', 'grant', 'bench@example.com', 'run');
    const ask = asker(await store.serve({ cache: true, ...env }));
    return [
      await overhead(ask, driver, store),
      await routing(ask, driver, () => runCommand([CLI, 'build', model], env)),
      await streaming((limit) =>
        runCommand([CLI, 'run', model, '--mart', 'Lines', '--limit', limit, '--csv'], env),
      ),
    ];
  } finally {
    await driver.end();
  }
}

async function overhead(ask, driver, store) {
  const query = { measures: ['Recent revenue'], dimensions: ['Region'], order: { Region: 'asc' } };
  const { sql } = await ask(query);
  const alone = () => driver.query({ text: sql, rowMode: 'array' });
  const [warmUps, rounds, each] = [10_000, 5, 100];
  // On an empty table, so that the server soon reaches the speed of one that has long been up.
  for (let count = 0; count < warmUps; count++) await ask(query);
  await sizeRecent(driver, alone);
  assert.deepEqual(
    (await ask(query)).rows,
    (await alone()).rows.map(([region, revenue]) => [region, Number(revenue)]),
  );

  // Single requests take turns, so that both sides meet the same machine.
  const results = [];
  for (let round = 0; round < rounds; round++)
    results.push(
      (await alternate(each, [() => timed(() => ask(query)), () => timed(alone)])).map(median),
    );
  const [{ count }] = await store.query("SELECT count(*) FROM audit_log WHERE what = 'Run'");
  assert.equal(Number(count), 2 + warmUps + rounds * each, 'Runs and audit rows differ.');
  const [ours, theirs] = [0, 1].map((side) => results.map((result) => result[side]));
  return ratio('Running over HTTP, against the driver alone', 'ms', ours, theirs, { atMost: 1.3 });
}

async function routing(ask, driver, build) {
  const query = {
    measures: ['Revenue', 'Per sale'],
    dimensions: ['Region', 'Date.quarter'],
    order: { Region: 'asc', 'Date.quarter': 'asc' },
  };
  const unrouted = await ask(query);
  await build();
  const routed = await ask(query);
  assert.deepEqual([unrouted.rollups, routed.rollups], [[], [{ name: 'Daily' }]]);
  assert.deepEqual(routed.rows, unrouted.rows);

  const [slow, quick] = await alternate(3, [
    async () => {
      await driver.query('ALTER TABLE daily RENAME TO hidden');
      const ms = await timed(() => ask(query));
      await driver.query('ALTER TABLE hidden RENAME TO daily');
      return ms;
    },
    async () => median((await alternate(9, [() => timed(() => ask(query))]))[0]),
  ]);
  return ratio('10 million rows, from the source against a rollup', 'ms', slow, quick, {
    atLeast: 50,
  });
}

async function streaming(run) {
  const peakOf = (rows) => async () => {
    const { stdout, peak } = await run(String(rows));
    assert.equal(stdout.split('\n').length, rows + 2);
    return megabytes(peak);
  };
  const [large, small] = await alternate(3, [peakOf(1_000_000), peakOf(100_000)]);
  return ratio('Peak memory of a million rows as CSV, against 100,000', 'MB', large, small, {
    atMost: 1.25,
  });
}

async function fill(driver) {
  await driver.query(`
    CREATE TABLE stores AS SELECT n AS id, 'Store ' || n AS name, 'Region ' || n % 4 AS region FROM generate_series(0, 19) n;
    CREATE UNLOGGED TABLE sales AS
    SELECT n AS id, DATE '2023-01-01' + n % 1096 AS sold_on, n / 1096 % 20 AS store_id, (n % 9973 / 100.0)::numeric(12, 2) AS amount
    FROM generate_series(1, ${SALES}) n;
    CREATE TABLE recent (LIKE sales)`);
  await driver.query('VACUUM ANALYZE');
}

/** Keeps as many recent sales as take this machine ten milliseconds to add up. */
async function sizeRecent(driver, run) {
  let rows = 30_000;
  for (let attempt = 0; attempt < 6; attempt++) {
    await driver.query(`TRUNCATE recent; INSERT INTO recent SELECT * FROM sales LIMIT ${rows}`);
    await driver.query('VACUUM ANALYZE recent');
    const [times] = await alternate(101, [() => timed(run)]);
    if (Math.abs(median(times) / QUICK_MS - 1) < 0.05) return;
    rows = Math.round((rows * QUICK_MS) / median(times));
  }
}

function asker({ url, key }) {
  const client = new undici.Client(url);
  const headers = { 'x-api-key': key, 'content-type': 'application/json' };
  const text = `query ($json: JSON) { project(name: "Shop") { version {
    run(json: $json) { sql rows rollups { name } errors { message } } } } }`;
  return async (query) => {
    const body = JSON.stringify({ query: text, variables: { json: query } });
    const response = await client.request({ method: 'POST', path: '/graphql', headers, body });
    const { run } = (await response.body.json()).data.project.version;
    assert.deepEqual(run.errors, []);
    return run;
  };
}

async function timed(work) {
  const startedAt = performance.now();
  await work();
  return performance.now() - startedAt;
}

const factTable = (name, more) => ({
  name,
  connection: 'Warehouse',
  table: name.toLowerCase(),
  facts: [{ name: 'Amount', column: 'amount', type: 'numeric' }],
  relationships: [{ dimension_group: 'Stores', foreign_key: 'store_id' }],
  ...more,
});

const MODEL = {
  format: 1,
  project: 'Shop',
  connections: [{ name: 'Warehouse', type: 'postgresql' }],
  dimension_groups: [
    {
      name: 'Stores',
      connection: 'Warehouse',
      table: 'stores',
      primary_key: 'id',
      dimensions: ['Name', 'Region'].map((name) => ({
        name,
        column: name.toLowerCase(),
        type: 'text',
      })),
    },
  ],
  fact_tables: [
    factTable('Sales', {
      dimensions: [
        { name: 'Id', column: 'id', type: 'numeric' },
        { name: 'Date', column: 'sold_on', type: 'date' },
      ],
      measures: [
        { name: 'Revenue', formula: 'SUM([Amount])' },
        { name: 'Sales count', formula: 'COUNT(*)' },
        { name: 'Per sale', formula: '[Revenue] / [Sales count]' },
      ],
    }),
    factTable('Recent', { measures: [{ name: 'Recent revenue', formula: 'SUM([Amount])' }] }),
  ],
  data_marts: [
    {
      name: 'Daily',
      type: 'with_grouping',
      fact_tables: ['Sales'],
      dimensions: [{ name: 'Date', granularity: 'day' }, 'Region', 'Name'],
      measures: ['Revenue', 'Sales count'],
      serves_queries: true,
      view: { type: 'table', name: 'daily' },
    },
    {
      name: 'Lines',
      type: 'without_grouping',
      fact_tables: ['Sales'],
      dimensions: ['Id', 'Date', 'Name'],
      facts: ['Amount'],
    },
  ],
};

module.exports = { running };
