import type { Driver } from './driver';
import { assembleTables, columnOf, requestCondition, textOf } from './warehouse-schema';

/** How an engine's `information_schema` differs from the others'. */
export interface InformationSchema {
  /** The function that gives the session's database. */
  readonly currentDatabase: string;
  /** For a session that has none. */
  readonly defaultSchema: string;
  /** What `assembleTables` takes after the schema and the table, from `c` (columns) and `t` (tables). */
  readonly details: string;
  readonly quoteName: (name: string) => string;
  readonly quoteText: (text: string) => string;
}

/** Reads a schema without its keys, for engines that keep a catalogue in each database. */
export function informationSchemaReader(engine: InformationSchema): Driver['readSchema'] {
  return async (select, request) => {
    const session = await select(
      `SELECT ${engine.currentDatabase}, current_user(), current_schema()`,
    );
    const [own = '', username, defaultSchema = engine.defaultSchema] = session.flat().map(textOf);
    const database = request.database ?? own;
    const views = `${engine.quoteName(database)}.information_schema`;
    const names = ['c.table_schema', 'c.table_name'] as const;
    const columns = await select(`
      SELECT c.table_schema, c.table_name, ${engine.details}
      FROM ${views}.columns AS c
      JOIN ${views}.tables AS t ON t.table_schema = c.table_schema AND t.table_name = c.table_name
      WHERE ${requestCondition(request, defaultSchema, names, engine.quoteText)}
      ORDER BY c.table_schema, c.table_name, c.ordinal_position`);
    return {
      database,
      username,
      defaultSchema,
      tables: assembleTables(columns),
      listSchemas: async () => columnOf(await select(`SELECT schema_name FROM ${views}.schemata`)),
    };
  };
}
