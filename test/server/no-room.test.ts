import { getHeapStatistics } from 'node:v8';
import { call } from '../support/call';
import { startGateway, type Gateway } from '../support/gateway';
import { RETAIL_PATH } from '../support/models';

let gateway: Gateway;
beforeAll(async () => {
  gateway = await startGateway({ models: [RETAIL_PATH] });
  const extent = { bytes: getHeapStatistics().heap_size_limit, counts: {} };
  jest.spyOn(gateway.store.catalog, 'extents').mockResolvedValue([extent]);
});
afterAll(() => gateway.close());

test('REST names the limit that a version does not fit in', async () => {
  const path = '/df-api/v1/projects/12/versions/33/relationships';
  const { status, json } = await call(gateway.url + path, { key: gateway.key });
  expect(status).toBe(503);
  expect(json.error).toMatchObject({ code: 'LIMIT_EXCEEDED', details: { limit: 'loadedBytes' } });
});

test('so does MCP', async () => {
  const params = { name: 'search', arguments: { text: 'revenue' } };
  const { json } = await call(`${gateway.url}/mcp`, {
    key: gateway.key,
    headers: { accept: 'application/json, text/event-stream' },
    body: { jsonrpc: '2.0', id: 1, method: 'tools/call', params },
  });
  expect(json.result.isError).toBe(true);
  expect(json.result.content[0].text).toContain('bytes of memory');
});
