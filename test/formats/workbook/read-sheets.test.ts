import iconv from 'iconv-lite';
import { errorsOf, fileOf } from '../read-files';
import { applied, csvOf, workbookOf, zipOf } from './registers';

const HEADER = ['type', 'name', 'description', 'group', 'Owner'];
const ROWS = [
  ['measure', 'Выручка', 'Без НДС; за вычетом скидок, "чистая"', 'Продажи', 'Финансы'],
  ['measure', '2026', 'Две\nстроки', 'Продажи', ''],
  ['dimension', 'Регион', '', 'География', ''],
];
const EXPECTED = {
  measures: [
    {
      name: 'Выручка',
      description: ROWS[0][2],
      group: 'Продажи',
      attributes: { Owner: 'Финансы' },
    },
    { name: '2026', description: 'Две\nстроки', group: 'Продажи' },
  ],
  dimensions: [{ name: 'Регион', group: 'География' }],
};

const csv = (rows: string[][], delimiter = ',') =>
  rows
    .map((row) =>
      row
        .map((cell) => (/[",;\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell))
        .join(delimiter),
    )
    .join('\n');
const CLEAN = csv([HEADER, ...ROWS]);

async function expectClean(path: string) {
  const { model, errors } = await applied(path);
  expect(errors).toEqual([]);
  expect({ measures: model.measures, dimensions: model.dimensions }).toEqual(EXPECTED);
}

test.each<[string, string | Buffer]>([
  ['commas', CLEAN],
  ['semicolons and CRLF', csv([HEADER, ...ROWS], ';').replaceAll('\n', '\r\n')],
  ['a sep= line', `sep=;\n${csv([HEADER, ...ROWS], ';')}`],
  ['spaces after commas', csv([HEADER, ...ROWS], ', ')],
  ['a BOM', `\ufeff${CLEAN}`],
  ['tabs in UTF-16', iconv.encode(csv([HEADER, ...ROWS], '\t'), 'utf-16le', { addBOM: true })],
  ['Windows-1251', iconv.encode(CLEAN, 'windows-1251')],
  [
    'a title and empty rows',
    `Register, as of May, draft\n\n${csv([HEADER, ['', '', ''], ...ROWS, ['']], ';')}`,
  ],
  ['a repeated header', csv([HEADER, ROWS[0], HEADER, ROWS[1], ROWS[2]])],
  [
    'Russian titles',
    csv([['Тип', ' НАИМЕНОВАНИЕ ', 'Описание', 'группа', 'Owner'], ...ROWS]).replaceAll(
      'measure',
      'Показатель',
    ),
  ],
])('CSV with %s reads as the clean file does', (_, content) => expectClean(csvOf(content)));

test('a workbook as people keep it reads as the clean file does', async () => {
  const path = await workbookOf(
    {
      Показатели: [
        ['Register of measures'],
        [],
        [null, 'Measure  Name', 'Описание показателя', 'GROUP', 'Owner'],
        [
          null,
          { richText: [{ text: 'Выр', font: { bold: true } }, { text: 'учка\u00a0' }] },
          { formula: 'X1', result: ROWS[0][2] },
          'Продажи',
          { text: 'Финансы', hyperlink: 'https://example.com' },
        ],
        [null, 2026, 'Две\r\nстроки'],
      ],
      Notes: [
        ['name', 'phone'],
        ['Help desk', 100],
      ],
      ' dimensions': [
        ['name', 'group'],
        ['Регион', 'География'],
      ],
    },
    (sheet) => {
      sheet.mergeCells('A1:E1');
      sheet.mergeCells('D4:D5');
      sheet.getCell('B4').note = 'Check this';
    },
  );
  await expectClean(path);
  expect((await applied(path)).skipped).toEqual(['sheet "Notes"']);
});

test('numbers and dates read as the sheet shows them', async () => {
  const rows = [
    ['name', 'Since', 'Weight'],
    [7, new Date('2026-03-01Z'), 0.5],
    [2026.1, null, true],
    [0.1 + 0.2],
  ];
  const path = await workbookOf({ Facts: rows }, (sheet) => {
    sheet.getCell('A2').numFmt = '000';
    sheet.getCell('A3').numFmt = '0.00';
  });
  expect((await applied(path)).model.facts).toEqual([
    { name: '007', attributes: { Since: '2026-03-01', Weight: 0.5 } },
    { name: '2026.10', attributes: { Weight: true } },
    { name: '0.3' },
  ]);
});

test("a list of names alone takes its kind from the file's name", async () => {
  const { model } = await applied(csvOf('Name\nSales, net\nCost\n', 'our-measures.csv'));
  expect(model.measures).toEqual([{ name: 'Sales, net' }, { name: 'Cost' }]);
});

test('says the sheet, row and cause of every ambiguity', async () => {
  const path = await workbookOf({
    Measures: [
      ['name', 'status', 'Password', 'Group', 'Группа'],
      ['A', 'Activ'],
      [null, 'Active'],
      ['a'],
      [{ error: '#REF!' }],
      [{ formula: 'A2' }],
      [new Date('2026-01-02Z')],
      ['B', null, null, null, null, 'stray'],
    ],
    Facts: [['title'], ['Amount']],
  });
  expect((await applied(path)).errors).toEqual(
    [
      '"Facts", row 1: error: There is no header row with a column for the name.',
      '"Measures", row 1: error: The column "Password" names a secret',
      '"Measures", row 1: error: Columns D ("Group") and E ("Группа") are duplicates',
      '"Measures", row 2: error: Measure "A": The status "Activ" is not known. Did you mean "active"?',
      '"Measures", row 3: error: This row has no name.',
      '"Measures", row 4: error: Measure "a": The name is a duplicate of the measure at register.xlsx, sheet "Measures", row 2.',
      '"Measures", row 5: error: The cell A5 ("name") shows the error #REF!.',
      '"Measures", row 6: error: The cell A6 ("name") is a formula whose value was not saved.',
      '"Measures", row 7: error: The name is the date 2026-01-02',
      '"Measures", row 8: error: The cell F8 has a value, but its column has no heading.',
    ].map((text) => expect.stringContaining(`register.xlsx, sheet ${text}`)),
  );
});

test.each([
  [
    'type,name\nmeasure,A\nwidget,B',
    'register.csv:3: error: The type "widget" is not a kind of element.',
  ],
  ['type,name\nmeasure,A\n,B', 'register.csv:3: error: Nothing says whether "B" is a measure'],
  ['name,group\nA,G', 'register.csv:2: error: Nothing says whether "A" is a measure'],
  [
    'type,name\nmeasure,"A\nmeasure,B',
    'register.csv:2: error: A quote opens in this row and never closes.',
  ],
  ['type,name\nmeasure,Sales, net', 'register.csv:2: error: The cell C2 has a value'],
  ['', 'register.csv: error: No sheet lists elements'],
])('refuses the CSV %j', async (text, message) => {
  expect(await errorsOf(csvOf(text))).toEqual([expect.stringContaining(message)]);
});

describe('a workbook written by hand', () => {
  const parts = (sheet: string) => ({
    'xl/workbook.xml':
      '<x:workbook><x:sheets><x:sheet name="Facts" rel:id="a"/></x:sheets></x:workbook>',
    'xl/_rels/workbook.xml.rels':
      '<Relationships><Relationship Id="a" Type="t/worksheet" Target="/xl/one.xml"/></Relationships>',
    'xl/one.xml': `<x:worksheet>${sheet}</x:worksheet>`,
  });
  const row = (text: string) =>
    `<x:row><x:c t="inlineStr"><x:is><x:t>${text}</x:t><x:rPh><x:t>hint</x:t></x:rPh></x:is></x:c></x:row>`;
  const errorsOfZip = (bytes: Buffer, maxBytes?: number) =>
    errorsOf(fileOf(bytes, 'a.xlsx'), { maxBytes });

  test('may have prefixes, inline text and no cell addresses', async () => {
    const { model } = await applied(
      fileOf(zipOf(parts(row('name') + row('R&amp;D_x0009_cost'))), 'a.xlsx'),
    );
    expect(model.facts).toEqual([{ name: 'R&D\tcost' }]);
  });

  test('is refused when it unpacks past the limit, whether or not it says so', async () => {
    const padded = parts(' '.repeat(2_000_000));
    expect(await errorsOfZip(zipOf(padded), 2 ** 20)).toEqual([
      expect.stringContaining('Unpacked, the workbook is larger than the limit of 1 MB.'),
    ]);
    expect(await errorsOfZip(zipOf(padded, 2 ** 30))).toEqual([
      expect.stringContaining('limit of 100 MB'),
    ]);
    expect(await errorsOfZip(zipOf({ 'xl/workbook.xml': padded['xl/one.xml'] }, 1000))).toEqual([
      expect.stringContaining('too many bytes'),
    ]);
  });

  test('is refused when it is damaged, or no workbook', async () => {
    for (const bytes of [
      zipOf(parts('<x:row>')),
      zipOf(parts('')).subarray(0, 200),
      zipOf({ 'content.xml': '<a/>' }),
    ])
      expect(await errorsOfZip(bytes)).toEqual([
        expect.stringContaining('cannot be read as an .xlsx workbook'),
      ]);
    expect(await errorsOfZip(Buffer.from('d0cf11e0a1b11ae1', 'hex'))).toEqual([
      expect.stringContaining('old .xls workbook'),
    ]);
  });
});

test('attributes have the same types from CSV as from a workbook', async () => {
  const { model } = await applied(csvOf('fact_name,Weight,Code,Checked,Note\nA,0.5,007,TRUE,[1]'));
  expect(model.facts[0].attributes).toEqual({
    Weight: 0.5,
    Code: '007',
    Checked: true,
    Note: '[1]',
  });
});
