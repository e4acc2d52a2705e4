import { parse } from 'graphql';
import {
  createExecutor,
  LOCAL_VIEWER,
  memoryCatalog,
  SafeError,
  type Caller,
} from '../../src/graphql/executor';
import type { Catalog } from '../../src/store/catalog';
import { retailGraph } from '../support/models';
import { aliased, asking, NESTED_QUERY } from './ask';
import { bound, wideDefinition } from './models';

const retail = memoryCatalog([retailGraph()]);

function sessionOn(catalog: Partial<Catalog>, caller: Partial<Caller> = {}) {
  const logged: any[] = [];
  const logger = { error: (fields: object) => void logged.push(fields) };
  const executor = createExecutor({ catalog: { ...retail, ...catalog }, logger });
  return { session: executor.session({ viewer: LOCAL_VIEWER, ...caller }), logged };
}

test('an unexpected error becomes a reference and one log line', async () => {
  const cause = new Error('password authentication failed');
  const { session, logged } = sessionOn(
    { graphs: () => Promise.reject(cause) },
    { requestId: 'r1' },
  );
  const query = `{ project(restId: 12) { version { name ${aliased(2, 'fact(restId: 611) { name }')} } } }`;
  const { data, errors } = await session.query({ query });
  expect(logged).toEqual([expect.objectContaining({ err: cause, requestId: 'r1' })]);
  const [{ reference }] = logged;
  expect(data).toEqual({ project: { version: { name: '2026.1', a0: null, a1: null } } });
  expect(errors![1]).toEqual({
    message: expect.stringContaining(reference),
    locations: [{ line: 1, column: query.indexOf('a1') + 1 }],
    path: ['project', 'version', 'a1'],
    extensions: { code: 'INTERNAL_ERROR', reference },
  });
  expect(JSON.stringify(errors)).not.toContain('password');
  await expect(session.run(parse(query), {})).rejects.toBe(cause);
});

test('a fixed operation rejects with a safe error as it is', async () => {
  const run = sessionOn({}).session.run(parse('{ project { name } }'), {});
  await expect(run).rejects.toBeInstanceOf(SafeError);
});

test.each([
  ['{\n  projects {', 'GRAPHQL_PARSE_FAILED', /Syntax Error/, { line: 2, column: 13 }],
  [
    '{\n  projcts { totalCount } }',
    'GRAPHQL_VALIDATION_FAILED',
    /Did you mean "projects"/,
    { line: 2, column: 3 },
  ],
  [
    'query ($n: Int!) { projects(first: $n) { totalCount } }',
    'BAD_USER_INPUT',
    /"\$n" of required type/,
    { line: 1, column: 8 },
  ],
  ['mutation { x }', 'BAD_USER_INPUT', /read-only/, undefined],
  ['query A { __typename } query B { __typename }', 'BAD_USER_INPUT', /operationName/, undefined],
])('%j is refused with its cause and place', async (query, code, message, place) => {
  expect(await sessionOn({}).session.query({ query })).toEqual({
    errors: [
      {
        message: expect.stringMatching(message),
        extensions: { code },
        locations: place && [place],
      },
    ],
  });
});

test('a null in a variable that has a default is the caller’s error, compiled or not', async () => {
  const { ask, operationOf, logged } = asking([retailGraph()]);
  for (const query of [
    'query ($v: ID = "x") { node(id: $v) { id } }',
    'query ($v: Boolean = true) { projects { totalCount @skip(if: $v) } }',
    'query ($v: Boolean = true) { __typename @skip(if: $v) }',
    'query ($v: String = "x") { __type(name: $v) { name } }',
    'query ($v: String = "x") { project(restId: 12) { version { compatibleDimensions(measures: [$v]) { totalCount } } } }',
  ]) {
    const interpreted = await ask(query, { v: null });
    expect(interpreted.errors[0]).toMatchObject({
      message: expect.stringContaining('null'),
      extensions: { code: 'BAD_USER_INPUT' },
    });
    operationOf(query).isEager = true;
    expect(await ask(query, { v: null })).toEqual(interpreted);
  }
  expect(logged).toEqual([]);
});

test('a session reads each thing once, in batches, and so stays on one revision', async () => {
  const catalog = memoryCatalog(
    ['A', 'B', 'C'].flatMap((project) =>
      ['1', '2'].map((name) => bound(wideDefinition(1, project, name))),
    ),
  );
  const spies = (['projects', 'versions', 'graphs'] as const).map((name) =>
    jest.spyOn(catalog, name),
  );
  const { session } = sessionOn(catalog);
  const query =
    '{ projects { nodes { versions { nodes { facts { nodes { version { project { version { measures { totalCount } } } } } } } } } } }';
  expect(await session.query({ query })).toEqual({ data: await session.run(parse(query), {}) });
  await session.cacheKey();
  expect(spies.map((spy) => spy.mock.calls.length)).toEqual([1, 1, 1]);
});

test.each([
  [['draft'], { name: 'draft' }],
  [['draft', 'next'], null],
])(
  'with none of %j global the version is %j, and no graph is loaded to name it',
  async (names, version) => {
    const versions: Catalog['versions'] = async (projects) =>
      (await retail.versions(projects)).map(([one]) =>
        names.map((name) => ({ ...one, name, isGlobal: false })),
      );
    const { session } = sessionOn({ versions, graphs: () => Promise.reject(new Error('Loaded')) });
    expect(await session.query({ query: '{ project(restId: 12) { version { name } } }' })).toEqual({
      data: { project: { version } },
    });
  },
);

test('the cache key follows the actor, the revisions and what is visible, and not who asks', async () => {
  const revised: Catalog['versions'] = async (projects) =>
    (await retail.versions(projects)).map((list) =>
      list.map((one) => ({ ...one, revision: 'next' })),
    );
  const keys = await Promise.all(
    [
      sessionOn({}),
      sessionOn({}, { viewer: { ...LOCAL_VIEWER, userId: 7 } }),
      sessionOn({}, { viewer: { ...LOCAL_VIEWER, actor: { groups: ['a'], attributes: {} } } }),
      sessionOn({ versions: revised }),
      sessionOn({ projects: async () => [] }),
    ].map(({ session }) => session.cacheKey()),
  );
  expect(keys.map((key) => keys.indexOf(key))).toEqual([0, 0, 2, 3, 4]);
});

test.each([
  ['{ project(restId: 12) { version { dataMart(restId: 57) { sql { sql } } } } }', true],
  ['{ project(restId: 12) { version { sql(query: { measures: "Units" }) { sql } } } }', false],
  ['{ viewer { email } }', false],
  ['{ auditLog { totalCount } }', false],
  ['{ projectsWorkbook { expiresAt } }', false],
])('after %s, cacheable is %s', async (query, cacheable) => {
  const { session } = sessionOn({});
  await session.query({ query });
  expect(session.cacheable).toBe(cacheable);
});

test('a query is compiled only once it has been repeated enough to pay for that', async () => {
  const { ask, operationOf } = asking([bound(wideDefinition(20))]);
  const isCompiled = (query: string) => operationOf(query).isCompiled;
  const first = await ask(NESTED_QUERY, { project: 'Wide' });
  expect(isCompiled(NESTED_QUERY)).toBe(false);
  for (let run = 0; run < 3; run++)
    expect(await ask(NESTED_QUERY, { project: 'Wide' })).toEqual(first);
  expect(isCompiled(NESTED_QUERY)).toBe(true);

  // Code for this one would have 3 to the 15th branches.
  const branching = `{ project(restId: 1) { version { facts { nodes { ${'references { '.repeat(15)}name${' }'.repeat(19)} }`;
  operationOf(branching).isEager = true;
  expect((await ask(branching)).errors).toBeUndefined();
  expect(isCompiled(branching)).toBe(false);
});

test('a memory catalog keeps stated ids and gives the others free ones', async () => {
  const second = { ...wideDefinition(1, 'Second'), project: { name: 'Second', id: 1 } };
  const { data } = await asking([bound(wideDefinition(1, 'First')), bound(second)]).ask(
    '{ projects { nodes { restId name version { name } } } }',
  );
  expect(data.projects.nodes).toEqual([
    { restId: 1, name: 'Second', version: { name: '1' } },
    { restId: 2, name: 'First', version: { name: '1' } },
  ]);
});
