import { setTimeout } from 'node:timers/promises';
import { MODEL_ROUTE } from '../../src/rest/routes/model-route';
import { wideDefinition } from '../graphql/models';
import { call } from '../support/call';
import { startGateway, type Gateway } from '../support/gateway';

let gateway: Gateway;
beforeAll(async () => {
  gateway = await startGateway({ models: [wideDefinition(1, 'Small'), wideDefinition(510)] });
});
afterAll(() => gateway.close());

test.each([
  ['a small model is exported for several requests at once', 1, 3],
  ['a large model is exported for one request at a time', 2, 1],
])('%s', async (_, project, expected) => {
  let [open, mostOpen] = [0, 0];
  const answer = jest.spyOn(MODEL_ROUTE, 'answer').mockImplementation(async () => {
    mostOpen = Math.max(mostOpen, ++open);
    for (let waited = 0; mostOpen < 3 && waited < (expected === 1 ? 10 : 500); waited++)
      await setTimeout(20);
    open--;
    return { project };
  });
  const url = `${gateway.url}/df-api/v1/projects/${project}/versions/1/rmd`;
  const answers = await Promise.all([1, 2, 3].map(() => call(url, { key: gateway.key })));
  answer.mockRestore();
  expect(answers.map(({ status }) => status)).toEqual([200, 200, 200]);
  expect(mostOpen).toBe(expected);
});
