const assert = require('node:assert/strict');
const { speed } = require('../harness/figures');
const { race } = require('../harness/race');
const { checked, graphqlRequest, restRequest, versionPath } = require('../harness/requests');
const { NESTED_QUERY, nestedAnswer } = require('../model/nested-query');

/** Repeated requests, against bare Express sending the same bytes. */
async function cached(lab) {
  const model = lab.models.usual;
  const store = await lab.storeOf('usual');
  const gateway = await store.serve({ cache: true });

  const againstExpress = async (work, request, check) => {
    const requests = [await checked(gateway, request, check)];
    const file = lab.write('answer.json', requests[0].expected);
    const express = await lab.server([require.resolve('../peers/express-server'), file]);
    const [ours, theirs] = await race([
      { server: gateway, store, requests },
      { server: express, requests },
    ]);
    const kilobytes = Math.round(requests[0].expected.length / 1000);
    return speed(`${work} (${kilobytes} KB), against Express`, ours, theirs, 0.8);
  };

  const measures = model.fact_tables.flatMap((table) => table.measures).slice(0, 100);
  return [
    await againstExpress(
      'Nested query, repeated',
      graphqlRequest(gateway, NESTED_QUERY, { project: model.project.name }),
      (answer) => assert.deepEqual(answer, nestedAnswer(model)),
    ),
    await againstExpress(
      'REST page of 100 measures',
      restRequest(gateway, `${await versionPath(gateway)}/measures?pageSize=100`),
      (answer) =>
        assert.deepEqual(
          answer.measures.map((row) => [row.measure_name, row.formula]),
          measures.map(({ name, formula }) => [name, formula]),
        ),
    ),
  ];
}

module.exports = { cached };
