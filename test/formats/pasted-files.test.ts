import { readQueryFile } from '../../src/cli/read-query-file';
import { parseDocuments } from '../../src/formats/documents/parse-documents';
import { parseFormula } from '../../src/formula/parse-formula';
import { bindModel } from '../../src/model/bind-model';
import { bindingOf } from '../../src/model/policies/actor';
import { compileQuery } from '../../src/sql/compile-query';
import { embeddingProblem } from '../../src/sqltext/scan-sql';
import { BACKUP_FORMAT } from '../../src/store/backup/backup-format';
import { readBackup } from '../../src/store/backup/read-backup';
import { runCli } from '../support/cli';
import { definitionOf, retailGraph } from '../support/models';
import { checked, errorsOf, fileOf, folderOf } from './read-files';
import { applied, csvOf, workbookOf } from './workbook/registers';

const faultsOf = (text: string) =>
  parseDocuments(text, 'f').diagnostics.map(
    ({ severity, location, message }) => `${severity} ${location?.line}: ${message}`,
  );

test.each([
  ['{"filters": [\n{"values": [“North”]}]}', /^error 2: .*curly quotes/],
  ['{“measures”: [“Revenue”]}', /^error 1: .*curly quotes/],
  ['{"measures": ["Revenue”],\n"limit": 1}', /^error 1: .*curly quotes/],
  ['{"name":\u00a0"Revenue"}', /^error 1: .*no-break space/],
  ['a: 1\nname:\u00a0Revenue\nb: 2', /^error 2: .*no-break space/],
  ['measures:\n  - name:\u00a0Revenue\n    formula: x', /^error 2: .*no-break space/],
  ['measures:\n  - name:\u00a0Revenue', /^error 2: .*no-break space/],
  ['measures: [{ name:\u00a0Revenue }]', /^error 1: .*no-break space/],
  ['measures:\n\u00a0\u00a0name: Revenue', /^error 2: .*no-break space/],
  ['a: 1\n```yaml\nb: 1\n```', /^error 2: .*Markdown fence/],
  ['name: “Revenue”', /^warning 1: .*curly quotes/],
])('%j is reported with its cause', (text, fault) =>
  expect(faultsOf(text)).toEqual([expect.stringMatching(fault)]),
);

test.each([
  '{"a": "“North”\u00a0"}',
  'a: The “North” region\nb: «Ромашка»\nc: note:\u00a0see',
  'a: |\n  ```\n  key:\u00a0“x”\n  ```',
])('%j means what it says', (text) => expect(faultsOf(text)).toEqual([]));

const cube = (sql: string) =>
  `cubes:\n  - name: c\n    sql_table: t\n    dimensions:\n      - { name: d, type: number, sql: '${sql}' }\n    measures:\n      - { name: m, type: sum, sql: '${sql}' }\n`;

test.each([
  ['m.yaml', 'project: P\nmeasures: [{ name: A }]'],
  ['m.json', '{"project": "P", "measures": [{"name": "A"}]}'],
  ['m.yml', cube('id')],
  ['m.js', 'cube(`c`, { sql_table: `t`, measures: { n: { type: `count` } } });'],
  ['m.csv', 'sep=;\ntype;name\nmeasure;A'],
])('a fence around %s is ignored', async (name, text) => {
  const { graph } = await checked(fileOf(`\n\`\`\`text\r\n${text}\n\`\`\`\n`, name));
  expect(graph.measures.all).toHaveLength(1);
});

test('a fenced file keeps its line numbers, and a fenced query is read', async () => {
  expect(faultsOf('```yaml\na: 1\na: 2\n```')).toEqual([expect.stringMatching(/^error 3:/)]);
  expect(await readQueryFile(fileOf('```json\n{"limit": 1}\n```'))).toEqual({ limit: 1 });
});

test.each(['id.', '{CUBE}.id.', 'id +', 'id * 0,5', '“unit price”', 'id – 1', '#DIV/0!'])(
  'a cube with the sql %j says why it has no SQL',
  async (sql) => {
    const { graph } = await checked(fileOf(cube(sql)));
    for (const query of [{ dimensions: ['c.d'] }, { measures: ['c.m'] }])
      expect({ errors: Reflect.get(compileQuery(graph, query), 'errors') }).toMatchObject({
        errors: [
          {
            message: expect.stringMatching(
              /no name after it|ends with|decimal point|curly quote|minus sign|spreadsheet/,
            ),
          },
        ],
      });
  },
);

test.each([
  't.*',
  '1.',
  'round(a,2)',
  '[1,2]',
  'SELECT 1,2',
  'a IN (1,2)',
  "'0,5.'",
  "'“a” – #REF!' -- it’s",
])('the sql %j stays usable', (sql) => expect(embeddingProblem(sql, 'duckdb')).toBeUndefined());

test.each(['[A] * 0,5', 'SUM([A] * 0,5)', 'PERCENTILE([A], 0,5)'])(
  '%s has a decimal comma',
  (text) => expect(parseFormula(text).problem?.suggestion).toMatch(/decimal point.*write 0\.5\./),
);

test('a decimal comma is named in DAX, and where it makes an argument too many', async () => {
  expect(compileQuery(retailGraph(), 'EVALUATE ROW("a", ([Revenue] * 0,5))')).toMatchObject({
    errors: [{ message: expect.stringContaining('decimal point') }],
  });
  expect(
    await errorsOf(fileOf('project: P\nmeasures: [{ name: A, formula: "ABS(0,5)" }]')),
  ).toEqual([expect.stringContaining('decimal point')]);
});

test('a name is found through a no-break space, and twins in a model file are pointed out', () => {
  const bound = (...names: string[]) =>
    bindModel(definitionOf(JSON.stringify({ measures: names.map((name) => ({ name })) })));
  expect(bound('Net sales').graph.element('net\u00a0sales')?.name).toBe('Net sales');
  expect(bound('Net\u00a0sales').graph.element('Net sales')?.name).toBe('Net\u00a0sales');
  const twins = bound('Net sales', 'Net\u00a0sales');
  expect(twins.graph.element('Net\u00a0sales')?.name).toBe('Net\u00a0sales');
  expect(twins.diagnostics).toMatchObject([
    { severity: 'warning', message: expect.stringContaining('no-break') },
  ]);
});

describe.each([
  ['CSV', async (rows: string[][]) => csvOf(rows.map((row) => row.join(',')).join('\n'))],
  ['a workbook', (rows: string[][]) => workbookOf({ Measures: rows })],
])('in %s', (_, write) => {
  const current = () =>
    definitionOf('measures: [{ name: Net sales, attributes: { Steward: Ann } }]');

  test('a look-alike name or heading updates what is there', async () => {
    const file = await write([
      ['measure_name', 'STEWARD'],
      ['Net\u00a0sales', 'Bob'],
    ]);
    const { model, errors } = await applied(file, current());
    expect(errors).toEqual([]);
    expect(model.measures).toEqual([{ name: 'Net sales', attributes: { Steward: 'Bob' } }]);
  });

  test.each([
    [
      [
        ['measure_name', 'Steward', 'STEWARD'],
        ['A', 'x', 'y'],
      ],
      'are duplicates',
    ],
    [
      [
        ['measure_name', 'Data owner', 'Data\u00a0owner'],
        ['A', 'x', 'y'],
      ],
      'are duplicates',
    ],
    [[['measure_name', 'status'], ['Net sales'], ['Net\u00a0sales']], 'no-break space'],
  ])('%j is refused', async (rows, cause) => {
    for (const version of [undefined, current()])
      expect((await applied(await write(rows), version)).errors).toEqual([
        expect.stringContaining(cause),
      ]);
  });
});

test('error values in a CSV are refused, and text that mentions one is not', async () => {
  const text = 'measure_name,description\nA,#REF!\n#DIV/0!,x\nB,#ДЕЛ/0!\nC,Shows #REF! at times';
  expect((await applied(csvOf(text))).errors).toEqual([
    expect.stringContaining('B2 ("description") shows the error #REF!'),
    expect.stringContaining('A3 ("measure_name") shows the error #DIV/0!'),
    expect.stringContaining('B4 ("description") shows the error #ДЕЛ/0!'),
  ]);
  expect((await applied(csvOf('measure_name,#REF!\nA,x'))).errors).toEqual([
    expect.stringContaining('heading of column B shows the error'),
  ]);
});

const native = (table: object, more = {}, type = 'postgresql') =>
  fileOf(
    JSON.stringify({
      project: 'P',
      version: 'v',
      connections: [{ name: 'W', type }],
      fact_tables: [
        { name: 'T', connection: 'W', measures: [{ name: 'M', formula: 'COUNT(*)' }], ...table },
      ],
      ...more,
    }),
  );
const everywhere = (sql: string, type?: string) => [
  native({ sql: `SELECT * FROM t WHERE ${sql}` }, {}, type),
  native({ table: 't', measures: [{ name: 'M', sql: `count(${sql})` }] }, {}, type),
  native(
    { table: 't' },
    { policies: [{ name: 'R', rows: [{ sql, tables: { names: ['t'] } }] }] },
    type,
  ),
];
const sqlOf = async (file: string) =>
  Reflect.get(compileQuery((await checked(file)).graph, { measures: ['M'] }), 'sql');

test('curly quotes in SQL are refused, but for the engine that reads them', async () => {
  for (const file of everywhere('s = ‘North’'))
    expect(await errorsOf(file)).toEqual([expect.stringContaining('curly quote ‘')]);
  for (const file of everywhere('s = ‘North’', 'clickhouse'))
    expect(await sqlOf(file)).toContain('= ‘North’');
});

test('pasted spaces in SQL become plain ones, outside its strings', async () => {
  for (const file of everywhere("f(s)\u00a0=\u200b'a\u00a0b'"))
    expect(await sqlOf(file)).toContain(") = 'a\u00a0b'");
});

test.each([' area managers ', 'area\u00a0managers'])(
  'the group %j is restricted as its lookalike is, and gains nothing from it',
  (group) => {
    const binds = (definition: object) =>
      bindingOf({ definition } as any, { groups: [group], attributes: {} }).binds;
    const groups = ['Area managers'];
    expect(binds({ for: groups })).toBe(true);
    expect(binds({ except: groups })).toBe(true);
    expect(binds({ for: groups, admitsTo: 'T' })).toBe(false);
    expect(binds({ except: groups, admitsTo: 'T' })).toBe(false);
  },
);

test('headings that differ only in case are one attribute across sheets', async () => {
  const file = await workbookOf({
    Measures: [
      ['name', 'Data owner'],
      ['A', 'Ann'],
    ],
    Facts: [
      ['name', 'DATA\u00a0OWNER'],
      ['B', 'Bob'],
    ],
  });
  const { model } = await applied(file);
  expect(model.facts).toEqual([{ name: 'B', attributes: { 'Data owner': 'Bob' } }]);
});

test.each([
  ['    title:\u00a0Orders', /:4:.*no-break space/],
  ['\ttitle: Orders', /:4:.*Indent with spaces/],
])('the line %j is blamed, and not the Jinja beside it', async (line, error) => {
  const text = `cubes:\n  - name: c\n    sql: "SELECT * FROM {{ ref('t') }}"\n${line}\n    public: true`;
  expect(await errorsOf(fileOf(text))).toEqual([expect.stringMatching(error)]);
});

test.each([
  ['', 'It is empty'],
  ['{"ok": false, "error": {"code": "UNAUTHORIZED"}}', "an error that Semaphor's API answered"],
])("a failed export of Semaphor's policies, %j, is an error", async (text, cause) => {
  const domain = { schemaVersion: '2.0', datasets: [{ name: 'a', table: 'a' }] };
  const folder = folderOf({ 'domain.json': JSON.stringify(domain), 'rules.json': text });
  expect(await errorsOf(folder)).toEqual([expect.stringContaining(cause)]);
});

test('an empty file of policies or of a dbt project is pointed out, and a placeholder is not', async () => {
  const { diagnostics } = await checked(
    folderOf({
      'model.yaml': 'format: 1\nproject: P\nversion: v\nmeasures: [{ name: A }]',
      'dbt_project.yml': '',
      'policies.yaml': '',
      'views.yaml': '',
    }),
  );
  const empty = diagnostics.filter(({ message }) => message.startsWith('It is empty'));
  expect(empty.map(({ location }) => location?.file.split('/').at(-1))).toEqual([
    'dbt_project.yml',
    'policies.yaml',
  ]);
});

test.each<[string | Buffer, RegExp]>([
  ['Shops in 2026,,\n\nid,city,rate\n1,Lyon,2', /first line/],
  ['sep=;\nid;city\n1;Lyon', /first line/],
  ['```csv\nid\n1\n```', /first line/],
  [Buffer.from('\uFEFFid,city\n1,Lyon', 'utf16le'), /not UTF-8/],
  [Buffer.from('id,café\n1,a', 'latin1'), /not UTF-8/],
  ['', /empty/],
])('the seed %j gets a warning, and no made-up columns', async (content, cause) => {
  const folder = folderOf({ 'dbt_project.yml': 'name: p', 'seeds/shops.csv': content });
  const { definition, diagnostics } = await checked(folder);
  expect(definition.sqlModels![0]!.columns).toBeUndefined();
  expect(diagnostics.map(({ message }) => message)).toEqual([
    expect.stringContaining('1 of 1'),
    expect.stringMatching(cause),
  ]);
});

test('a query file takes --encoding, and one that is no text is told so', async () => {
  const model = native({ table: 't', dimensions: [{ name: 'Я', column: 'a' }] });
  const sql = (flag: string, content: Buffer, ...more: string[]) =>
    runCli(['sql', model, flag, fileOf(content, 'query'), ...more]);
  const query = Buffer.from('dimensions: [\xdf]', 'latin1');
  expect((await sql('--query', query, '--encoding', 'windows-1251')).stdout).toContain('AS "Я"');
  expect((await sql('--dax', Buffer.from('504b0304140000000800ff', 'hex'))).stderr).toMatch(
    /not a text file\.\s+Save its text alone/,
  );
});

test.each([
  ['m.json', '{\n“datasets”: [{“name”: “a”}]}', /:2:.*curly quotes/],
  ['m.yml', '{% set kind = “card” %}\ncubes: [{ name: c, sql_table: t }]', /:1:.*curly quotes/],
  ['m.js', 'cube(“c”, {});', /:1:.*straight quotes/],
  ['m.js', 'Here it is:\n```js\ncube(`c`, {});\n```\nEnjoy!', /:2:.*Markdown fence/],
  ['m.csv', 'Here it is:\n```csv\ntype,name\nfact,A\n```\nEnjoy!', /:2:.*Markdown fence/],
])('the one error of %s as %j is its cause', async (name, text, error) =>
  expect(await errorsOf(fileOf(text, name))).toEqual([expect.stringMatching(error)]),
);

test("a profile's target need not be known where all its outputs have one type", async () => {
  const dialectWith = async (type: string) => {
    const outputs = `{ dev: { type: snowflake }, prod: { type: ${type} } }`;
    const folder = folderOf({
      'dbt_project.yml': 'name: p\nprofile: p',
      'profiles.yml': `p: { target: "{{ env_var('T') }}", outputs: ${outputs} }`,
      'models/a.sql': 'select 1 as a',
    });
    return (await checked(folder)).definition.sqlModels![0]!.dialect;
  };
  expect(await dialectWith('snowflake')).toBe('snowflake');
  expect(await dialectWith('duckdb')).toBe('postgresql');
});

test('a backup that has been unpacked is told from a damaged one', async () => {
  const header = JSON.stringify({ format: BACKUP_FORMAT });
  await expect(readBackup(fileOf(`${header}\n`))).rejects.toThrow('Pack it again with gzip');
  await expect(readBackup(fileOf('project: P'))).rejects.toThrow('is damaged');
});

test('an error value that YAML takes for a comment is pointed out, and other comments are not', () =>
  expect(faultsOf('a: # to do\nformula: #DIV/0!\nb: 1 #REF!')).toEqual([
    expect.stringMatching(/^warning 2: #DIV\/0! is the error of a spreadsheet/),
  ]));

test('a decimal comma does not move the end of a formula into the next column of a CSV', async () => {
  const text = 'measure_name,formula,Weight\nA,2 * 0,5,\nB,2 * 3,5\nC,2 * 3,Ann,';
  expect((await applied(csvOf(text))).errors).toEqual([
    expect.stringContaining('B2 ("formula") is cut in two by a comma'),
  ]);
});

test.each([
  ['EVALUATE SUMMARIZECOLUMNS(T[Store\u00a0name])', 'no-break space'],
  ['EVALUATE SUMMARIZECOLUMNS("a", [M] * 0,5)', 'decimal point'],
  ['```dax\nEVALUATE T\n```\nEnjoy!', 'fences'],
])('the DAX %j is refused with its cause', async (dax, cause) => {
  const dimensions = [{ name: 'Store name', column: 'a' }];
  const { graph } = await checked(native({ table: 't', dimensions }));
  expect(compileQuery(graph, dax)).toMatchObject({
    errors: [{ message: expect.stringContaining(cause) }],
  });
});
