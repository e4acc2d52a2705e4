const { once } = require('node:events');
const { setTimeout } = require('node:timers/promises');
const { isMainThread, parentPort, Worker, workerData } = require('node:worker_threads');
const { Client } = require('undici');
const { judged } = require('./figures');
const { exchange } = require('./load');

const MOST_WAIT_MS = 250;
const PAUSE_MS = 5;

/**
 * Gives a function that does some work on the server while another caller repeats a light request,
 * and reports that caller's longest wait. `outcomeOf` judges the work's result, and says what it was.
 */
function bystander({ url }, request) {
  return async (name, work, outcomeOf) => {
    // In a thread, so that reading a large answer here does not count as a wait.
    const caller = new Worker(__filename, { workerData: { url, request } });
    try {
      await once(caller, 'message');
      const startedAt = performance.now();
      const stop = () => caller.postMessage('stop');
      const [result, [longest]] = await Promise.all([
        work().finally(stop),
        once(caller, 'message'),
      ]);
      const seconds = (performance.now() - startedAt) / 1000;
      const figure = {
        ...judged(name, longest, ' ms', { atMost: MOST_WAIT_MS }),
        measured: `${outcomeOf(result)} in ${seconds.toFixed(2)} s`,
      };
      console.error(`  ${name}: ${figure.measured}, a wait of ${figure.result}`);
      return figure;
    } finally {
      await caller.terminate();
    }
  };
}

async function keepAsking({ url, request }) {
  const client = new Client(url);
  const expected = Buffer.from(request.expected);
  const ask = () => exchange(client, { ...request, expected });
  let [longest, isOver] = [0, false];
  parentPort.once('message', () => (isOver = true));
  await ask();
  parentPort.postMessage('ready');
  while (!isOver) {
    const sentAt = performance.now();
    await ask();
    longest = Math.max(longest, performance.now() - sentAt);
    await setTimeout(PAUSE_MS);
  }
  parentPort.postMessage(longest);
}

if (!isMainThread) void keepAsking(workerData);

module.exports = { bystander };
