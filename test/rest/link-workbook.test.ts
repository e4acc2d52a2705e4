import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import S3rver from 's3rver';
import { applyWorkbook } from '../../src/formats/workbook/apply-workbook';
import { readSheets } from '../../src/formats/workbook/read-sheets';
import { hasErrors } from '../../src/model/diagnostic';
import { saveVersion, updateVersion } from '../../src/store/versions/save-version';
import { download, rowsOf } from '../exports/read-workbook';
import { call } from '../support/call';
import { startGateway, type Gateway } from '../support/gateway';
import { RETAIL_PATH, retailDefinition } from '../support/models';
import { spawnServe } from '../support/serve';
import { awkwardDefinition } from './awkward-model';

const RMD = '/rmd-api/v1/projects/12/versions/33';
const DF = '/df-api/v1/projects/12/versions/33';

let gateway: Gateway;
beforeAll(async () => {
  gateway = await startGateway({ models: [RETAIL_PATH, awkwardDefinition()] });
});
afterAll(() => gateway.close());

const ask = (path: string, headers = {}, url = gateway.url) =>
  call(`${url}${path}${path.includes('?') ? '&' : '?'}format=xlsx`, { key: gateway.key, headers });
const linkTo = async (path: string, headers = {}): Promise<string> =>
  (await ask(path, headers)).json.downloadUrl;
const sheetsOf = async (path: string) => rowsOf(await download(await linkTo(path)));
const fileOf = (link: string) => /[\da-f]{40}/.exec(link)![0];

test.each([
  ['/rmd-api/v1/projects?pageSize=1', { Projects: 2 }],
  ['/rmd-api/v1/projects/12/versions', { Versions: 1 }],
  [`${RMD}/measures?page=3&pageSize=2`, { Measures: 9 }],
  [`${RMD}/dimensions`, { Dimensions: 10 }],
  [`${RMD}/facts`, { Facts: 5 }],
  [`${RMD}/rmd`, { RMD: 24 }],
  [`${DF}/dimension-groups`, { 'Dimension Groups': 3 }],
  [`${DF}/dimension-groups/9`, { 'Dimension Groups': 1 }],
  [`${DF}/fact-tables`, { 'Fact Tables': 2 }],
  [
    `${DF}/fact-tables/14`,
    { Measures: 1, Dimensions: 4, Facts: 1, 'Dimension Groups': 2, 'Verification Filters': 0 },
  ],
  [`${DF}/relationships`, { Relationships: 5 }],
  [`${DF}/relationships?fact_table_id=14`, { Relationships: 2 }],
  [`${DF}/relationships/1101`, { Relationships: 1 }],
  [
    `${DF}/rmd`,
    {
      Measures: 9,
      Dimensions: 10,
      Facts: 5,
      'Dimension Groups': 3,
      'Fact Tables': 2,
      Relationships: 5,
      'Data Marts': 9,
    },
  ],
])('%s has its sheets and all their rows', async (path, counts) => {
  const sheets = Object.entries(await sheetsOf(path));
  expect(sheets.map(([name, rows]) => [name, rows.length])).toEqual(Object.entries(counts));
});

test('rows have flattened sources, labels in the language asked for, and attributes', async () => {
  const { RMD: rows } = await sheetsOf('/rmd-api/v1/projects/7/versions/8/rmd?language=ru');
  expect(rows[0]).toEqual({
    type: 'measure',
    row_number: 1,
    measure_name: 'Moved',
    measure_description: '=1+1',
    original_source_type: 'База данных',
    'original_source.connection': 'ERP',
    'original_source.db': 'erp',
    'original_source.table': 'dbo.Moves',
    'original_source.column': 'qty',
    display_data_type: 'Числовой',
    measure_type: 'base',
    formula: 'SUM([Qty])',
    status: 'Архивный',
    2026: 12.5,
    unit: 'pcs',
    'attributes.status': 'mine',
    Описание: 'own',
    audited: true,
    owners: '{"team":"Stock"}',
    'definition.table': 'Moves',
  });
  expect((await sheetsOf(`${DF}/dimension-groups`))['Dimension Groups'][0]).toMatchObject({
    'primary_key.table': 'dim_region',
    dimensions: 'Country, Region',
    related_fact_tables: '11, 14',
  });
});

test.each([
  `${DF}/rmd?language=ru`,
  '/df-api/v1/projects/7/versions/8/rmd?language=en',
  '/rmd-api/v1/projects/7/versions/8/rmd?language=ru',
  '/df-api/v1/projects/7/versions/8/fact-tables/1?include_dependencies=true',
])('%s imports with no change', async (path) => {
  const file = join(gateway.env.MEASUREGRAPH_HOME, 'export.xlsx');
  writeFileSync(file, new Uint8Array(await (await fetch(await linkTo(path))).arrayBuffer()));
  const sheets = await readSheets(file, { maxBytes: 10_000_000 });
  const target = path.startsWith(DF) ? retailDefinition() : awkwardDefinition();
  const names = { project: target.project.name, version: target.version.name };
  const saved = await updateVersion(
    gateway.store,
    names,
    (current) => applyWorkbook(sheets, current!).definition!,
  );
  expect(saved).toMatchObject({ outcome: 'unchanged', changes: [] });
  expect(hasErrors(applyWorkbook(sheets, target).diagnostics)).toBe(false);
});

test('the answer is a link alone, which needs no key and lasts 15 minutes', async () => {
  const { json, headers } = await ask(`${RMD}/facts`);
  expect([Object.keys(json), headers['cache-control']]).toEqual([['downloadUrl'], 'no-store']);
  const expires = Number(new URL(json.downloadUrl).searchParams.get('expires'));
  expect(Math.round((expires - Date.parse(headers.date) / 1000) / 60)).toBe(15);
  expect((await call(json.downloadUrl)).headers).toMatchObject({
    'content-type': 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
    'content-disposition': 'attachment; filename="Retail-2026.1-facts.xlsx"',
  });
  expect(await call(`${json.downloadUrl}0`)).toMatchObject({
    status: 403,
    json: { error: { code: 'DOWNLOAD_LINK_INVALID' } },
  });
});

test('links are right under /api and behind a trusted proxy', async () => {
  const link = await linkTo(`/api${RMD}/facts`);
  expect(link.startsWith(`${gateway.url}/api/exports/`)).toBe(true);
  expect(Object.keys(rowsOf(await download(link)))).toEqual(['Facts']);
  const forwarded = {
    'x-forwarded-proto': 'https',
    'x-forwarded-host': 'meta.example.com',
    'x-forwarded-port': '8443',
    'x-forwarded-prefix': '/bi',
  };
  expect(await linkTo(`${RMD}/facts`, forwarded)).toMatch(
    /^https:\/\/meta\.example\.com:8443\/bi\/exports\//,
  );

  const withSettings = async (env: Record<string, string>) => {
    const other = await startGateway({ env });
    return (
      await call(`${other.url}/rmd-api/v1/projects?format=xlsx`, {
        key: other.key,
        headers: forwarded,
      }).finally(other.close)
    ).json.downloadUrl;
  };
  expect(await withSettings({ MEASUREGRAPH_TRUSTED_PROXIES: '192.0.2.1' })).toMatch(
    /^http:\/\/127\.0\.0\.1:\d+\/exports\//,
  );
  expect(await withSettings({ MEASUREGRAPH_PUBLIC_URL: 'https://own.example.com/x/' })).toMatch(
    /^https:\/\/own\.example\.com\/x\/exports\//,
  );
});

test('every cell of v1 is what the JSON of its route holds', async () => {
  const textOf = (item) =>
    typeof item === 'string'
      ? item
      : (item.name ??
        Object.values(item)
          .filter((one) => one !== null)
          .join(' / '));
  const cellsOf = (row: object, prefix = ''): [string, unknown][] =>
    Object.entries(row).flatMap(([key, value]): [string, unknown][] => {
      const cell = Array.isArray(value) ? value.map(textOf).join(', ') : value;
      if (cell === null) return [];
      return typeof cell === 'object' ? cellsOf(cell, `${prefix}${key}.`) : [[prefix + key, cell]];
    });
  const inV1 = (row: object) =>
    Object.entries(row).filter(([key]) => !key.startsWith('definition.'));
  const AWKWARD = '/df-api/v1/projects/7/versions/8';
  // The sheets of elements with attributes have a test of their own.
  const paths = [
    '/rmd-api/v1/projects?',
    '/rmd-api/v1/projects/12/versions?',
    `${DF}/rmd?`,
    `${DF}/dimension-groups/9?`,
    `${DF}/fact-tables/11?`,
    `${DF}/relationships/1101?`,
    ...['dimension-groups?', 'dimension-groups/1?', 'relationships?', 'relationships/3?'].map(
      (path) => `${AWKWARD}/${path}`,
    ),
    `${AWKWARD}/fact-tables/1?include_dependencies=true`,
  ];
  await Promise.all(
    paths.map(async (path) => {
      const inRussian = `${path}&language=ru`;
      const { json } = await call(gateway.url + inRussian, { key: gateway.key });
      for (const [name, rows] of Object.entries(await sheetsOf(inRussian)).slice(0, 6)) {
        const listed = json[name.toLowerCase().replace(' ', '_')] ?? [json];
        // One description is too long for a cell.
        const short = (cells: [string, unknown][]) =>
          cells.map(([key, cell]) => [
            key,
            typeof cell === 'string' ? cell.slice(0, 4) === 'Bell' || cell : cell,
          ]);
        expect([path, rows.map((row) => short(inV1(row)))]).toEqual([
          path,
          listed.map((row) => short(cellsOf(row))),
        ]);
      }
    }),
  );
});

test('GraphQL links to the same file', async () => {
  const query = '{ project(name: "Retail") { version { workbook { downloadUrl } } } }';
  const { data } = (await call(`${gateway.url}/graphql`, { key: gateway.key, body: { query } }))
    .json;
  expect(fileOf(data.project.version.workbook.downloadUrl)).toBe(fileOf(await linkTo(`${DF}/rmd`)));
});

test('a file is reused until its version changes', async () => {
  const first = fileOf(await linkTo(`${RMD}/measures`));
  expect(fileOf(await linkTo(`${RMD}/measures?page=2&language=en`))).toBe(first);
  const changed = retailDefinition();
  changed.measures[0].description = 'Net revenue';
  await saveVersion(gateway.store, changed);
  expect((await sheetsOf(`${RMD}/measures`)).Measures[0].measure_description).toBe('Net revenue');
  await saveVersion(gateway.store, retailDefinition());
});

test('a folder that cannot be written is a clean 500', async () => {
  const folder = join(gateway.env.MEASUREGRAPH_HOME, 'exports');
  rmSync(folder, { recursive: true, force: true });
  writeFileSync(folder, '');
  const { status, json } = await ask(`${RMD}/facts`).finally(() => rmSync(folder));
  expect([status, json]).toEqual([
    500,
    {
      error: {
        code: 'INTERNAL_ERROR',
        message: 'Internal server error',
        details: { requestId: expect.any(String) },
      },
    },
  ]);
  expect((await ask(`${RMD}/facts`)).status).toBe(200);
});

test('with a bucket, files are put there once, encrypted, behind presigned links; its loss is a clean 500', async () => {
  const directory = mkdtempSync(join(tmpdir(), 'measuregraph-s3-'));
  const s3 = new S3rver({
    address: '127.0.0.1',
    port: 0,
    silent: true,
    directory,
    configureBuckets: [{ name: 'books' }],
  });
  const endpoint = `http://127.0.0.1:${(await s3.run()).port}`;
  const puts: unknown[] = [];
  s3.httpServer.on(
    'request',
    ({ method, headers }) => method === 'PUT' && puts.push(headers['x-amz-server-side-encryption']),
  );
  const stopS3 = () => {
    s3.httpServer.close();
    s3.httpServer.closeAllConnections();
  };
  const server = await spawnServe({
    DATABASE_URL: gateway.env.DATABASE_URL,
    MEASUREGRAPH_S3_BUCKET: 'books',
    MEASUREGRAPH_S3_ENDPOINT: endpoint,
    MEASUREGRAPH_S3_ENCRYPTION: 'AES256',
    AWS_ACCESS_KEY_ID: 'S3RVER',
    AWS_SECRET_ACCESS_KEY: 'S3RVER',
    AWS_EC2_METADATA_DISABLED: 'true',
  });
  try {
    await ask(`${RMD}/facts`, {}, server.url);
    const link = new URL((await ask(`${RMD}/facts`, {}, server.url)).json.downloadUrl);
    expect([link.origin, link.searchParams.get('X-Amz-Expires')]).toEqual([endpoint, '900']);
    expect(rowsOf(await download(link.href)).Facts).toHaveLength(5);
    expect(puts).toEqual(['AES256']);
    expect(readdirSync(join(directory, 'books/exports')).join()).toContain(fileOf(link.pathname));

    stopS3();
    const { status, text } = await ask(`${RMD}/dimensions`, {}, server.url);
    expect([status, JSON.parse(text).error.code, text.includes(endpoint.slice(7))]).toEqual([
      500,
      'INTERNAL_ERROR',
      false,
    ]);
  } finally {
    await server.stop();
    stopS3();
    rmSync(directory, { recursive: true });
  }
});
