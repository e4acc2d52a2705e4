const assert = require('node:assert/strict');

const BATCH = 20;

/** Gives a function that compiles for some CPU time, from a query's text to SQL, and gives the rate. */
function timeCompiler({ write, compile }, queries) {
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

/** The SQL of the next so many queries. */
async function statementsOf({ write, compile }, queries, count) {
  const statements = [];
  while (statements.length < count) statements.push(await compile(write(queries.next().value)));
  return statements;
}

/** What the benchmark asks of a compiler. No two queries that it is given are alike. */
function contestant(compiler, queries) {
  return {
    rate: timeCompiler(compiler, queries),
    statements: (count) => statementsOf(compiler, queries, count),
  };
}

module.exports = { contestant };
