const assert = require('node:assert/strict');
const { dump } = require('js-yaml');
const { loadModel } = require('../../dist/cli/load-model');
const { compileQuery } = require('../../dist/sql/compile-query');
const { alternate } = require('../harness/alternate');
const { ratio } = require('../harness/figures');
const { contestant } = require('../harness/time-compiler');
const { distinctQueries } = require('../model/distinct-queries');
const { fillWarehouse } = require('../model/fill-warehouse');
const { startCompiler } = require('../peers/compiler-process');

const TABLES = 20;
const WARM_UP_MS = 6000;
const ROUND_MS = 1000;
const ROUNDS = 11;

/** Queries to SQL, against Malloy and Cube. None sees a query twice. */
async function compile(lab) {
  const model = lab.models.usual;
  const own = async (file, actor) =>
    contestant(
      await ourCompiler(file, actor),
      distinctQueries(model, model.fact_tables.slice(0, TABLES)),
    );
  const peers = await Promise.all(
    ['malloy', 'cube'].map((peer) => startCompiler(peer, model, TABLES)),
  );
  try {
    const compilers = [await own(lab.fileOf('usual')), ...peers];
    await checkRows(lab, model, compilers);
    const restricted = await own(withPolicies(lab, model), ACTOR);
    assert.match((await restricted.statements(1))[0], />= 3/);
    // Ours take their turns next to each other, since theirs is the closest comparison.
    return await compare([restricted, ...compilers]);
  } finally {
    for (const peer of peers) await peer.stop();
  }
}

async function compare(compilers) {
  for (const { rate } of compilers) await rate(WARM_UP_MS);
  const [restricted, ours, malloy, cube] = await alternate(
    ROUNDS,
    compilers.map(
      ({ rate }) =>
        () =>
          rate(ROUND_MS),
    ),
  );
  const each = (rates) => rates.map((rate) => 1e6 / rate);
  return [
    ratio('Compiling distinct queries, against Malloy', 'queries/s', ours, malloy, { atLeast: 50 }),
    ratio('Compiling distinct queries, against Cube', 'queries/s', ours, cube, { atLeast: 25 }),
    ratio('Compiling under policies, against none', 'µs CPU', each(restricted), each(ours), {
      atMost: 1.2,
    }),
  ];
}

const ACTOR = { groups: ['staff'], attributes: { least: 3 } };

/** The model with a row rule on every fact table, and a policy that binds somebody else. */
function withPolicies(lab, model) {
  const rows = model.fact_tables.map(({ name, facts }) => ({
    sql: `${facts[0].column} >= {{least}}`,
    tables: { names: [name] },
  }));
  const policies = [
    { name: 'Own rows', for: ['staff'], rows },
    { name: 'Guests', for: ['guests'], hide: [model.fact_tables[0].measures[0].name] },
  ];
  return lab.write('policies.yaml', dump({ ...model, policies }));
}

async function ourCompiler(file, actor) {
  const graph = await loadModel(file);
  return {
    write: ({ measures, by, filter, limit }) =>
      JSON.stringify({
        measures: measures.map(({ name }) => name),
        dimensions: by.map(({ dimension }) => dimension.name),
        filters: [{ member: filter.dimension.name, operator: 'equals', values: filter.values }],
        order: [{ member: measures[0].name, direction: 'desc' }],
        limit,
      }),
    compile: (text) => compileQuery(graph, JSON.parse(text), { actor }).sql,
  };
}

/** The compilers' SQL must give the same rows on PostgreSQL. */
async function checkRows(lab, model, compilers) {
  const warehouse = await lab.database();
  await fillWarehouse(warehouse, model);
  const rowsOf = async (sql) => (await warehouse.query(sql)).map(rowText).sort();
  const [ours, ...others] = await Promise.all(compilers.map(({ statements }) => statements(40)));
  for (const [at, sql] of ours.entries()) {
    const rows = await rowsOf(sql);
    assert.notEqual(rows.length, 0);
    for (const statements of others) assert.deepEqual(await rowsOf(statements[at]), rows);
  }
}

/** Malloy gives each row as one JSON value, named `row`. */
function rowText(result) {
  const values = Object.values(result.row ?? result);
  return values.map((value) => (isNaN(value) ? value : Number(value).toPrecision(9))).join();
}

module.exports = { compile };
