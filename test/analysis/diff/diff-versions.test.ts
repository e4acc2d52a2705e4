import { diffVersions } from '../../../src/analysis/diff/diff-versions';
import { compileMart } from '../../../src/sql/compile-mart';
import {
  graphOf,
  JOINS_PARAMETERS,
  JOINS_POLICIES,
  joinsText,
  retailGraph,
  retailText,
} from '../../support/models';
import { bound, chain, formulaDiamonds, joinDiamonds } from '../lineage/shapes';

const retail = retailGraph();
const changes = (before, after) => diffVersions(before, after, compileMart);
type Edit = [from: string | RegExp, to: string];

function edited(...edits: Edit[]) {
  return graphOf(
    edits.reduce((text, [from, to]) => {
      const result = text.replaceAll(from, to);
      if (result === text) throw new Error(`The model has no ${from}`);
      return result;
    }, retailText()),
  );
}

const lines = (before, after) =>
  changes(before, after).map((c) => `${c.breaking ? '!' : ' '} ${c.kind} ${c.name}: ${c.summary}`);
const diff = (...edits: Edit[]) => lines(retail, edited(...edits));
const affected = (...edits: Edit[]) =>
  changes(retail, edited(...edits))[0]
    .affected()
    .map(({ name }) => name)
    .sort();

test.each<[string, ...Edit[]]>([
  [
    'a reformatted formula',
    ['"[Units] / [Orders]"', '"( [units]/[ORDERS] )"'],
    ['SUM([Amount])', 'sum( [Amount] )'],
  ],
  ['other quotes and operators', [`"[Status] != 'cancelled'"`, `'[Status] <> "cancelled"'`]],
  [
    'a default that is now stated',
    ['table: fact_stock', 'table: retail.fact_stock'],
    ['name: Orders,', 'name: Orders, type: numeric, status: active,'],
  ],
  ['another order of terms', ['[Amount] * [VAT rate]', '[VAT rate] * [Amount]']],
  ['another version name', ['"2026.1"', '"2026.2"']],
  [
    'another order of elements',
    [/( {6}- \{ name: Units, .*\n)( {6}- \{ name: Orders, .*\n)/g, '$2$1'],
  ],
])('%s is no change', (_, ...edits) => expect(diff(...edits)).toEqual([]));

test.each<[string, ...Edit[]]>([
  ['  measure Revenue: description changed', ['Gross revenue', 'Takings']],
  ['! measure Units: formula in Sales changed', ['SUM([Quantity])', 'MAX([Quantity])']],
  ['! measure Units: filter added', ['name: Units,', 'name: Units, filter: "[Amount] > 0",']],
  ['! measure Units: window added', ['name: Units,', 'name: Units, window: running,']],
  [
    '  measure Lines: added',
    ['      - { name: Orders,', '      - { name: Lines, formula: "COUNT(*)" }\n$&'],
  ],
  ['! fact Quantity: column in Sales changed', ['column: qty', 'column: sale_id']],
  ['! dimension Customer: type changed', ['customer_id, type: numeric', 'customer_id, type: text']],
  [
    '  dimension Loyalty tier: formula added',
    ['name: Loyalty tier,', `name: Loyalty tier, formula: "'gold'",`],
  ],
  [
    '! dimension Status: column in Stock added',
    [
      '      - { name: Date, column: counted_on }',
      '      - { name: Status, column: product_id }\n$&',
    ],
  ],
  ['! factTable Stock: table changed', ['table: fact_stock', 'table: fact_sales']],
  ['  factTable Sales: owner changed', ['Finance analytics', 'Revenue operations']],
  [
    '! dimensionGroup Categories: primary_key changed',
    ['primary_key: category_id', 'primary_key: category_name'],
  ],
  [
    '! relationship Sales → Geography (Ship to): foreign_key changed',
    ['foreign_key: ship_region_id', 'foreign_key: customer_id'],
  ],
  ['! relationship Sales → Geography (Delivery): role changed', ['Ship to', 'Delivery']],
  [
    '! verificationFilter Sales.Valid sales: condition changed',
    [`condition: "[Status] != 'cancelled'"`, `condition: "[Amount] > 0"`],
  ],
  ['  verificationFilter Sales.Out of date: condition changed', ['[Channel]', '[Status]']],
  ['! dataMart Categories by year: filter on Amount changed', ['>= 20', '>= 30']],
  [
    '  dataMart Measures as rows: measure Orders added',
    ['[Revenue, Units]', '[Revenue, Units, Orders]'],
  ],
  ['! dataMart Measures as rows: measure Units removed', ['[Revenue, Units]', '[Revenue]']],
  ['  dataMart Measures as rows: column order changed', ['[Revenue, Units]', '[Units, Revenue]']],
  [
    '! dataMart Customer reach: dimension Year added',
    ['[Country, Region]', '[Country, Region, Year]'],
  ],
  ['  dataMart Order lines: dimension Year added', ['[Order, Product,', '[Order, Product, Year,']],
  [
    '! physicalView reports.revenue_by_region: schema changed',
    ['schema: marts', 'schema: reports'],
  ],
  ['! physicalView marts.revenue_by_region: removed', [/ {4}view: .*\n/g, '']],
  ['  connection Old ERP: host changed', ['erp.example.com', 'erp2.example.com']],
  [
    '! connection Warehouse: database changed',
    ['    database: analytics\n', '    database: other\n'],
  ],
  ['! column fact_stock.on_hand: removed', [', on_hand: integer', '']],
  ['  column fact_sales.sale_id: removed', ['sale_id: integer, ', '']],
  ['  column fact_sales.qty: type changed', ['qty: integer', 'qty: bigint']],
  [
    '! version calendar: timezone changed',
    ['global: true', 'global: true, calendar: { timezone: Asia/Tokyo }'],
  ],
  [
    '! measure Units per order: formula in Sales changed',
    ['[Units] / [Orders]', '[Orders] / [Units]'],
  ],
  [
    '! dataMart Revenue by region: measure Stock level and SQL error added',
    ['Returned, VAT]', 'Returned, VAT, Stock level]'],
  ],
  [
    '! dataMart Order lines: dimension Loyalty tier and SQL error added',
    ['[Order, Product,', '[Order, Product, Loyalty tier,'],
  ],
  ['  dataMart Not ready: measure Units added', [/(Loyalty tier\]\n.*)\]/g, '$1, Units]']],
  [
    '  measure Orders: fact table removed',
    [/ {4}( {2}- \{ name: Orders, .*\n)([^]*\nmeasures:\n)/g, '$2$1'],
  ],
  ['! measure Revenue: id changed', ['id: 501', 'id: 77']],
])('%s', (expected, ...edits) => expect(diff(...edits)).toEqual([expected]));

test('a measure that is moved to other rows is changed', () => {
  const version = (a, b) =>
    graphOf(`
      connections: [{ name: W, type: postgresql }]
      fact_tables:
        - { name: A, connection: W, table: a, measures: [${a}] }
        - { name: B, connection: W, table: b, measures: [${b}] }`);
  const rows = '{ name: Rows, formula: "COUNT(*)" }';
  expect(lines(version(rows, ''), version('', rows))).toEqual([
    '! measure Rows: formula in A removed; formula in B added',
  ]);
});

test("a table's primary date affects its measures, and not its fields", () => {
  expect(affected([/(fact_stock\n) {4}primary_date: Date\n/g, '$1'])).toEqual([
    'Sales against stock',
    'Sales and stock stacked',
    'Sell-through',
    'Stock level',
  ]);
});

test('a table that has left the cached schema takes its columns with it', () => {
  expect(diff(['- name: dim_category', '- name: other'])).toEqual([
    '! column dim_category.category_id: removed',
    '! column dim_category.category_name: removed',
    '  connection Warehouse: cached table other added',
  ]);
});

describe('renames', () => {
  test.each<[string, ...Edit[]]>([
    ['! measure Items: renamed from "Units"', [/Units(?! per)/g, 'Items']],
    ['! dimension Nation: renamed from "Country"', ['Country', 'Nation']],
    ['! factTable Shelves: renamed from "Stock"', [/Stock(?! level)/g, 'Shelves']],
    ['! dimensionGroup Goods: renamed from "Products"', ['Products', 'Goods']],
    ['! connection Lake: renamed from "Warehouse"', ['Warehouse', 'Lake']],
    ['! dataMart Lanes: renamed from "Shipping lanes"', ['Shipping lanes', 'Lanes']],
    [
      '! verificationFilter Sales.Stale: renamed from "Sales.Out of date"',
      ['Out of date', 'Stale'],
    ],
    ['  fact VAT Rate: renamed from "VAT rate"', ['name: VAT rate', 'name: VAT Rate']],
  ])('%s, and nothing that names it changes', (expected, ...edits) =>
    expect(diff(...edits)).toEqual([expected]),
  );

  test('are found when what a formula names is renamed with it', () => {
    expect(diff(['Quantity', 'Pieces'], ['Units per order', 'Basket'], ['Units', 'Items'])).toEqual(
      [
        '! fact Pieces: renamed from "Quantity"',
        '! measure Items: renamed from "Units"',
        '! measure Basket: renamed from "Units per order"',
      ],
    );
  });

  test('go by a given id even when the formula changes', () => {
    expect(
      diff([/(?<!group: )Revenue(?=, | ?\])/g, 'Takings'], ['SUM([Amount])', 'MAX([Amount])']),
    ).toEqual(['! measure Takings: renamed from "Revenue"; formula in Sales changed']);
  });

  test('do not go by an id that was only counted', () => {
    const after = edited(
      [/Returned(?=, formula)(.*)/g, 'Lines, formula: "COUNT(*)" }'],
      [', Returned', ''],
    );
    expect(after.measures.get('Lines')!.id).toBe(retail.measures.get('Returned')!.id);
    expect(lines(retail, after)).toEqual([
      '! measure Returned: removed',
      '! dataMart Revenue by region: measure Returned removed',
      '  measure Lines: added',
    ]);
  });

  test('in stored versions, which do not say whose ids were given, go only by ids that cannot have been counted', () => {
    const version = (name, formula, id?) => {
      const model = chain(1);
      Object.assign(model.measures[1], {
        name,
        id,
        bindings: [{ tableKind: 'factTable', table: 'Sales', formula }],
      });
      return bound({ ...model, dataMarts: [] });
    };
    const types = (id?) =>
      changes(version('A', '[M0] + 1', id), version('B', '[M0] * 5', id)).map((c) => c.type);
    expect(types()).toEqual(['removed', 'added']);
    expect(types(70)).toEqual(['renamed']);
  });

  test('of twins pair the nearest names', () => {
    const twins = (...names) =>
      graphOf(
        `fact_tables: [{ name: T, table: t, measures: [${names.map((name) => `{ name: ${name}, formula: COUNT(*) }`)}] }]`,
      );
    expect(lines(twins('Rows', 'Lines'), twins('All lines'))).toEqual([
      '! measure Rows: removed',
      '! measure All lines: renamed from "Lines"',
    ]);
  });
});

describe('what a change affects', () => {
  test('a base formula: every measure and mart built on it', () => {
    expect(affected(['SUM([Quantity])', 'MAX([Quantity])'])).toEqual([
      'Measures as rows',
      'Revenue by region',
      'Sales against stock',
      'Sales and stock stacked',
      'Sell-through',
      'Units per order',
      'revenue_by_region',
    ]);
  });

  test('a binding: only what reads that table’s', () => {
    expect(affected(['column: counted_on', 'column: counted_at'])).toEqual([]);
    expect(affected(['column: sale_date', 'column: sold_at'])).toEqual([
      'Categories by year',
      'Year',
    ]);
  });

  test('words: nothing', () => expect(affected(['Gross revenue', 'Takings'])).toEqual([]));

  test('a removal: what read it in the old version', () => {
    expect(affected([/.*role: Ship to \}\n/g, ''])).toEqual(['Shipping lanes']);
  });
});

describe('a new relationship', () => {
  const anchor = '      - { id: 1101,';
  test('is safe under a role of its own', () => {
    expect(
      diff([anchor, `      - { dimension_group: Products, foreign_key: sale_id, role: Gift }\n$&`]),
    ).toEqual(['  relationship Sales → Products (Gift): added']);
  });

  test('breaks the way that it makes ambiguous', () => {
    const edit: Edit = [
      anchor,
      `      - { dimension_group: Categories, foreign_key: sale_id }\n$&`,
    ];
    expect(diff(edit)).toEqual([
      '! relationship Sales → Categories: added; makes the way from "Sales" to "Categories" ambiguous',
    ]);
    expect(affected(edit)).toEqual(['Categories by year']);
  });

  test('breaks a stacked mart whose NULLs it fills', () => {
    const without = edited([/(SUM\(\[On hand\]\)" \}\n {4}relationships:\n).*\n/g, '$1']);
    expect(lines(without, retail)).toEqual([
      '! relationship Stock → Geography: added; changes the rows of a merged mart',
    ]);
  });
});

test.each<[string, string | RegExp, string]>([
  ['! relationship Orders → Managers: valid changed', 'Placed, from: since', 'Placed, from: hired'],
  ['! relationship Lines → Bands: condition changed', '< [High]', '<= [High]'],
  ['! relationship Lines → Orders: required changed', ', required: true', ''],
  ['! relationship Orders → Tags: cardinality changed', ', cardinality: many', ''],
  ['! relationship Lines → Orders: removed', /.*fact_table: Orders.*\n|, \[Channel\]|EXCLUDE/g, ''],
  ['! version calendar: fiscal_year_start changed', 'start: 4', 'start: 2'],
  ['! version calendar: grains changed', '2 weeks', '3 weeks'],
  ['! dimension Placed: grains changed', '1 day', '14 days'],
  ['! measure Last year: formula in Lines changed', "-1, 'year'", "-2, 'year'"],
  ['  view Shop floor: description changed', 'stores look', 'shops look'],
  ['  view Shop floor: title of Boss changed', 'Store manager', 'Manager'],
  ['  view Shop floor: folders changed', 'People', 'Staff'],
  ['  view Shop floor: member Tag added', '[Revenue, Item,', '[Revenue, Item, Tag,'],
  ['! view Shop floor: member Item removed', '[Revenue, Item,', '[Revenue,'],
  ['! view Shop floor: member Boss changed', 'element: Manager', 'element: Tag'],
  ['  view Shop floor: member order changed', '[Revenue, Item,', '[Item, Revenue,'],
  ['! view Stores: renamed from "Shop floor"', 'Shop floor', 'Stores'],
  ['! dimension Sent: renamed from "Placed"', /Placed/g, 'Sent'],
  [
    '  measure P90: renamed from "Upper"; former_names added',
    'name: Upper',
    'name: P90, former_names: Upper',
  ],
  ['  version 1: attribute team added', "name: '1'", '$&\n  attributes: { team: data }'],
])('%s', (expected, from, to) => {
  const after = graphOf(joinsText().replace(from, to));
  const subject = expected.slice(2).split(':')[0];
  const found = lines(graphOf(joinsText()), after);
  expect(
    expected.endsWith(': removed') ? found.filter((line) => line.includes(subject)) : found,
  ).toEqual([expected]);
});

describe('a parameter', () => {
  const version = (from: string | RegExp = '', to = '') =>
    graphOf(joinsText() + JOINS_PARAMETERS.replace(from, to));

  test.each([
    ['! parameter Rate: default removed', ', default: 1', ''],
    ['! parameter Rate: default changed', 'default: 1', 'default: 2'],
    ['! parameter Rate: options added', 'default: 1', 'default: 1, options: [1, 2]'],
    ['! parameter Unit: options changed', 'week, month', 'month'],
    ['! parameter Channels: multiple changed', 'multiple: true,', ''],
    ['! parameter Step: renamed from "Unit"', /Unit/g, 'Step'],
    ['  parameter Channels: default added', 'multiple: true', 'multiple: true, default: web'],
    ['  parameter Unit: options removed', 'options: [week, month],', ''],
    ['  parameter Metric: options changed', 'Revenue, Heavy', 'Revenue, Heavy, Upper'],
    ['  parameter Rate: title changed', 'Exchange factor', 'Factor'],
  ])('%s', (expected, from, to) => expect(lines(version(), version(from, to))).toEqual([expected]));

  test('breaks by going, and affects what uses it', () => {
    const spare = version('parameters:', 'parameters:\n  - { name: Spare, type: date }');
    expect(lines(version(), spare)).toEqual(['  parameter Spare: added']);
    expect(lines(spare, version())).toEqual(['! parameter Spare: removed']);
    const [change] = changes(version(), version(', default: 1', ''));
    expect(
      change
        .affected()
        .map(({ name }) => name)
        .sort(),
    ).toEqual(['Converted', 'Dear', 'Earlier']);
  });
});

describe('a policy', () => {
  const version = (policies) => graphOf(joinsText() + policies);
  const guarded = version(JOINS_POLICIES);

  test.each([
    ['! policy Own channel: for changed', '[sellers]', '[sellers, buyers]'],
    ['! policy Own channel: hide removed', 'hide: [Upper]', ''],
    ['! policy Own channel: rows changed', '<> {{', '= {{'],
    ['! policy Own channel: invalid_reason added', 'hide:', 'invalid_reason: Unknown\n    hide:'],
    ['  policy Own channel: description changed', 'Sellers see', 'They see'],
    ['  policy Channels: renamed from "Own channel"', 'Own channel', 'Channels'],
  ])('%s', (expected, from, to) =>
    expect(lines(guarded, version(JOINS_POLICIES.replace(from, to)))).toEqual([expected]),
  );

  test('breaks by coming and by going, and affects what it restricts', () => {
    expect(lines(version(''), guarded)).toEqual(['! policy Own channel: added']);
    const [removal] = changes(guarded, version(''));
    expect(removal).toMatchObject({ type: 'removed', breaking: true });
    const names = removal.affected().map(({ name }) => name);
    expect(names).toEqual(
      expect.arrayContaining(['Orders', 'Lines', 'Bands', 'Revenue', 'Shop floor']),
    );
    expect(names).not.toContain('Days');
  });
});

test('tuning or removing a rollup that is only built to serve queries breaks nothing', () => {
  const version = (dimensions, build = 'build: {},') =>
    graphOf(`${joinsText()}data_marts:
      - { name: Fast, type: with_grouping, fact_tables: Lines, measures: Revenue, dimensions: [${dimensions}],
          serves_queries: true, ${build} view: { type: table, name: fast } }`);
  expect(lines(version('Item'), version('Band', 'build: { every: 1 hour },'))).toEqual([
    '  dataMart Fast: build changed; dimension Item removed; dimension Band added',
  ]);
  expect(lines(version('Item'), graphOf(joinsText()))).toEqual([
    '  dataMart Fast: removed',
    '  physicalView fast: removed',
  ]);
  expect(changes(version('Item', ''), version('Band', ''))).toMatchObject([{ breaking: true }]);
});

test('a window that is rewritten as a function breaks nothing', () => {
  const version = (measure) => graphOf(joinsText().replace(/formula: "SHIFT.*"/, measure));
  const setting = version(`formula: '[Revenue]', window: { to_date: year }`);
  expect(lines(setting, version(`formula: "TODATE([Revenue], 'year')"`))).toEqual([
    '  measure Last year: formula in Lines changed; window removed',
  ]);
  expect(lines(setting, version(`formula: "TODATE([Revenue], 'month')"`))).toEqual([
    '! measure Last year: formula in Lines changed; window removed',
  ]);
});

test.each([
  ['numeric', 'integer', true],
  ['numeric(12,2)', 'numeric(12)', true],
  ['Nullable(Decimal64(4))', 'Decimal(18, 2)', true],
  ['double precision', 'bigint', true],
  ['numeric(12,2)', 'numeric(18,4)', false],
  ['integer', 'numeric', false],
])('a column that is read going from %s to %s: breaking is %s', (from, to, breaking) => {
  const version = (type) => edited(['qty: integer', `qty: "${type}"`]);
  expect(changes(version(from), version(to))).toMatchObject([{ kind: 'column', breaking }]);
});

describe('deep models', () => {
  test('a chain of 5,000 measures, changed at the bottom or renamed throughout', () => {
    const before = bound(chain(5000));
    const rewritten = (from, to) =>
      bound(JSON.parse(JSON.stringify(chain(5000)).replaceAll(from, to)));
    const [change, ...others] = changes(before, rewritten('SUM(', 'MAX('));
    expect([change.affected().length, others.length]).toEqual([5001, 0]);
    const renames = changes(before, rewritten(/M(?=\d)/g, 'N'));
    expect(renames.map((c) => c.summary)).toEqual(
      before.measures.names().map((name) => `renamed from "${name}"`),
    );
  });

  test('40 stacked diamonds', () => {
    expect(lines(bound(formulaDiamonds(40)), bound(formulaDiamonds(39)))).toHaveLength(4);
    expect(
      changes(bound(joinDiamonds(39)), bound(joinDiamonds(40))).filter((c) => c.type === 'added'),
    ).toHaveLength(7);
  });
});
