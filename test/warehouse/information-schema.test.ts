import { informationSchemaReader } from '../../src/warehouse/information-schema';
import { quoteByDoubling } from '../../src/warehouse/warehouse-schema';
import { openPostgresql } from '../support/engines/postgresql';

// Neither engine that uses it runs here, and PostgreSQL has the same views.
test('the tables of the default schema are read from a catalogue, with their columns in order', async () => {
  const engine = await openPostgresql();
  try {
    await engine.run('CREATE TABLE sales (id int, amount numeric)');
    await engine.run('CREATE SCHEMA other CREATE TABLE stock (id int)');
    const read = informationSchemaReader({
      currentDatabase: 'current_database()',
      defaultSchema: 'other',
      details: 'NULL, c.column_name, c.data_type',
      quoteName: (name) => `"${name}"`,
      quoteText: quoteByDoubling,
    });
    const select = async (sql: string): Promise<any> =>
      (await engine.run(sql.replace('current_user()', 'current_user'))).rows;
    const schema = await read(select, { schemas: [undefined] });
    expect(schema.tables).toMatchObject([
      {
        schema: 'public',
        name: 'sales',
        columns: [
          { name: 'id', type: 'integer' },
          { name: 'amount', type: 'numeric' },
        ],
      },
    ]);
    expect(await schema.listSchemas()).toContain('other');
  } finally {
    await engine.close();
  }
});
