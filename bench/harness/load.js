const { Client } = require('undici');

const CONNECTIONS = 64;

/**
 * Keeps 64 connections busy with the requests that `next` gives, until `isOver` says to stop, and
 * gives the rate and the server's processor time for each. One wrong answer ends the benchmark.
 */
async function load(server, next, isOver) {
  const clients = Array.from({ length: CONNECTIONS }, () => new Client(server.url));
  const before = await server.usage();
  const startedAt = performance.now();
  let sent = 0;
  try {
    await Promise.all(
      clients.map(async (client) => {
        while (!isOver({ sent, ms: performance.now() - startedAt })) {
          sent++;
          await exchange(client, next());
        }
      }),
    );
    const seconds = (performance.now() - startedAt) / 1000;
    const after = await server.usage();
    return { sent, rate: sent / seconds, cpuMs: (after.cpuMs - before.cpuMs) / sent };
  } finally {
    await Promise.all(clients.map((client) => client.destroy()));
  }
}

/** The bytes are compared as they arrive, never decoded, so the client is not what is measured. */
function exchange(client, { method, path, headers, body, expected }) {
  return new Promise((resolve, reject) => {
    let status;
    let length = 0;
    let isSame = true;
    client.dispatch(
      { method, path, headers, body },
      {
        onConnect() {},
        onError: reject,
        onHeaders(code) {
          status = code;
        },
        onData(chunk) {
          isSame &&= chunk.equals(expected.subarray(length, length + chunk.length));
          length += chunk.length;
        },
        onComplete() {
          if (status === 200 && isSame && length === expected.length) resolve();
          else reject(new Error(`A wrong answer to ${path}: status ${status}, ${length} bytes.`));
        },
      },
    );
  });
}

module.exports = { exchange, load };
