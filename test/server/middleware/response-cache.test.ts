import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { call } from '../../support/call';
import { startGateway, type Gateway } from '../../support/gateway';
import { RETAIL_PATH } from '../../support/models';

let gateway: Gateway;
beforeAll(async () => {
  const env = { MEASUREGRAPH_RESPONSE_CACHE_SIZE: '40KB' };
  gateway = await startGateway({ models: [RETAIL_PATH], env });
});
afterAll(() => gateway.close());

const MEASURES = '/rmd-api/v1/projects/12/versions/33/measures';
const queryOf = (fields: string) =>
  `{ project(restId: 12) { version { measures(first: 1) { nodes { ${fields} } } } } }`;
const post = (query: string) =>
  call(`${gateway.url}/graphql`, { key: gateway.key, body: { query } });
const get = (path: string, headers = {}) => call(gateway.url + path, { key: gateway.key, headers });

/** Whether the request had to be worked out. */
async function isNew(request: () => Promise<unknown>) {
  const spy = jest.spyOn(gateway.store.catalog, 'graphs');
  await request();
  const reads = spy.mock.calls.length;
  spy.mockRestore();
  return reads > 0;
}

test('the oldest replies make room, and one over a quarter of the cache is not kept', async () => {
  const huge = queryOf(`${'x'.repeat(12_000)}: name`);
  for (let index = 0; index < 50; index++) await post(queryOf(`n${index}: name`));
  await post(huge);
  const again = [];
  for (const query of [queryOf('n49: name'), queryOf('n0: name'), huge])
    again.push(await isNew(() => post(query)));
  expect(again).toEqual([false, true, true]);
});

test('a kept REST reply has the same headers, follows the language, and can be a 304', async () => {
  const path = `${MEASURES}?pageSize=2`;
  const first = await get(path);
  expect(await isNew(() => get(path))).toBe(false);
  const second = await get(path);
  expect(second.text).toBe(first.text);
  expect(Object.keys(second.headers)).toEqual(Object.keys(first.headers));
  expect(second.headers['x-request-id']).not.toBe(first.headers['x-request-id']);
  expect((await get(path, { 'if-none-match': first.headers.etag })).status).toBe(304);
  expect((await get(path, { 'accept-language': 'ru' })).json.measures[0].status).toBe('Активный');
});

test('a body that arrives in pieces is read whole, kept, and leaves the connection usable', async () => {
  const body = JSON.stringify({ query: queryOf('late: name') });
  const socket = connect(Number(new URL(gateway.url).port), '127.0.0.1').setNoDelay();
  const send = async () => {
    socket.write(
      `POST /graphql HTTP/1.1\r\nHost: test\r\nX-Api-Key: ${gateway.key}\r\nContent-Type: application/json\r\nContent-Length: ${body.length}\r\n\r\n${body.slice(0, 9)}`,
    );
    await setTimeout(100);
    socket.write(body.slice(9));
    expect(String(await once(socket, 'data'))).toContain('{"late":"Revenue"}');
  };
  expect([await isNew(send), await isNew(send), await isNew(send)]).toEqual([true, false, false]);
  socket.destroy();
});

test('a compressed body is answered', async () => {
  const response = await fetch(`${gateway.url}/graphql`, {
    method: 'POST',
    headers: {
      'x-api-key': gateway.key,
      'content-type': 'application/json',
      'content-encoding': 'gzip',
    },
    body: gzipSync(JSON.stringify({ query: queryOf('name') })),
  });
  expect(await response.text()).toContain('Revenue');
});
