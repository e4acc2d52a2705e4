import { join } from 'node:path';
import { Client, StreamableHTTPClientTransport } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { createKey } from '../../src/access/keys/keys';
import { createCompany } from '../../src/store/companies/create-company';
import { call } from '../support/call';
import { ROOT } from '../support/cli';
import { startGateway, type Gateway } from '../support/gateway';
import { RETAIL_PATH } from '../support/models';

const LISTED = 'https://agent.example.com';
const MODEL = 'measuregraph://model/Retail/2026.1';
let gateway: Gateway;
beforeAll(async () => {
  gateway = await startGateway({
    models: [RETAIL_PATH],
    env: { MEASUREGRAPH_CORS_ORIGINS: LISTED },
  });
});
afterAll(() => gateway.close());

const http = (key = gateway.key) =>
  new StreamableHTTPClientTransport(new URL(`${gateway.url}/mcp`), {
    requestInit: { headers: { 'X-Api-Key': key } },
  });
const stdio = (source: string) =>
  new StdioClientTransport({
    command: process.execPath,
    args: [join(ROOT, 'bin/measuregraph.js'), 'mcp', source],
    env: { MEASUREGRAPH_API_KEY: gateway.key },
  });

/** The official client, held to the current revision. It checks each result against the tool's schema. */
async function withClient(transport, use: (client: Client) => Promise<void>) {
  const versionNegotiation = { mode: { pin: '2026-07-28' }, probe: { timeoutMs: 100_000 } };
  const client = new Client({ name: 'test', version: '1' }, { versionNegotiation });
  await client.connect(transport, { timeout: 110_000 });
  await use(client).finally(() => client.close());
}

test.each([
  ['HTTP', () => http()],
  ['stdio, from a server', () => stdio(gateway.url)],
  ['stdio, from a file', () => stdio(RETAIL_PATH)],
])('revision 2026-07-28 over %s has tools, resources and prompts', (_, transport) =>
  withClient(transport(), async (client) => {
    const { tools } = await client.listTools();
    expect(tools.filter(({ outputSchema }) => outputSchema?.type !== 'object')).toEqual([]);
    const found: any = await client.callTool({
      name: 'search',
      arguments: { text: 'revenue in the US by region' },
    });
    const { items, draft } = found.structuredContent;
    expect(items[0]).toMatchObject({ kind: 'measure', name: 'Revenue' });
    expect(draft).toEqual({
      query: { measures: ['Revenue'], dimensions: ['Region'] },
      left_out: ['US'],
      guesses: [],
    });
    const written: any = await client.callTool({ name: 'sql', arguments: draft.query });
    expect(written.structuredContent).toMatchObject({
      sql: written.content[0].text,
      columns: [{ name: 'Region', type: 'text' }, { name: 'Revenue' }],
    });

    expect((await client.listResources()).resources).toMatchObject([{ uri: MODEL }]);
    expect((await client.listResourceTemplates()).resourceTemplates).toHaveLength(2);
    const textOf = async (uri: string) =>
      ((await client.readResource({ uri })).contents[0] as any).text;
    expect(await textOf(MODEL)).toContain('data_mart "Order lines"');
    expect(await textOf(`${MODEL}/measure/Units%20per%20order`)).toContain('[Units] / [Orders]');
    await expect(textOf(`${MODEL}/measure/Revenu`)).rejects.toThrow('Did you mean "Revenue"?');
    await expect(textOf(`${MODEL}/measure/%`)).rejects.toThrow('not found');

    expect((await client.listPrompts()).prompts).toHaveLength(3);
    const { messages } = await client.getPrompt({
      name: 'check_impact',
      arguments: { name: 'qty' },
    });
    expect(messages[0].content).toMatchObject({ text: expect.stringContaining('"qty"') });
    await expect(client.getPrompt({ name: 'check_impact' })).rejects.toThrow('needs "name"');
  }),
);

test("another company's model is no resource", async () => {
  await createCompany(gateway.store, 'Rival');
  const { key } = await createKey(gateway.store, 'rival@example.com', { company: 'Rival' });
  await withClient(http(key), async (client) => {
    expect((await client.listResources()).resources).toEqual([]);
    await expect(client.readResource({ uri: MODEL })).rejects.toThrow('sees no project');
  });
});

test('a foreign Origin gets 403, even with a key', async () => {
  const body = { jsonrpc: '2.0', id: 1, method: 'ping' };
  const statuses = [];
  for (const origin of ['https://other.example.com', 'null', LISTED, gateway.url])
    statuses.push(
      (await call(`${gateway.url}/mcp`, { key: gateway.key, headers: { origin }, body })).status,
    );
  expect(statuses).toEqual([403, 403, 200, 200]);
});
