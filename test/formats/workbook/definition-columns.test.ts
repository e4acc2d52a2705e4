import { join } from 'node:path';
import { bindModel } from '../../../src/model/bind-model';
import type { ModelDefinition } from '../../../src/model/definition';
import { ELEMENT_PROPERTIES } from '../../../src/model/definition-cells';
import { ELEMENT_KINDS } from '../../../src/model/vocabulary';
import { readWorkbook, rowsOf } from '../../exports/read-workbook';
import { call } from '../../support/call';
import { startGateway, type Gateway } from '../../support/gateway';
import { definitionOf } from '../../support/models';
import { checked, fileOf, withoutOrigins } from '../read-files';
import { applied, workbookOf } from './registers';

const SMALL = definitionOf(`
format: 1
connections: [{ name: Shop, type: postgresql }]
parameters: [{ name: Rate, type: numeric, default: 2 }]
fact_tables:
  - name: Sales
    connection: Shop
    table: sales
    primary_date: Day
    dimensions:
      - { name: Day, column: sold_on, type: date, description: '=NOW()' }
      - { name: Paid, sql: '-1 < {TABLE}.paid', type: boolean, attributes: { definition.filter: mine } }
    facts:
      - { name: Amount, column: amount, type: numeric }
      - { name: Gross, formula: '[Amount] * 1.2' }
    measures:
      - { name: Revenue, formula: 'SUM([Amount])', filter: '[Paid]', synonyms: ['a, b', '007'] }
      - { name: Rows, formula: 'COUNT(*)' }
  - name: Refunds
    connection: Shop
    sql: SELECT * FROM refunds
    dimensions: [{ name: Day, column: refunded_on }]
    facts: [{ name: Amount, column: amount }]
    measures: [{ name: Rows, formula: 'COUNT([Amount])' }]
measures:
  - { name: So far, formula: '[Revenue]', window: { to_date: year }, hidden: true }
data_marts:
  - { name: Measure, type: with_grouping, fact_tables: [Sales], dimensions: [Day], measures: [Revenue] }
views: [{ name: Till, members: [Revenue, Day] }]
`);

const PATHS = {
  demo: '../examples/demo/2026.2',
  cube: 'explorer/models/cube',
  metricflow: 'explorer/models/metricflow',
  ...Object.fromEntries(
    ['calculations', 'inputs', 'joins', 'rollups'].map((name) => [
      name,
      `suites/shop/${name}/model`,
    ]),
  ),
};
const models: Record<string, ModelDefinition> = { small: SMALL };
let gateway: Gateway;

beforeAll(async () => {
  for (const [name, path] of Object.entries(PATHS))
    models[name] = (await checked(join(__dirname, '../..', path))).definition;
  for (const [index, [name, model]] of Object.entries(models).entries()) {
    const id = 100 + index;
    models[name] = withoutOrigins({
      ...model,
      project: { ...model.project, name, id },
      version: { ...model.version, id },
    });
  }
  gateway = await startGateway({ models: Object.values(models) });
});
afterAll(() => gateway.close());

async function exported(name: string, api = 'df-api', route = 'rmd') {
  const { id } = models[name].project;
  const url = `${gateway.url}/${api}/v1/projects/${id}/versions/${id}/${route}?format=xlsx`;
  const { json } = await call(url, { key: gateway.adminKey });
  const bytes = Buffer.from(await (await fetch(json.downloadUrl)).arrayBuffer());
  return { file: fileOf(bytes, 'export.xlsx'), workbook: await readWorkbook(bytes) };
}

const further = (row: object) =>
  Object.fromEntries(
    Object.entries(row).flatMap(([key, cell]) =>
      key.startsWith('definition.') ? [[key.slice('definition.'.length), cell]] : [],
    ),
  );

test("what defines a part follows v1's columns and sheets", async () => {
  const { workbook } = await exported('small');
  const sheets = rowsOf(workbook);
  expect(Object.keys(sheets).slice(5)).toEqual([
    'Relationships',
    'Data Marts',
    'Views',
    'Parameters',
  ]);
  expect((workbook.getWorksheet('Dimensions')!.getRow(1).values as string[]).slice(9)).toEqual([
    'status',
    'attributes.definition.filter',
    'definition.table',
    'definition.column',
    'definition.sql',
    'definition.description',
  ]);
  expect(sheets.Measures.map(further)).toEqual([
    { table: 'Sales', filter: '[Paid]', synonyms: "['a, b', '007']" },
    { table: 'Sales\nRefunds', formula_by_table: 'Sales: COUNT(*)\nRefunds: COUNT([Amount])' },
    { window: '{to_date: year}', hidden: true },
  ]);
  expect(sheets.Dimensions.map(further)).toEqual([
    {
      table: 'Sales\nRefunds',
      column: 'Sales: sold_on\nRefunds: refunded_on',
      description: '=NOW()',
    },
    { table: 'Sales', sql: '-1 < {TABLE}.paid' },
  ]);
  expect(sheets.Facts.map(further)).toEqual([
    { table: 'Sales\nRefunds', column: 'amount', type: 'numeric' },
    { table: 'Sales', formula: '[Amount] * 1.2' },
  ]);
  expect(sheets['Fact Tables'].map(further)).toEqual([
    { connection: 'Shop', table: 'sales', primary_date: 'Day' },
    { connection: 'Shop', sql: 'SELECT * FROM refunds' },
  ]);
  expect(sheets['Data Marts']).toMatchObject([
    { data_mart: 'Measure', type: 'with_grouping', fact_tables: '[Sales]', dimensions: '[Day]' },
  ]);
  expect([sheets.Views, sheets.Parameters]).toEqual([
    [{ view: 'Till', members: '[Revenue, Day]' }],
    [{ parameter: 'Rate', type: 'numeric', default: '2' }],
  ]);
});

describe.each(['small', ...Object.keys(PATHS)])('the workbook of %s', (name) => {
  test.each([
    ['df-api', 'rmd'],
    ['rmd-api', 'rmd'],
  ])('from %s imports with no change', async (api, route) => {
    const result = await applied((await exported(name, api, route)).file, models[name]);
    expect(result).toMatchObject({ errors: [], warnings: [] });
    expect(result.model).toEqual(models[name]);
  });

  test('brings every property to a new version, and warns once that it binds nothing', async () => {
    const { model, errors, warnings } = await applied((await exported(name)).file);
    const { diagnostics } = bindModel(model);
    expect([errors, diagnostics.filter(({ severity }) => severity === 'error')]).toEqual([[], []]);
    expect(warnings).toEqual([expect.stringContaining('binds nothing to the warehouse')]);
    const propertiesIn = (definition: ModelDefinition) =>
      ELEMENT_KINDS.flatMap((kind) =>
        definition[`${kind}s`].map((element) => [
          element.name,
          Object.keys(element.attributes ?? {}).sort(),
          [...ELEMENT_PROPERTIES[kind].values()]
            .filter(({ property }) => property !== 'invalidReason')
            .map(({ property }) => element[property])
            .map((value) => (typeof value === 'string' ? value.trim() : value)),
        ]),
      );
    expect(propertiesIn(model)).toEqual(propertiesIn(models[name]));
  });
});

describe('an edited cell', () => {
  const edit = async (kind: string, name: string, key: string, cell: unknown) => {
    const rows = [
      ['type', 'name', `definition.${key}`],
      [kind, name, cell],
    ];
    const result = await applied(await workbookOf({ RMD: rows }), SMALL);
    return { ...result, element: result.model[`${kind}s`].find((one) => one.name === name) };
  };

  test.each([
    [
      'measure',
      'So far',
      'window',
      '{trailing: 3 months}',
      { kind: 'rolling', trailing: { count: 3, unit: 'month' } },
    ],
    ['measure', 'So far', 'hidden', false, false],
    ['measure', 'So far', 'window', null, undefined],
    ['measure', 'Revenue', 'synonyms', '[takings, 1.10]', ['takings', '1.10']],
    ['measure', 'Revenue', 'synonyms', 'takings', ['takings']],
    ['measure', 'Revenue', 'title', '[draft] {sum', '[draft] {sum'],
    ['dimension', 'Day', 'description', 'When', 'When'],
  ])('of the %s %s sets %s to %s', async (kind, name, key, cell, value) => {
    const { element, errors, warnings } = await edit(kind, name, key, cell);
    expect([element[key], element.attributes, errors, warnings]).toEqual([
      value,
      undefined,
      [],
      [],
    ]);
  });

  test("replaces a fact's formula", async () => {
    const { element } = await edit('fact', 'Gross', 'formula', '[Amount] * 2');
    expect(element.formula ?? element.bindings[0].formula).toBe('[Amount] * 2');
  });

  test.each([
    ['measure', 'Revenue', 'hidden', 'maybe', '"definition.hidden" must be true or false.'],
    ['measure', 'Revenue', 'window', '{trailing: ', 'In "definition.window": This is not valid'],
    ['measure', 'Revenue', 'window', '{trailng: 1 day}', 'Unknown key "trailng"'],
    ['measure', 'Revenue', 'title', 'Long […]', '"definition.title" was cut to fit its cell.'],
    ['fact', 'Gross', 'window', '{}', 'The column "definition.window" is not for a fact.'],
  ])('of the %s %s in %s is refused: %s', async (kind, name, key, cell, message) => {
    expect((await edit(kind, name, key, cell)).errors).toEqual([expect.stringContaining(message)]);
  });

  test('that moves an element is not applied, and says so', async () => {
    const { model, warnings } = await edit('fact', 'Amount', 'column', 'net');
    expect(model).toEqual(withoutOrigins(SMALL));
    expect(warnings).toEqual([
      expect.stringContaining('"definition.column" of fact "Amount" is not applied.'),
    ]);
  });
});
