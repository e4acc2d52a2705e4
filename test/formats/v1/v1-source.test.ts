import { encode } from 'iconv-lite';
import { readRow } from '../../../src/formats/v1/convert/read-row';
import { retryDelay } from '../../../src/formats/v1/client/retry-delay';
import { openV1Source } from '../../../src/formats/v1/v1-source';
import { bindModel } from '../../../src/model/bind-model';
import { hasErrors } from '../../../src/model/diagnostic';
import { compileMart } from '../../../src/sql/compile-mart';
import { SOURCE_KEY, startStrayingServer, strayingData, type Meddler } from './straying-server';

async function copyFrom(
  meddle?: Meddler,
  { data = strayingData(), key = SOURCE_KEY, path = '' } = {},
) {
  const server = await startStrayingServer(meddle, data);
  const progress: string[] = [];
  try {
    const source = await openV1Source(server.url + path, {
      key,
      compile: compileMart,
      firstDelayMs: 1,
      onProgress: (text) => progress.push(text),
    });
    const [project] = await source.projects(() => {});
    const [version] = await source.versions(project, () => {});
    const copy = await source.read(project, version);
    return { ...copy, ...bindModel(copy.definition), progress };
  } finally {
    server.close();
  }
}

test('connected_source is read beside free text even where the headers are those of our own server', () => {
  const sourceOf = (original_source: unknown) =>
    readRow('fact', { original_source, connected_source: { table: 'orders' } }, true, () => {})
      .stated.source;
  expect([sourceOf('See the wiki'), sourceOf(null)]).toEqual([{ table: 'orders' }, undefined]);
});

describe('a server that strays from the description', () => {
  let copy: Awaited<ReturnType<typeof copyFrom>>;
  beforeAll(async () => {
    copy = await copyFrom();
  });
  const measure = (name: string) => copy.definition.measures.find((each) => each.name === name)!;

  test('gives a model without errors, with its ids and its stamps to the second', () => {
    expect(hasErrors(copy.diagnostics)).toBe(false);
    expect(copy.definition).toMatchObject({
      project: { id: 4, name: 'Trade' },
      version: { id: 5, name: '2025', global: true },
      connections: [
        { id: 10, type: 'postgresql', port: 5432, refreshedAt: '2025-03-04T05:06:07Z' },
      ],
      factTables: [
        { id: 30, connection: 'DWH', table: 'orders', updatedAt: '2025-03-04T05:06:07Z' },
      ],
      dimensions: [
        {
          id: 41,
          description: 'Where it was sold',
          dataType: 'text',
          status: 'active',
          declared: { sourceDataType: 'VARCHAR(40)' },
        },
      ],
    });
    expect(copy.definition.measures.map(({ id }) => id)).toEqual([
      51,
      52,
      53,
      77,
      55,
      56,
      undefined,
      undefined,
      59,
    ]);
    expect(copy.progress).toContain('measures: 8 of 8');
  });

  test('other columns, free text and unknown labels become attributes, but secrets do not', () => {
    expect(measure('Turnover').attributes).toEqual({
      connected_source: {
        connection: 'DWH',
        db: 'dwh',
        schema: 'sales',
        table: 'orders',
        column: 'total',
      },
      responsible: 'Finance',
    });
    expect(measure('Half').attributes).toEqual({ status_text: 'Under review' });
  });

  test('a merge type that has nothing to merge is reported', () =>
    expect(copy.notes).toContainEqual(expect.stringMatching(/"By shop" merges no fact tables/)));

  test('a formula that cannot be used is kept as text and marked', () => {
    expect(measure('Rank')).toMatchObject({
      formula: 'RANK() OVER (ORDER BY [Turnover])',
      invalidReason: expect.stringContaining('RANK'),
    });
    expect(measure('Margin')).toMatchObject({
      formula: '[Turnover] - [Gone]',
      invalidReason: expect.stringContaining('Gone'),
    });
  });

  test('a shared name is made unique, and references follow where they can mean only one thing', () => {
    expect(measure('Total (measure)')).toMatchObject({
      formula: 'SUM([Total])',
      attributes: { original_name: 'Total' },
      invalidReason: undefined,
    });
    expect(measure('Half').formula).toBe('[Total (measure)] / 2');
    expect(measure('Per order').invalidReason).toContain('several elements of that name');
  });

  test('a mart that it shows enough of has SQL', () => {
    expect(compileMart(copy.graph, copy.graph.dataMarts.byId(91)!)).toMatchObject({
      sql: expect.stringMatching(
        /SUM\(.*"total"\).*"sales"\."orders".*LEFT JOIN "sales"\."shops"/s,
      ),
    });
  });

  test.each([
    'The column "api_key" names a secret',
    'The name of measure "Count" is taken, so it is called "Count (measure)"',
    'The dimension group "Deleted" (id 29) is used but not listed',
    'The measure "Removed" (id 59) is used but not listed among the elements',
    'The instance id 95 in data mart "By shop (data mart)" is taken',
    'v1 shows no id for 2 elements',
    'The measure "Rank" is kept, but has no SQL',
    'The data mart "By shop (data mart)" is kept, but has no SQL',
  ])('the report says: %s', (text) => {
    expect(copy.notes).toContainEqual(expect.stringContaining(text));
  });

  test('a group that only a row names is kept beside it', async () => {
    const data = strayingData();
    data.dimensions.push({ dimension_name: 'Till', dimension_group: 'Hardware' });
    const { definition } = await copyFrom(undefined, { data });
    expect(definition.dimensions[1].attributes).toEqual({ dimension_group_text: 'Hardware' });
  });

  test('a mart that joins one of several ways gets no SQL', async () => {
    const data = strayingData();
    data.relationships.push({
      ...data.relationships[0],
      id: '83',
      foreign_key: { ...data.relationships[0].foreign_key, column: 'pickup_id' },
    });
    const { definition } = await copyFrom(undefined, { data });
    expect(definition.relationships.map(({ role }) => role)).toEqual([
      undefined,
      undefined,
      'pickup_id',
    ]);
    expect(definition.dataMarts[0].invalidReason).toContain('v1 does not show which one it uses');
  });

  test('rate limits and passing faults change nothing', async () => {
    const faults: Meddler[] = [
      (_, response) => response.writeHead(429, { 'retry-after': '0' }).end(),
      (_, response) => response.writeHead(502).end('<html>Bad gateway</html>'),
      (request) => request.socket.destroy(),
      (_, response) => response.end('{"measures": ['),
      (request, response) => response.writeHead(307, { location: request.url }).end(),
    ];
    let count = 0;
    const flaky = await copyFrom(
      (...call) => count++ % 2 === 0 && faults[((count - 1) / 2) % faults.length](...call),
    );
    expect(flaky.definition).toEqual(copy.definition);
  });
});

test('it waits as long as a 429 asks', async () => {
  const times: number[] = [];
  await copyFrom(
    (_, response) =>
      times.push(performance.now()) === 1 && response.writeHead(429, { 'retry-after': '1' }).end(),
    { path: '/api/rmd-api/v1/' },
  );
  expect(times[1] - times[0]).toBeGreaterThan(950);
});

test.each([
  [
    { 'retry-after': 'Thu, 01 Jan 2026 00:00:30 GMT', date: 'Thu, 01 Jan 2026 00:00:00 GMT' },
    30_000,
  ],
  [{ 'x-ratelimit-reset': '1767225620' }, 15_000],
  [{ 'x-ratelimit-reset': '7' }, 7000],
  [{}, undefined],
])('the wait for %j is %s ms', (headers, wait) => {
  expect(retryDelay(new Headers(headers), 1767225605_000)).toBe(wait);
});

test('a list that changes while it is paged is read again', async () => {
  const data = strayingData();
  const { definition } = await copyFrom(
    ({ url }) =>
      void (
        url!.includes('measures?page=2') &&
        data.measures.length === 8 &&
        data.measures.unshift({ measure_name: 'New' })
      ),
    { data },
  );
  expect(definition.measures.map(({ name }) => name).slice(0, 3)).toEqual([
    'New',
    'Turnover',
    'Total (measure)',
  ]);
});

test.each<[string, Meddler]>([
  [
    'HTTP 500 (tried 6 times)',
    ({ url }, response) => url!.includes('/relationships/81') && response.writeHead(500).end(),
  ],
  [
    'a wait of 1440 minutes',
    (_, response) => response.writeHead(429, { 'retry-after': '86400' }).end(),
  ],
  [
    'every page is the same',
    (request) => void (request.url = request.url!.replace(/page=\d+/, 'page=1')),
  ],
  [
    'fact_tables[0].id cannot be read',
    ({ url }, response) =>
      url!.includes('/fact-tables?') && response.end('{"fact_tables":[{"id":"a-b"}]}'),
  ],
  ['There is no v1 API at', (_, response) => response.end('<!doctype html>')],
])('it gives up, saying "%s"', async (message, meddle) => {
  await expect(copyFrom(meddle)).rejects.toThrow(message);
});

test('text is read in its declared charset, and refused where it would be garbled', async () => {
  const body = encode('{"projects":[{"id":4,"name":"Торговля"}]}', 'windows-1251');
  const sendingAs =
    (type: string): Meddler =>
    ({ url }, response) =>
      url!.startsWith('/api/rmd-api/v1/projects?') &&
      response.writeHead(200, { 'content-type': type }).end(body);
  const { definition } = await copyFrom(sendingAs('application/json; charset=windows-1251'));
  expect(definition.project.name).toBe('Торговля');
  await expect(copyFrom(sendingAs('application/json'))).rejects.toThrow('is not valid UTF-8');
});

describe('the key', () => {
  test('is not repeated when a server echoes it', async () => {
    await expect(copyFrom(undefined, { key: 'wrong-key' })).rejects.toThrow(
      'HTTP 401 API_KEY.INVALID_KEY, Unknown key [key]',
    );
  });

  test('does not follow a redirect to another origin', async () => {
    const seen = jest.fn();
    const other = await startStrayingServer(seen);
    const redirect: Meddler = ({ url }, response) =>
      response.writeHead(302, { location: other.url + url }).end();
    await expect(copyFrom(redirect).finally(other.close)).rejects.toThrow(
      `redirects to ${other.url}, and the key is sent to no other address`,
    );
    expect(seen).not.toHaveBeenCalled();
  });
});
