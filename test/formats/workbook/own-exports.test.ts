import { join } from 'node:path';
import type { ModelDefinition } from '../../../src/model/definition';
import { startGateway, type Gateway } from '../../support/gateway';
import { checked, fileOf, withoutOrigins } from '../read-files';
import { applied } from './registers';

let gateway: Gateway;
let model: ModelDefinition;

beforeAll(async () => {
  model = withoutOrigins(
    (await checked(join(__dirname, '../../release/fixtures/0.1.0.model.yaml'))).definition,
  );
  Object.assign(model.measures[1], {
    description: `=1+1\r\n\x07_x0041_ ${'long '.repeat(9000)}`,
    group: ' padded ',
    attributes: { type: 'x', Описание: 'y', Metric: 0.1 + 0.2, '': null, ' id ': '007', Blank: '' },
  });
  gateway = await startGateway({ models: [model] });
});
afterAll(() => gateway.close());

async function download(path: string): Promise<string> {
  const [api, rest] = path.split(':');
  const response = await fetch(
    `${gateway.url}/${api}/v1/projects/7/versions/70/${rest}&format=xlsx`,
    { headers: { 'x-api-key': gateway.key } },
  );
  const { downloadUrl } = (await response.json()) as any;
  return fileOf(Buffer.from(await (await fetch(downloadUrl)).arrayBuffer()), 'export.xlsx');
}

describe.each(['en', 'ru'])('in %s', (language) => {
  test.each([
    'rmd-api:measures',
    'rmd-api:dimensions',
    'rmd-api:facts',
    'rmd-api:rmd',
    'df-api:rmd',
    'df-api:fact-tables/30',
  ])('%s imports with no change', async (path) => {
    const result = await applied(await download(`${path}?language=${language}`), model);
    expect(result).toMatchObject({ errors: [], warnings: [] });
    expect(result.model).toEqual(model);
  });
});

test('the whole register imports into a new version', async () => {
  const { model: copy, errors } = await applied(await download('df-api:rmd?language=ru'));
  expect(errors).toEqual([]);
  for (const list of ['measures', 'dimensions', 'facts'] as const)
    expect(copy[list].map(({ name }) => name)).toEqual(model[list].map(({ name }) => name));
});
