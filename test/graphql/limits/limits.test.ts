import { buildClientSchema, getIntrospectionQuery, parse } from 'graphql';
import { formulaLimits } from '../../../src/formula/limits';
import { LOCAL_VIEWER, type Limits } from '../../../src/graphql/executor';
import { aliased, asking, times } from '../ask';
import { bound, wideDefinition } from '../models';

const graph = bound(wideDefinition(10));
const usual = asking([graph]);
const { inVersion } = usual;

/** The limit that refuses a query, or `passes`. A refusal has no data, and its message has the figure. */
async function verdict(
  query: string,
  limits?: Partial<Limits>,
  variables?: Record<string, unknown>,
) {
  const { data, errors } = await (limits ? asking([graph], limits) : usual).ask(query, variables);
  if (errors === undefined) return 'passes';
  const [{ message, extensions }] = errors;
  expect({ data, count: errors.length, code: extensions.code }).toEqual({
    count: 1,
    code: 'LIMIT_EXCEEDED',
  });
  expect(message).toContain(`limit of ${extensions.max.toLocaleString('en-US')}`);
  return extensions.limit;
}

const nested = (rounds: number, fields: string[], leaf = 'name') =>
  times(rounds, () => fields)
    .flat()
    .reduceRight((inner, field) => `${field} { ${inner} }`, leaf);
const chain = (length: number, body: (next: string) => string) =>
  inVersion('...F0') +
  times(length, (i) => `fragment F${i} on Version { ${body(`...F${i + 1}`)} }`).join('\n') +
  `fragment F${length} on Version { name }`;

test('depth 20 passes and 21 does not, through fragments too', async () => {
  expect(await verdict(inVersion(nested(8, ['project', 'version'], 'project { name }')))).toBe(
    'passes',
  );
  expect(await verdict(inVersion(nested(9, ['project', 'version'])))).toBe('depth');
  expect(await verdict(chain(8, (next) => `project { ... { version { ${next} } } }`))).toBe(
    'passes',
  );
  expect(await verdict(chain(9, (next) => `project { ... { version { ${next} } } }`))).toBe(
    'depth',
  );
});

test('nesting that would overflow the stack is refused', async () => {
  expect(await verdict('{ a'.repeat(3000) + '}'.repeat(3000))).toBe('depth');
  expect(await verdict(`{ node(id: ${'['.repeat(4000)}${']'.repeat(4000)}) { id } }`)).toBe(
    'depth',
  );
  expect(await verdict(chain(17, (next) => nested(185, ['...'], next)))).toBe('nesting');
  const json = JSON.parse('['.repeat(5000) + ']'.repeat(5000));
  expect(
    await verdict(
      'query ($json: JSON) { project(restId: 1) { version { sql(json: $json) { sql } } } }',
      {},
      { json },
    ),
  ).toBe('nesting');
});

test('10,000 tokens pass and 10,001 do not', async () => {
  expect(
    await verdict(`{ ${aliased(3332, '__typename')} limits { maxDepth } }`.replace('a0: ', '')),
  ).toBe('passes');
  expect(
    await verdict(
      `query { ${aliased(3332, '__typename')} limits { maxDepth } }`.replace('a0: ', ''),
    ),
  ).toBe('tokens');
  expect(await verdict(`${'#\n'.repeat(20_000)}{ __typename }`)).toBe('tokens');
});

test('a small text that expands without end is refused before it runs', async () => {
  expect(await verdict(chain(40, (next) => `${next} ${next}`))).toBe('selections');
  expect(await verdict(inVersion('name '.repeat(9000)))).toBe('comparisons');
  const { errors } = await usual.ask('{ ...A } fragment A on Query { ...A }');
  expect(errors[0].message).toMatch(/within itself/);
});

test('values are counted exactly, by both executors', async () => {
  const query = `query ($no: Boolean = false) ${inVersion(`
    elements(first: 3, offset: 199) { nodes { name name tags title @include(if: $no) ... on Fact { type } } }`)}`;
  // project, version, elements, nodes; three items with a name and tags, of which two are facts.
  const values = 1 + 1 + 1 + 3 * 3 + 1;
  const at = async (maxValues: number) => {
    const { ask, operationOf } = asking([graph], { maxValues });
    const interpreted = await ask(query);
    operationOf(query).isEager = true;
    expect(await ask(query)).toEqual(interpreted);
    return interpreted.errors?.[0].extensions.limit ?? 'passes';
  };
  expect([await at(values), await at(values + 1)]).toEqual(['values', 'passes']);
});

test.each([
  ['a cycle of lists', `factTables { nodes { ${nested(7, ['measures', 'factTables'])} } }`],
  ['a cycle of fields that are never null', nested(5, ['measures', 'nodes', 'version'])],
  ['aliased leaves', `measures { nodes { ${aliased(3000, 'name')} } }`],
])('%s is refused for its values', async (name, selection) => {
  const limits = name === 'aliased leaves' ? undefined : { maxValues: 20_000 };
  expect(await verdict(inVersion(selection), limits)).toBe('values');
});

test('a failure in a list whose earlier items are still loading leaves no promise unhandled', async () => {
  const graphs = ['1', '2'].map((name) => bound(wideDefinition(1, 'Wide', name)));
  const { ask } = asking(graphs, { maxValues: 300 });
  // The global version, which is the second, has been loaded by the time the list is walked.
  const query = (inner: string) =>
    inVersion(`fact(restId: 1) { version { project { versions { nodes { ${inner} } } } } }`);
  const codes = [];
  for (const inner of [
    'facts(first: -1) { totalCount }',
    nested(3, ['measures', 'nodes', 'version']),
  ])
    codes.push((await ask(query(inner))).errors[0].extensions.code);
  expect(codes).toEqual(['BAD_USER_INPUT', 'LIMIT_EXCEEDED']);
  // An unhandled rejection would end the process at this turn of the event loop.
  await new Promise(setImmediate);
});

test('a compiled query halts too, when a variable makes it large', async () => {
  const { ask, operationOf } = asking([graph], { maxValues: 5000 });
  const query = `query ($n: Int) ${inVersion(nested(3, ['measures(first: $n)', 'nodes', 'version']))}`;
  for (let run = 0; run < 40; run++) expect((await ask(query, { n: 2 })).errors).toBeUndefined();
  expect(operationOf(query).isCompiled).toBe(true);
  expect(await ask(query, { n: 200 })).toEqual({
    errors: [
      {
        message: expect.any(String),
        extensions: { code: 'LIMIT_EXCEEDED', limit: 'values', max: 5000 },
      },
    ],
  });
});

test.each([
  'sql { dialect }',
  'impact { totalCount }',
  'version { search(text: "measure", first: 1) { totalCount } }',
  'version { health { totalCount } }',
  'version { diff(against: "1") { totalCount } }',
  'version { joinPaths(factTable: "Table 1", dimension: "City") { hasMore } }',
  'version { compatibleDimensions(measures: []) { totalCount } }',
])('%s is charged, though its answer is small', async (field) => {
  const query = (count: number) => inVersion(`measures(first: ${count}) { nodes { ${field} } }`);
  const limits = { maxValues: 20_000, maxWorkMs: 1e6 };
  expect([await verdict(query(2), limits), await verdict(query(100), limits)]).toEqual([
    'passes',
    'values',
  ]);
});

test('the time in expensive fields is bounded, apart from the slowest one', async () => {
  const limits = { maxWorkMs: 1, maxValues: 1e9 };
  expect(await verdict(inVersion('health { totalCount }'), limits)).toBe('passes');
  expect(
    await verdict(inVersion(`measures { nodes { ${aliased(50, 'sql { dialect }')} } }`), limits),
  ).toBe('workMs');
});

test('few values that are long, and many errors, are refused', async () => {
  expect(await verdict(inVersion(`measures { nodes { ${'a'.repeat(200_000)}: name } }`))).toBe(
    'responseBytes',
  );
  expect(await verdict(inVersion('measures { nodes { version { fact { name } } } }'))).toBe(
    'errors',
  );
});

test('standard introspection passes however low the limits are', async () => {
  const all = {
    specifiedByUrl: true,
    directiveIsRepeatable: true,
    schemaDescription: true,
    inputValueDeprecation: true,
  };
  const { ask } = asking([graph], {
    maxDepth: 2,
    maxTokens: 10,
    maxValues: 5,
    maxResponseBytes: 100,
  });
  const { data, errors } = await ask(getIntrospectionQuery(all));
  expect(errors).toBeUndefined();
  expect(buildClientSchema(data).getType('Measure')).toBeDefined();
});

test('introspection cannot be multiplied, nested or used as a cover', async () => {
  const types =
    'fragment S on __Schema { types { name fields { name args { name type { name } } } } }';
  expect(await verdict(`{ ${aliased(200, '__schema { ...S }')} } ${types}`)).toBe('values');
  expect(await verdict(`{ __type(name: "Version") { ${nested(40, ['ofType'])} } }`)).toBe('depth');
  const { errors } = await usual.ask(`{ __schema { types { ${nested(5, ['fields', 'type'])} } } }`);
  expect(errors[0].message).toMatch(/introspection depth/);
  const covered = inVersion('name').replace('{', '{ __schema { description }');
  expect(await verdict(covered, { maxDepth: 2 })).toBe('depth');
  expect(await verdict(covered, { maxTokens: 10 })).toBe('tokens');
});

test('our own operations have no limits', async () => {
  const session = asking([graph], { maxDepth: 1, maxTokens: 1, maxValues: 1 }).executor.session({
    viewer: LOCAL_VIEWER,
  });
  const data: any = await session.run(
    parse(inVersion('measures { nodes { sql { dialect } } }')),
    {},
  );
  expect(data.project.version.measures.nodes).toHaveLength(200);
});

test('writing one statement has a limit on its time', async () => {
  const measures = times(10, (at) => ({
    name: `X${at}`,
    formula: times(30_000, () => '1').join('+'),
  }));
  const limit = jest.replaceProperty(formulaLimits, 'maxCompileMs', 1);
  const { data } = await usual.ask(
    'query ($json: JSON) { project(restId: 1) { version { sql(json: $json) { errors { message } } } } }',
    { json: { measures } },
  );
  limit.restore();
  expect(data.project.version.sql.errors).toEqual([
    { message: expect.stringContaining('limit of 1 ms (MEASUREGRAPH_MAX_COMPILE_MS)') },
  ]);
});
