// A peer's compiler runs in a process of its own, so that no side pays for another's garbage or compiled code.
const { fork } = require('node:child_process');
const { once } = require('node:events');
const { contestant } = require('../harness/time-compiler');
const { distinctQueries } = require('../model/distinct-queries');

/** Starts `malloy` or `cube` on the model's first so many tables. It ends with `stop`, or with this process. */
async function startCompiler(peer, model, tableCount) {
  const child = fork(__filename);
  const ended = once(child, 'exit');
  const ask = async (method, ...args) => {
    child.send({ method, args });
    const failed = ended.then(() => Promise.reject(new Error(`The process of ${peer} ended.`)));
    return (await Promise.race([once(child, 'message'), failed]))[0].result;
  };
  await ask('load', peer, model, tableCount);
  return {
    rate: (ms) => ask('rate', ms),
    statements: (count) => ask('statements', count),
    stop: () => (child.kill(), ended),
  };
}

function serve() {
  const methods = {
    async load(peer, model, tableCount) {
      const tables = model.fact_tables.slice(0, tableCount);
      const compiler = await require(`./${peer}`)[`${peer}Compiler`](model, tables);
      Object.assign(methods, contestant(compiler, distinctQueries(model, tables)));
    },
  };
  process.on('message', async ({ method, args }) =>
    process.send({ result: await methods[method](...args) }),
  );
  process.on('disconnect', () => process.exit());
}

if (require.main === module) serve();

module.exports = { startCompiler };
