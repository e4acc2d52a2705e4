import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { serverAudits } from 'graphql-http';
import { createKey } from '../../../src/access/keys/keys';
import { theSchema } from '../../../src/graphql/schema/the-schema';
import { createCompany } from '../../../src/store/companies/create-company';
import { restrictProject } from '../../../src/store/projects/restrict-project';
import { saveVersion } from '../../../src/store/versions/save-version';
import { call } from '../../support/call';
import { eventually } from '../../support/eventually';
import { startGateway, type Gateway } from '../../support/gateway';
import { RETAIL_PATH } from '../../support/models';
import { aliased, NESTED_QUERY, times } from '../ask';
import { laterRetailDefinition, wideDefinition } from '../models';
import { randomQueries } from '../random-query';

let gateway: Gateway;
let url: string;
let signalHandlers: number[];
const countHandlers = () => ['SIGINT', 'SIGTERM'].map((signal) => process.listenerCount(signal));

beforeAll(async () => {
  signalHandlers = countHandlers();
  const demo = ['2026.1', '2026.2'].map((name) => join(__dirname, '../../../examples/demo', name));
  gateway = await startGateway({ models: [RETAIL_PATH, laterRetailDefinition(), ...demo] });
  url = `${gateway.url}/graphql`;
});
afterAll(() => gateway.close());

const post = (query: string, variables?: object, key = gateway.key) =>
  call(url, { key, body: { query, variables } });
const ask = async (...given: Parameters<typeof post>) => (await post(...given)).json;

test('every MUST and SHOULD of the GraphQL over HTTP audit passes', async () => {
  const fetchFn = (input: string, init: any = {}) =>
    fetch(input, { ...init, headers: { ...init.headers, 'x-api-key': gateway.key } });
  const results = [];
  for (const { fn } of serverAudits({ url, fetchFn })) results.push(await fn());
  expect(results.filter(({ name }) => name.startsWith('MUST')).length).toBeGreaterThan(10);
  expect(
    results.flatMap((result) => (result.status === 'ok' ? [] : `${result.name}: ${result.reason}`)),
  ).toEqual([]);
});

test('a browser gets no landing page, and Apollo leaves signals alone', async () => {
  const { status, json } = await call(url, { key: gateway.key, headers: { accept: 'text/html' } });
  expect([status, json.errors[0].extensions]).toEqual([406, { code: 'BAD_REQUEST' }]);
  expect(countHandlers()).toEqual(signalHandlers);
});

test('a refusal is 400, unless plain JSON is asked for by name', async () => {
  const statusWith = async (accept: string) =>
    (await call(url, { key: gateway.key, headers: { accept }, body: { query: '{ a }' } })).status;
  expect(
    await Promise.all(
      ['*/*', 'application/graphql-response+json', 'application/json'].map(statusWith),
    ),
  ).toEqual([400, 400, 200]);
});

test('the number of statements grows with neither breadth nor depth', async () => {
  const { store } = gateway;
  const queries = [
    '{ project(name: "Wide 0") { version(name: "0") { facts { nodes { name } } } } }',
    `{ projects(filter: { search: "Wide" }) { nodes { versions { nodes { ${aliased(5, 'measures { totalCount }')}
      factTables { nodes { measures { references { factTables { relationships { dimensionGroup { dimensions {
        version { project { versions { nodes { facts { nodes { name } } } } } } } } } } } } } } } } } } }`,
  ];
  const costs = [];
  for (const [round, query] of queries.entries()) {
    // Each import makes a new revision, so every graph is cold again.
    for (const [project, version] of times(6, (i) => [i % 3, i % 2]))
      await saveVersion(store, wideDefinition(2 + round, `Wide ${project}`, String(version)));
    await store.changes.refresh();
    await store.changes.refresh();
    const before = store.statementCount;
    expect((await ask(query)).errors).toBeUndefined();
    costs.push(store.statementCount - before);
  }
  expect(costs[0]).toBeGreaterThan(0);
  expect(costs[1]).toBeLessThanOrEqual(costs[0]);
});

describe('the response cache', () => {
  const graphReads = async (work: () => Promise<unknown>, { store } = gateway) => {
    const spy = jest.spyOn(store.catalog, 'graphs');
    await work();
    const { length } = spy.mock.calls;
    spy.mockRestore();
    return length;
  };

  test('answers a repeated query with the same bytes, and still audits it', async () => {
    const first = await post(NESTED_QUERY, { project: 'Retail' });
    const audited = await gateway.store.prisma.auditRecord.count();
    const again = async () =>
      expect((await post(NESTED_QUERY, { project: 'Retail' })).text).toBe(first.text);
    expect(await graphReads(again)).toBe(0);
    expect(await gateway.store.prisma.auditRecord.count()).toBe(audited + 1);
    expect(await ask(NESTED_QUERY, { project: 'Other' })).toEqual({ data: { project: null } });
  });

  test('is off at size 0', async () => {
    const off = await startGateway({
      models: [RETAIL_PATH],
      env: { MEASUREGRAPH_RESPONSE_CACHE_SIZE: '0' },
    });
    const once = () =>
      call(`${off.url}/graphql`, {
        key: off.key,
        body: { query: NESTED_QUERY, variables: { project: 'Retail' } },
      });
    try {
      expect(await graphReads(() => once().then(once), off)).toBe(2);
    } finally {
      await off.close();
    }
  });

  test('never gives one user the answer that named another', async () => {
    const viewers = [];
    for (const key of [gateway.key, gateway.adminKey])
      viewers.push((await ask('{ viewer { email role companyName } }', {}, key)).data.viewer);
    expect(viewers).toEqual([
      { email: 'member@example.com', role: 'MEMBER', companyName: 'default' },
      { email: 'admin@example.com', role: 'ADMIN', companyName: 'default' },
    ]);
  });

  test('follows an import and a change of who may see', async () => {
    const count = async () =>
      (await ask('{ project(name: "Live") { version(name: "1") { facts { totalCount } } } }')).data
        .project?.version.facts.totalCount;
    for (const tables of [1, 2]) {
      await saveVersion(gateway.store, wideDefinition(tables, 'Live'));
      await eventually(async () => expect(await count()).toBe(tables));
    }
    await restrictProject(gateway.store, { project: 'Live' }, { users: ['admin@example.com'] });
    await eventually(async () => expect(await count()).toBeUndefined());
  });
});

test("another company's ids answer as ids of nothing do", async () => {
  await createCompany(gateway.store, 'Rival');
  const { key } = await createKey(gateway.store, 'rival@example.com', { company: 'Rival' });
  const { project } = (
    await ask('{ project(restId: 12) { id version { id measure(restId: 501) { id } } } }')
  ).data;
  for (const { id } of [project, project.version, project.version.measure]) {
    const query = 'query ($id: ID!) { node(id: $id) { id } }';
    expect(await ask(query, { id })).toEqual({ data: { node: { id } } });
    expect(await ask(query, { id }, key)).toEqual({ data: { node: null } });
  }
});

test('admins page through the audit log, and others are refused', async () => {
  const query = `query ($after: String, $since: DateTime) { auditLog(first: 2, after: $after, filter: { who: "member@example.com", since: $since }) {
    totalCount pageInfo { hasNextPage endCursor } nodes { id at type action who fromWhere where what } } }`;
  for (let attempt = 0; attempt < 4; attempt++)
    expect(await ask(query)).toMatchObject({
      data: { auditLog: null },
      errors: [{ extensions: { code: 'FORBIDDEN' } }],
    });

  const page = async (variables: object) =>
    (await ask(query, variables, gateway.adminKey)).data.auditLog;
  const first = await page({});
  expect(first.nodes[0]).toEqual({
    id: expect.any(String),
    at: expect.stringMatching(/^\d{4}-.*Z$/),
    type: 'API_ACCESS',
    action: 'API_ACCESS_SUCCESSFUL',
    who: 'member@example.com',
    fromWhere: '127.0.0.1',
    where: 'default',
    what: 'GraphQL',
  });
  const ids = [first, await page({ after: first.pageInfo.endCursor })].flatMap(({ nodes }) =>
    nodes.map(({ id }: any) => Number(id)),
  );
  expect(ids).toEqual([...new Set(ids)].sort((a, b) => b - a));
  expect([ids.length, first.pageInfo.hasNextPage]).toEqual([4, true]);
  expect((await page({ since: '2999-01-01' })).totalCount).toBe(0);
  await ask(query);
  expect((await page({})).totalCount).toBe(first.totalCount + 1);
});

test('every workbook link gives a workbook, with no key', async () => {
  const link = 'workbook { downloadUrl expiresAt }';
  const { data, errors } =
    await ask(`{ projectsWorkbook { downloadUrl expiresAt } project(restId: 12) {
    versionsWorkbook(language: RU) { downloadUrl expiresAt }
    version { ${link} register: workbook(kind: REGISTER) { downloadUrl expiresAt }
      factTable(restId: 11) { ${link} } dimensionGroup(restId: 9) { ${link} } relationship(restId: 1101) { ${link} } } } }`);
  expect(errors).toBeUndefined();
  const links: any[] = [];
  JSON.stringify(data, (_key, value) => (value?.downloadUrl && links.push(value), value));
  expect(new Set(links.map(({ downloadUrl }) => downloadUrl)).size).toBe(7);
  for (const { downloadUrl, expiresAt } of links) {
    expect((await call(downloadUrl)).text.slice(0, 2)).toBe('PK');
    expect(Date.parse(expiresAt)).toBeGreaterThan(Date.now());
  }
  const many = await ask(`{ ${aliased(11, 'projectsWorkbook { expiresAt }')} }`);
  expect(many.errors[0].extensions.limit).toBe('values');
});

test('random queries and malformed bodies get no 500', async () => {
  const deep = `${'['.repeat(20_000)}${']'.repeat(20_000)}`;
  const bodies = [
    ...randomQueries(theSchema(), 100, 2),
    ...[
      'null',
      '1',
      '"a"',
      '[]',
      '[{"query":"{__typename}"}]',
      '{"query":0}',
      '{"query":"{__typename}","operationName":"__proto__"}',
    ],
    ...['variables', 'extensions'].map((key) => `{"query":"{__typename}","${key}":{"a":${deep}}}`),
    '{"query":"{__typename}","extensions":{"persistedQuery":{"version":1}}}',
    '{"query":"{ __proto__: __typename constructor: limits { __proto__: maxDepth } }"}',
  ];
  for (const body of bodies) {
    const { status, json } = await call(url, { key: gateway.adminKey, body });
    expect({ body, answered: status < 500 && ('data' in json || 'errors' in json) }).toEqual({
      body,
      answered: true,
    });
  }
});

test('every example in docs/graphql.md runs, and finds what it asks for', async () => {
  const page = readFileSync(join(__dirname, '../../../docs/graphql.md'), 'utf8');
  const examples = [...page.matchAll(/```graphql\n(.*?)```/gs)].map(([, query]) => query);
  expect(examples.length).toBeGreaterThan(5);
  for (const query of examples) {
    const { json, text } = await post(query, {}, gateway.adminKey);
    expect({ query, errors: json.errors }).toEqual({ query });
    expect(text).not.toMatch(
      /"(project|version|measure|dataMart|factTable|element|workbook)":null|"sql":\{"sql":null/,
    );
  }
});

test('an answer of megabytes is written out whole', async () => {
  await saveVersion(gateway.store, wideDefinition(15, 'Long'));
  const key = 'x'.repeat(5000);
  const query = `{ project(name: "Long") { version { measures { nodes { ${key}: name } } } } }`;
  const { nodes } = (await ask(query)).data.project.version.measures;
  expect(nodes.map((node) => node[key])).toEqual(times(300, (at) => `Measure ${at}`));
});
