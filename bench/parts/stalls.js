const assert = require('node:assert/strict');
const { join } = require('node:path');
const { getIntrospectionQuery } = require('graphql');
const { dump } = require('js-yaml');
const { bystander } = require('../harness/bystander');
const { checked, graphqlRequest, restRequest, send } = require('../harness/requests');
const { generateModel } = require('../model/generate-model');
const { oddModels } = require('../model/odd-models');
const { writeDbtProject } = require('../model/dbt-project');
const { firstUses, hardQueries } = require('../model/heavy-requests');

const SCENES = [large, huge, guarded, many, compiling, odd, sqlModels, publishing, results];

/** How long another caller waits while one request does the heaviest work, on a heap of 1 GB. */
async function stalls(lab) {
  const figures = [];
  for (const scene of SCENES) {
    const store = await lab.store();
    await store.run('import', lab.fileOf('usual'));
    const add = (model) => store.run('import', lab.write('model.json', JSON.stringify(model)));
    for await (const figure of scene({ lab, store, add, serve: (env) => serve(store, env) }))
      figures.push(figure);
    await lab.stopServers();
  }
  return figures;
}

async function* large({ lab, add, serve }) {
  const model = lab.models.large;
  await add(model);
  await add(changed(model, '2'));
  await add(changed(model, '3'));
  const { ask, watch, server } = await serve();
  for (const [name, fields, check] of firstUses(model))
    yield ask(`${name}, 20,000 measures`, inVersion('large', fields), check);
  yield ask(
    'A diff of 5,000 changes, 20,000 measures',
    inVersion(
      'large',
      'diff(against: "2", first: 100) { totalCount nodes { affected { totalCount } } }',
    ),
    ({ diff }) => assert.equal(diff.totalCount, 5000),
  );
  const inTurn = async () => {
    for (const version of ['3', '1', '2', '3', '1', '2', '3', '1', '2'])
      await send(
        server,
        graphqlRequest(
          server,
          inVersion('large', 'measures(first: 1) { nodes { dataType } }', version),
        ),
      );
  };
  yield watch('Three such versions in turn, three times', inTurn, () => 'answered');
  const rest = (path) => () => send(server, restRequest(server, path));
  const whole = '/df-api/v1/projects/2/versions/1/rmd';
  yield watch('The whole model over REST, 20,000 measures', rest(whole), (bytes) => {
    assert.equal(JSON.parse(bytes).measures.length, 20_000);
    return 'answered';
  });
  yield watch('Its workbook', rest(`${whole}?format=xlsx`), (bytes) => {
    assert.ok(JSON.parse(bytes).downloadUrl);
    return 'answered';
  });
}

async function* huge({ add, serve }) {
  const model = generateModel('huge', 50);
  await add(model);
  const { ask, watch, server } = await serve();
  for (const [name, fields, check] of firstUses(model))
    yield ask(`${name}, 100,000 measures`, inVersion('huge', fields), check);
  const whole = restRequest(server, '/df-api/v1/projects/2/versions/1/rmd');
  yield watch(
    'The whole model over REST six times at once, 100,000 measures',
    () => Promise.all(Array.from({ length: 6 }, () => send(server, whole))),
    (answers) => {
      for (const { length } of answers) assert.equal(length, answers[0].length);
      assert.equal(JSON.parse(answers[0]).measures.length, 100_000);
      return 'answered';
    },
  );
}

async function* guarded({ lab, add, serve }) {
  const model = lab.models.large;
  const [shown, , , , , hidden] = model.fact_tables[0].measures;
  await add({ ...model, policies: [{ name: 'Everyone', hide: [hidden.name] }] });
  const { ask } = await serve();
  yield ask(
    'First load under a policy, 20,000 measures',
    inVersion('large', 'measures { totalCount }'),
    ({ measures }) => assert.equal(measures.totalCount, 19_999),
  );
  yield ask(
    'First SQL under that policy',
    inVersion('large', `sql(query: { measures: ["${shown.name}"] }) { sql }`),
    ({ sql }) => assert.match(sql.sql, /SELECT/),
  );
}

async function* many({ store, serve }) {
  await store.query(`
    INSERT INTO versions (project_key, rest_id, name, name_key, revision, outline, created_at, updated_at)
    SELECT project_key, n, n, n, gen_random_uuid(), outline, created_at, updated_at
    FROM versions, generate_series(2, 200) n;
    INSERT INTO parts (version_key, list, position, definition)
    SELECT key, list, position, definition FROM parts, versions WHERE key <> version_key`);
  const { ask } = await serve();
  const each = (page, fields) =>
    `{ project(name: "usual") { version: versions${page} { nodes { measures${fields} } } } }`;
  yield ask('Counts of 200 versions of 2,000 measures', each('', '{ totalCount }'), ({ nodes }) =>
    assert.deepEqual(nodes, Array(200).fill({ measures: { totalCount: 2000 } })),
  );
  yield ask(
    'The names of ten measures of each',
    each('', '(first: 10) { nodes { name } }'),
    ({ nodes }) => assert.equal(nodes.flatMap(({ measures }) => measures.nodes).length, 2000),
  );
  const first = '(first: 1) { nodes { dataType } }';
  yield ask('The type of a measure of each', each('', first), assert.fail);
  yield ask('The same for 30 of them', each('(first: 30)', first), ({ nodes }) =>
    assert.equal(nodes.length, 30),
  );
}

async function* compiling({ lab, add, serve }) {
  const model = lab.models.large;
  await add(model);
  const { watch, server } = await serve();
  const text = sqlQuery('large');
  await send(server, graphqlRequest(server, text, { dax: '' }));
  for (const [name, variables] of hardQueries(model)) {
    const request = graphqlRequest(server, text, variables);
    yield watch(
      name,
      () => answerOf(server, request),
      (bytes) => outcomeOf(bytes, judgeSql),
    );
  }
  const [, schema, fragments] = /\{(.*?)\}\s*(fragment .*)/s.exec(getIntrospectionQuery());
  const copies = graphqlRequest(
    server,
    `{ ${[...'abcd'].map((alias) => `${alias}: ${schema}`)} } ${fragments}`,
  );
  yield watch(
    'Four copies of the schema',
    () => send(server, copies),
    (bytes) => {
      assert.equal(JSON.parse(bytes).data.d.queryType.name, 'Query');
      return 'answered';
    },
  );
}

async function* odd({ add, serve }) {
  const models = oddModels();
  for (const [, model] of models) await add(model);
  const { watch, server } = await serve();
  for (const [name, { project }, json] of models) {
    const requests = [
      graphqlRequest(server, sqlQuery(project), { json }),
      ...[
        'impact(name: "Code")',
        'health',
        'search(text: "code")',
        'compatibleDimensions(measures: "T0 revenue")',
      ].map((field) => graphqlRequest(server, inVersion(project, `${field} { totalCount }`))),
    ];
    const askAll = async () => {
      const answers = [];
      for (const request of requests) answers.push(await answerOf(server, request));
      return answers;
    };
    yield watch(`${name}: SQL, impact, health and search`, askAll, ([sql, ...others]) => {
      for (const bytes of others)
        assert.equal(
          outcomeOf(bytes, () => 'answered'),
          'answered',
        );
      return `SQL ${outcomeOf(sql, judgeSql)}, all`;
    });
  }
}

async function* sqlModels({ lab, store, serve }) {
  const folder = writeDbtProject(join(lab.folder, 'dbt-served'), 1500);
  await store.run('import', folder, '--project', 'dbt', '--version', '1');
  const { ask } = await serve();
  yield ask(
    'First impact in 1,500 SQL models',
    inVersion('dbt', 'impact(name: "raw.t0.col_5") { totalCount }'),
    ({ impact }) => assert.ok(impact.totalCount > 1),
  );
}

async function* publishing({ lab, store, add, serve }) {
  const model = lab.models.large;
  await add(model);
  await store.run('user', 'grant', 'bench@example.com', 'publish');
  const { watch, server } = await serve();
  const request = {
    method: 'POST',
    path: '/publish?fail_on=breaking',
    headers: { 'x-api-key': server.key },
    body: dump({ ...model, version: { name: '2' } }),
  };
  yield watch(
    'Publishing 20,000 measures, checked against the stored ones',
    () => send(server, request),
    (bytes) => JSON.parse(bytes).outcome,
  );
}

async function* results({ lab, store, add, serve }) {
  const columns = Array.from({ length: 12 }, (_, at) => `c${at}`);
  const warehouse = await lab.database();
  await warehouse.query(`CREATE TABLE lines AS
    SELECT DATE '2020-01-01' + n % 2000 AS day, ${columns.map((name) => `n * 1.5 AS ${name}`)}
    FROM generate_series(1, 1000000) n`);
  await add({
    format: 1,
    project: 'rows',
    version: '1',
    connections: [{ name: 'Warehouse', type: 'postgresql' }],
    fact_tables: [
      {
        name: 'Lines',
        connection: 'Warehouse',
        table: 'lines',
        dimensions: [{ name: 'Day', column: 'day', type: 'date' }],
        facts: columns.map((name) => ({ name, column: name, type: 'numeric' })),
      },
    ],
    data_marts: [
      {
        name: 'All',
        type: 'without_grouping',
        fact_tables: ['Lines'],
        dimensions: ['Day'],
        facts: columns,
      },
    ],
  });
  await store.run('user', 'grant', 'bench@example.com', 'run');
  const { ask } = await serve({ MEASUREGRAPH_WAREHOUSE_URL: warehouse.url });
  yield ask(
    'A result of a million rows, cut and formatted',
    inVersion('rows', 'dataMart(name: "All") { run { rows formattedRows truncated } }'),
    ({ dataMart: { run } }) =>
      assert.deepEqual([run.formattedRows.length, run.truncated], [10_000, true]),
  );
}

/** A server, and ways to watch it as another user who reads the usual model. */
async function serve(store, env) {
  const key = (await store.run('key', 'create', 'bystander@example.com')).stdout.trim();
  const NODE_OPTIONS = '--max-old-space-size=1024';
  const server = await store.serve({ cache: false, NODE_OPTIONS, ...env });
  const light = inVersion('usual', 'measures(first: 1) { nodes { formula dataType } }');
  const isRight = ({ data }) => assert.match(data.project.version.measures.nodes[0].formula, /SUM/);
  await checked(server, graphqlRequest(server, light), isRight);
  const watch = bystander(server, await checked(server, graphqlRequest({ key }, light), isRight));
  const ask = (name, query, check) =>
    watch(
      name,
      () => answerOf(server, graphqlRequest(server, query)),
      (bytes) => outcomeOf(bytes, (version) => check(version) ?? 'answered'),
    );
  return { server, watch, ask };
}

/** The bytes, whatever the status. */
async function answerOf({ url }, { path, ...request }) {
  return Buffer.from(await (await fetch(url + path, request)).arrayBuffer());
}

/** An answer must be right, and a refusal must name its limit. */
function outcomeOf(bytes, judge) {
  const { data, errors } = JSON.parse(bytes);
  if (errors === undefined) return judge(data.project.version);
  assert.equal(errors[0].extensions.code, 'LIMIT_EXCEEDED', errors[0].message);
  return `refused (${errors[0].extensions.limit})`;
}

function sqlQuery(project) {
  const fields = 'sql(json: $json, dax: $dax) { sql errors { message } }';
  return `query ($json: JSON, $dax: String) ${inVersion(project, fields)}`;
}

function judgeSql({ sql: { sql, errors } }) {
  if (sql !== null) return 'answered';
  assert.match(errors[0].message, /^(?=.{0,1000}$).*limit/s);
  return 'refused';
}

function inVersion(project, fields, version = '1') {
  return `{ project(name: "${project}") { version(name: "${version}") { ${fields} } } }`;
}

/** Another version, in which every sum is a minimum. */
function changed(model, name) {
  const tables = JSON.stringify(model.fact_tables).replaceAll('SUM(', 'MIN(');
  return { ...model, version: { name }, fact_tables: JSON.parse(tables) };
}

module.exports = { stalls };
