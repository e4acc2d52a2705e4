const { setTimeout } = require('node:timers/promises');
const { Client } = require('undici');
const { judged } = require('./figures');
const { exchange } = require('./load');

const MOST_WAIT_MS = 250;
const PAUSE_MS = 5;

/**
 * Gives a function that does some work on the server while another caller repeats a light request,
 * and reports that caller's longest wait. `outcomeOf` judges the work's result, and says what it was.
 */
function bystander(server, request) {
  return async (name, work, outcomeOf) => {
    const client = new Client(server.url);
    await exchange(client, request);
    const startedAt = performance.now();
    let endedAt;
    const working = work().finally(() => (endedAt = performance.now()));
    working.catch(() => undefined);
    let longest = 0;
    while (endedAt === undefined) {
      const sentAt = performance.now();
      await exchange(client, request);
      longest = Math.max(longest, performance.now() - sentAt);
      await setTimeout(PAUSE_MS);
    }
    await client.close();
    const outcome = outcomeOf(await working);
    const figure = {
      ...judged(name, longest, ' ms', { atMost: MOST_WAIT_MS }),
      measured: `${outcome} in ${((endedAt - startedAt) / 1000).toFixed(2)} s`,
    };
    console.error(`  ${name}: ${figure.measured}, a wait of ${figure.result}`);
    return figure;
  };
}

module.exports = { bystander };
