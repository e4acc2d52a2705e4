const assert = require('node:assert/strict');
const { load: parseYaml } = require('js-yaml');
const { alternate } = require('../harness/alternate');
const { judged, median, megabytes, ratio } = require('../harness/figures');
const { lookupRequests } = require('../harness/lookup-requests');
const { graphqlRequest, send } = require('../harness/requests');
const { LOOKUPS } = require('../model/lookups');

const ROUNDS = 3;
const TIMES_THE_USUAL = [
  ['Import', 'importMs', 'ms'],
  ['First load', 'loadMs', 'ms'],
  ['Export', 'exportMs', 'ms'],
  ['Peak memory of an import', 'importMb', 'MB'],
  ['Memory of a loaded model', 'modelMb', 'MB'],
];

/** A model's way in and out, on the large model against the usual one. */
async function lifecycle(lab) {
  const sides = ['large', 'usual'].map((size) => () => cycle(lab, size));
  const [large, usual] = await alternate(ROUNDS, sides);
  const of = (cycles, key) => cycles.map((one) => one[key]);
  return [
    ...TIMES_THE_USUAL.map(([work, key, unit]) =>
      ratio(`${work}, large against usual`, unit, of(large, key), of(usual, key), { atMost: 12 }),
    ),
    judged(
      'From a large import to its first page of measures',
      median(of(large, 'listMs')),
      ' ms',
      { atMost: 500 },
    ),
    judged(
      'From a large import to an answer that needs it bound',
      median(of(large, 'loadMs')),
      ' ms',
      { atMost: 500 },
    ),
  ];
}

/** A new store and a new server each time, so that nothing is left from the round before. */
async function cycle(lab, size) {
  const model = lab.models[size];
  const measures = model.fact_tables.flatMap((table) => table.measures).length;
  const store = await lab.store();
  const gateway = await store.serve({ cache: false });
  const pageOf = (fields) =>
    graphqlRequest(
      gateway,
      `{ projects { nodes { version { measures(first: 100) { totalCount nodes { ${fields} } } } } } }`,
    );
  // The first is answered from the store. A measure's type is known only once the model is bound.
  const [stated, bound] = [pageOf('name description formula'), pageOf('name dataType')];
  await send(gateway, stated);
  const empty = await gateway.usage({ collect: true });

  const imported = await store.run('import', lab.fileOf(size));
  const startedAt = performance.now();
  let projects = [];
  while (projects.length === 0 && performance.now() - startedAt < 60_000)
    projects = JSON.parse(await send(gateway, stated)).data.projects.nodes;
  const listMs = performance.now() - startedAt;
  const [{ version }] = JSON.parse(await send(gateway, bound)).data.projects.nodes;
  const loadMs = performance.now() - startedAt;
  assert.equal(version.measures.nodes[0].dataType, 'NUMERIC');
  assert.equal(projects[0]?.version.measures.totalCount, measures);

  // These build the indexes that a model in use has.
  for (const lookup of [LOOKUPS.impact, LOOKUPS.name]) await lookupRequests(gateway, model, lookup);
  const loaded = await gateway.usage({ collect: true });
  await lab.stopServers();

  const exported = await store.run('export');
  const written = parseYaml(exported.stdout).fact_tables.flatMap((table) => table.measures);
  assert.equal(written.length, measures);
  return {
    importMs: imported.ms,
    importMb: megabytes(imported.peak),
    listMs,
    loadMs,
    modelMb: megabytes(loaded.live - empty.live),
    exportMs: exported.ms,
  };
}

module.exports = { lifecycle };
