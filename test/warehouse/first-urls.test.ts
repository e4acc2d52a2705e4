import { join } from 'node:path';
import { withWarehouse } from '../../src/warehouse/warehouse';
import { parseWarehouseUrl } from '../../src/warehouse/warehouse-url';
import { ROOT } from '../support/cli';
import { createTestDatabase, query } from '../support/postgres';

const CSV = join(ROOT, 'examples/tutorial/orders.csv');
const select = async (url: string, sql = 'SELECT 1') =>
  withWarehouse(parseWarehouseUrl(url), {}, (warehouse) => warehouse.select(sql));

test("a warehouse's sslmode is strict and says so, or has libpq's meaning when asked", async () => {
  const url = new URL(await createTestDatabase());
  const [{ ssl }] = await query(url.href, 'SHOW ssl');
  url.searchParams.set('sslmode', 'prefer');
  // Whether the tests' server has no TLS or a certificate of its own making, this fails.
  await expect(select(url.href)).rejects.toThrow('Here sslmode=prefer means verify-full');
  url.searchParams.set('uselibpqcompat', 'true');
  expect(
    await select(url.href, 'SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()'),
  ).toEqual([[ssl === 'on']]);
});

test.each([
  ['duckdb::memory:', /orders\.csv"\. To let it be read, add \?allow=FOLDER/],
  [`duckdb:${CSV}`, /a file of rows, not a DuckDB database/],
  ['jdbc:postgresql://host/db', /Leave out "jdbc:"/],
  ['postgresql+psycopg2://host/db', /"\+driver"/],
])('%s is refused with what to write', (url, advice) =>
  expect(select(url, `SELECT * FROM '${CSV}'`)).rejects.toThrow(advice),
);
