import { STATED_FIELDS } from '../../../src/graphql/resolvers/model/stored-lists';
import { saveVersion } from '../../../src/store/versions/save-version';
import { call } from '../../support/call';
import { startGateway, type Gateway } from '../../support/gateway';
import { retailDefinition } from '../../support/models';

let gateway: Gateway;
beforeAll(async () => {
  gateway = await startGateway({ env: { MEASUREGRAPH_RESPONSE_CACHE_SIZE: '0' } });
});
afterAll(() => gateway.close());

/** Saves the retail model, made too large to be bound for a mere list. */
async function save(name: string, more = {}) {
  const definition = retailDefinition();
  const version = { name, description: name };
  const padding = { name: 'Padding', description: 'x'.repeat(500_000) };
  await saveVersion(gateway.store, {
    ...definition,
    version,
    facts: [...definition.facts, padding],
    ...more,
  });
  await gateway.store.changes.refresh();
}

async function ask(version: string, fields: string) {
  const graphs = jest.spyOn(gateway.store.catalog, 'graphs');
  const query = `{ project(name: "Retail") { version(name: "${version}") { ${fields} } } }`;
  const { json } = await call(`${gateway.url}/graphql`, { key: gateway.key, body: { query } });
  const isBound = graphs.mock.calls.length > 0;
  graphs.mockRestore();
  expect(json.errors).toBeUndefined();
  return { isBound, ...json.data.project.version };
}

test('every stated field is the same from the store as from the graph', async () => {
  await save('stated');
  const fields = [...STATED_FIELDS].map(
    (name) => ({ format: 'format { type }', declared: 'declared { type }' })[name] ?? name,
  );
  const lists = ['measures', 'dimensions(first: 3, offset: 2)', 'facts(last: 2)']
    .map(
      (list) =>
        `${list} { totalCount pageInfo { endCursor hasNextPage } nodes { ... on Element { ${fields} } } }`,
    )
    .join(' ');
  const stored = await ask('stated', lists);
  expect(stored).toMatchObject({
    isBound: false,
    dimensions: { nodes: [{ rowNumber: 3 }, {}, {}] },
  });
  expect((await ask('stated', 'measures { nodes { dataType } }')).isBound).toBe(true);
  expect(await ask('stated', lists)).toEqual({ ...stored, isBound: true });
});

test('what a policy hides is not listed from the store', async () => {
  await save('guarded', { policies: [{ name: 'All', hide: ['Revenue'] }] });
  const { measures } = await ask('guarded', 'measures { nodes { name } }');
  expect(measures.nodes).toContainEqual({ name: 'Units' });
  expect(measures.nodes).not.toContainEqual({ name: 'Revenue' });
});
