const assert = require('node:assert/strict');
const { speed } = require('../harness/figures');
const { race } = require('../harness/race');
const { checked, graphqlRequest } = require('../harness/requests');
const { NESTED_QUERY, nestedAnswer } = require('../model/nested-query');
const { POSTGRAPHILE_QUERY, startPostgraphile } = require('../peers/postgraphile');

/** The nested query, worked out anew for each request, against PostGraphile on the same rows. */
async function nested(lab) {
  const model = lab.models.usual;
  const side = async (server, query, store) => {
    const request = graphqlRequest(server, query, { project: model.project.name });
    const check = (answer) => assert.deepEqual(answer, nestedAnswer(model));
    return { server, store, requests: [await checked(server, request, check)] };
  };
  const store = await lab.storeOf('usual');
  const [ours, theirs] = await race([
    await side(await store.serve({ cache: false }), NESTED_QUERY, store),
    await side(await startPostgraphile(lab, model), POSTGRAPHILE_QUERY),
  ]);
  return [speed('Nested query, cache off, against PostGraphile', ours, theirs, 10)];
}

module.exports = { nested };
