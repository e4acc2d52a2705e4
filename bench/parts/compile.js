const assert = require('node:assert/strict');
const { loadModel } = require('../../dist/cli/load-model');
const { compileQuery } = require('../../dist/sql/compile-query');
const { alternate } = require('../harness/alternate');
const { ratio } = require('../harness/figures');
const { distinctQueries } = require('../model/distinct-queries');
const { fillWarehouse } = require('../model/fill-warehouse');
const { cubeCompiler } = require('../peers/cube');
const { malloyCompiler } = require('../peers/malloy');

const WARM_UP_MS = 4000;
const ROUND_MS = 1000;
const ROUNDS = 5;
const BATCH = 20;

/** Queries to SQL in this process, against Malloy and Cube. None sees a query twice. */
async function compile(lab) {
  const model = lab.models.usual;
  const tables = model.fact_tables.slice(0, 20);
  const compilers = [
    await ourCompiler(lab.fileOf('usual')),
    await malloyCompiler(model, tables),
    await cubeCompiler(model, tables),
  ];
  await checkRows(lab, model, tables, compilers);
  compilers.push(await ourCompiler(withPolicies(lab, model), ACTOR));
  const [query] = distinctQueries(model, tables);
  assert.match(compilers[3].compile(compilers[3].write(query)), />= 3/);

  const runs = compilers.map((compiler) => timed(compiler, distinctQueries(model, tables)));
  for (const run of runs) await run(WARM_UP_MS);
  const [ours, malloy, cube, restricted] = await alternate(
    ROUNDS,
    runs.map((run) => () => run(ROUND_MS)),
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
  return lab.write('policies.json', JSON.stringify({ ...model, policies }));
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

/** Gives a function that compiles for some CPU time, from a query's text to SQL, and gives the rate. */
function timed({ write, compile }, queries) {
  return async (ms) => {
    let spent = 0;
    let count = 0;
    for (; spent < ms; count += BATCH) {
      const batch = Array.from({ length: BATCH }, () => queries.next().value);
      const written = batch.map(write);
      const statements = [];
      const before = process.cpuUsage();
      for (const text of written) statements.push(await compile(text));
      const { user, system } = process.cpuUsage(before);
      spent += (user + system) / 1000;
      for (const [at, sql] of statements.entries())
        assert.ok(sql.includes(`'${batch[at].filter.values[1]}'`), sql);
    }
    return (1000 * count) / spent;
  };
}

/** The compilers' SQL must give the same rows on PostgreSQL. */
async function checkRows(lab, model, tables, compilers) {
  const warehouse = await lab.database();
  await fillWarehouse(warehouse, model);
  const queries = distinctQueries(model, tables);
  for (let left = 40; left > 0; left--) {
    const query = queries.next().value;
    const results = [];
    for (const { write, compile } of compilers)
      results.push((await warehouse.query(await compile(write(query)))).map(rowText).sort());
    assert.notEqual(results[0].length, 0);
    for (const result of results) assert.deepEqual(result, results[0]);
  }
}

/** Malloy gives each row as one JSON value, named `row`. */
function rowText(result) {
  const values = Object.values(result.row ?? result);
  return values.map((value) => (isNaN(value) ? value : Number(value).toPrecision(9))).join();
}

module.exports = { compile };
