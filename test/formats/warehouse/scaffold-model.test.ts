import { findNode } from '../../../src/analysis/lineage/find-node';
import { trace } from '../../../src/analysis/lineage/trace';
import { writeModel } from '../../../src/formats/native/write-model';
import { withWarehouse } from '../../../src/warehouse/warehouse';
import { parseWarehouseUrl } from '../../../src/warehouse/warehouse-url';
import { scaffoldModel } from '../../../src/formats/warehouse/scaffold-model';
import type { VersionGraph } from '../../../src/model/graph';
import { checkModel } from '../../../src/sql/check-model';
import { compatibleDimensions } from '../../../src/analysis/compatibility';
import { compileMart } from '../../../src/sql/compile-mart';
import { compileQuery } from '../../../src/sql/compile-query';
import type { CompileResult } from '../../../src/sql/compile-result';
import { runCli } from '../../support/cli';
import { definitionOf } from '../../support/models';
import { createTestDatabase, query } from '../../support/postgres';

const SCHEMA = `
  CREATE SCHEMA shop; CREATE SCHEMA ref; CREATE SCHEMA loop; SET search_path = shop;
  CREATE TYPE mood AS ENUM ('good', 'bad');
  CREATE DOMAIN euros AS numeric(10, 2);
  CREATE TABLE ref.countries (id int PRIMARY KEY, iso text UNIQUE, name text);
  CREATE TABLE regions (id int PRIMARY KEY, name text, country_iso text REFERENCES ref.countries (iso));
  CREATE TABLE stores (region_id int REFERENCES regions, number int, name text, area real, PRIMARY KEY (region_id, number));
  CREATE TABLE customers (id uuid PRIMARY KEY, name text, region_id int REFERENCES regions, referrer_id uuid REFERENCES customers);
  CREATE TABLE orders (
    id int, ordered_on date, customer_id uuid REFERENCES customers, payer_id uuid REFERENCES customers,
    region_id int, store_number int, freight euros, tip money, mood mood, payload json, PRIMARY KEY (id, ordered_on),
    FOREIGN KEY (region_id, store_number) REFERENCES stores
  ) PARTITION BY RANGE (ordered_on);
  CREATE TABLE orders_2026 PARTITION OF orders FOR VALUES FROM ('2026-01-01') TO ('2027-01-01');
  CREATE TABLE order_lines (
    order_id int, ordered_on date, quantity int, unit_price numeric, FOREIGN KEY (ordered_on, order_id) REFERENCES orders (ordered_on, id)
  );
  COMMENT ON COLUMN order_lines.quantity IS 'Items on the line';
  CREATE TABLE "Odd ""one"".v2" ("order" int, "Order" int, "a]b" numeric, "Сумма" numeric, "_" text, "2026" interval, password text);
  CREATE TABLE "ORDERS" (count bigint, at timestamptz);
  CREATE TABLE nothing ();
  CREATE VIEW big_lines AS SELECT quantity FROM order_lines WHERE quantity > 2;
  CREATE MATERIALIZED VIEW unfilled AS SELECT 1 AS one WITH NO DATA;
  CREATE TABLE loop.teams (id int PRIMARY KEY, name text, lead_id int);
  CREATE TABLE loop.people (id int PRIMARY KEY, name text, team_id int REFERENCES loop.teams);
  ALTER TABLE loop.teams ADD FOREIGN KEY (lead_id) REFERENCES loop.people;

  INSERT INTO ref.countries VALUES (1, 'NL', 'Netherlands');
  INSERT INTO regions VALUES (1, 'North', 'NL');
  INSERT INTO stores VALUES (1, 1, 'Quay', 80), (1, 2, 'Square', 120);
  INSERT INTO orders (id, ordered_on, region_id, store_number, freight) VALUES (1, '2026-03-01', 1, 1, 5), (2, '2026-03-02', 1, 2, 7);
  INSERT INTO order_lines VALUES (1, '2026-03-01', 2, 10), (1, '2026-03-01', 3, 20), (2, '2026-03-02', 4, 30);`;

let url: string;
beforeAll(async () => {
  url = await createTestDatabase();
  await query(url, SCHEMA);
});

/** The draft as an import would read it from its file. */
async function scaffold(schema: string): Promise<VersionGraph> {
  const { tables, database } = await withWarehouse(parseWarehouseUrl(url), {}, (warehouse) =>
    warehouse.readSchema({ schemas: [schema, 'ref'] }),
  );
  const connection = { name: 'Warehouse', type: 'postgresql' as const, database, schema };
  const { graph, diagnostics } = checkModel(
    definitionOf(writeModel(scaffoldModel(tables, { project: 'P', version: 'V', connection }))),
  );
  expect(diagnostics).toEqual([]);
  return graph;
}

function run(result: CompileResult): Promise<any[]> {
  if (!result.ok) throw new Error(result.errors.map(({ message }) => message).join('\n'));
  return query(url, result.sql);
}

test.each(['shop', 'loop'])(
  'every mart of "%s" runs, and every dimension with the measures that reach it',
  async (schema) => {
    const graph = await scaffold(schema);
    expect(graph.dataMarts.all.length).toBeGreaterThan(1);
    for (const mart of graph.dataMarts.all) await run(compileMart(graph, mart));
    const reached = new Set<string>();
    for (const { measures } of graph.factTables.all) {
      const fitting = compatibleDimensions(graph, measures);
      for (const { dimension } of fitting) reached.add(dimension.name);
      const dimensions = fitting.map(({ dimension, role }) =>
        role === undefined ? dimension.name : `${role}.${dimension.name}`,
      );
      await run(compileQuery(graph, { measures: measures.map(({ name }) => name), dimensions }));
    }
    expect(reached).toEqual(new Set(graph.dimensions.names()));
  },
);

test('tables take their parts from the keys', async () => {
  const graph = await scaffold('shop');
  expect(graph.factTables.names()).toEqual([
    'Orders',
    'Odd "one".v2',
    'Big lines',
    'Order lines',
    'Orders 2',
  ]);
  expect(graph.dimensionGroups.names()).toEqual([
    'Customers',
    'Orders 2',
    'Regions',
    'Stores',
    'Countries',
  ]);
  expect(
    graph.factTables.get('Orders 2')!.relationships.map(({ target, role }) => [target.name, role]),
  ).toEqual([
    ['Customers', undefined],
    ['Customers', 'Payer'],
    ['Stores', 'Stores'],
  ]);
  expect(graph.facts.get('Order lines quantity')!.definition.description).toBe('Items on the line');
});

test('numbers are right along composite keys, through a snowflake into another schema', async () => {
  const graph = await scaffold('shop');
  const rows = await run(
    compileQuery(graph, {
      measures: ['Total order lines quantity', 'Total freight'],
      dimensions: ['Stores name', 'Stores.Countries name'],
    }),
  );
  expect(rows.map((row) => Object.values(row).join(' ')).sort()).toEqual([
    'Quay Netherlands 5 5.00',
    'Square Netherlands 4 7.00',
  ]);
});

test('measures lines that others refer to, and sees through nested domains', async () => {
  await query(
    url,
    `CREATE SCHEMA deep; SET search_path = deep;
    CREATE DOMAIN net AS shop.euros; CREATE DOMAIN doc AS json; CREATE DOMAIN note AS doc; CREATE TYPE pair AS (a json);
    CREATE TABLE buyers (id int PRIMARY KEY, credit int);
    CREATE TABLE sales (id int PRIMARY KEY, sold date, buyer_id int REFERENCES buyers);
    CREATE TABLE lines (id int PRIMARY KEY, sale_id int REFERENCES sales, amount net, note note, pair pair);
    CREATE TABLE returns (line_id int REFERENCES lines)`,
  );
  const graph = await scaffold('deep');
  expect(graph.measures.names()).toEqual(['Lines count', 'Total amount', 'Returns count']);
  expect([graph.element('Note'), graph.element('Pair')]).toEqual([undefined, undefined]);
});

test('lineage goes through a view to its table', async () => {
  const graph = await scaffold('shop');
  const { node } = findNode(graph, 'big_lines.quantity');
  const [first] = trace(graph, node!, 'upstream', { kinds: ['column'] }).entries;
  expect([first!.node.name, first!.edges.map(({ reason }) => reason)]).toEqual([
    'order_lines.quantity',
    ['value', 'filter'],
  ]);
});

test('lines take the date of their order, and a total is not called a total twice', async () => {
  await query(
    url,
    `CREATE SCHEMA dated; SET search_path = dated;
    CREATE TABLE customers (id int PRIMARY KEY, joined_on date);
    CREATE TABLE orders (id int PRIMARY KEY, customer_id int REFERENCES customers, placed_on date, total int);
    CREATE TABLE lines (order_id int REFERENCES orders, quantity int);
    CREATE TABLE notes (customer_id int REFERENCES customers);
    INSERT INTO orders VALUES (1, NULL, '2026-03-01', 9), (2, NULL, '2025-03-01', 4);
    INSERT INTO lines VALUES (1, 2), (1, 3), (2, 7)`,
  );
  const graph = await scaffold('dated');
  expect(graph.factTables.get('Notes')!.definition.primaryDate).toBeUndefined();
  const result = compileQuery(graph, {
    measures: ['Total quantity', 'Sum of total'],
    time_dimensions: [{ dimension: 'metric_time', date_range: ['2026-01-01', '2026-12-31'] }],
  });
  const [row] = await query(url, Reflect.get(result, 'sql'));
  expect(Object.values(row).map(Number)).toEqual([5, 9]);
});

test('joins that only names suggest are printed, and work once they are added', async () => {
  await query(
    url,
    `CREATE SCHEMA bare; SET search_path = bare;
    CREATE TABLE dim_categories (category_id int, label text);
    CREATE TABLE warehouses (id int);
    CREATE TABLE sales (sale_id int, category_id int, "warehouseId" int, agent_id int);
    INSERT INTO dim_categories VALUES (1, 'Tea');
    INSERT INTO sales VALUES (1, 1, 1, 1), (2, 1, 1, 1)`,
  );
  const env = { MEASUREGRAPH_WAREHOUSE_URL: url };
  const { stdout, stderr } = await runCli(['scaffold', '--schema', 'bare'], { env });
  const suggested = stderr.match(/(?<=under "Sales": - ).*/g)!;
  expect(stderr.match(/under/g)).toHaveLength(2);
  expect(stdout).not.toContain('relationships');
  const model = stdout.replace(
    '    table: sales\n',
    `$&    relationships: [${suggested.join()}]\n`,
  );
  const { graph } = checkModel(definitionOf(model));
  const result = compileQuery(graph, { measures: ['Sales count'], dimensions: ['Label'] });
  expect(await query(url, Reflect.get(result, 'sql'))).toEqual([
    { Label: 'Tea', 'Sales count': '2' },
  ]);
});
