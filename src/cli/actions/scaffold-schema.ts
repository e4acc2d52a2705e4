import { existsSync } from 'node:fs';
import { writeModel } from '../../formats/native/write-model';
import { DEFAULT_VERSION } from '../../formats/read-model';
import {
  likelyRelationships,
  type LikelyRelationship,
} from '../../formats/warehouse/likely-relationships';
import { scaffoldModel } from '../../formats/warehouse/scaffold-model';
import { listWords } from '../../formula/suggest';
import type { ConnectionDefinition } from '../../model/definition';
import { ENGINES } from '../../model/engines';
import { withWarehouse, type Warehouse } from '../../warehouse/warehouse';
import { reasonOf, WarehouseError } from '../../warehouse/warehouse-error';
import type { WarehouseSchema } from '../../warehouse/warehouse-schema';
import { decodePart } from '../../warehouse/url-parts';
import type { WarehouseAddress } from '../../warehouse/warehouse-url';
import { CATALOGUE_LIMITS, warehouseUrlOf, type UrlOptions } from '../options/warehouse-url-of';
import { printNote } from '../output/print';
import { syntaxOf, writeOutput, type Destination } from '../output/write-output';

export interface ScaffoldCommandOptions extends UrlOptions, Destination {
  readonly schema?: string;
  readonly project?: string;
  readonly version?: string;
  readonly force?: boolean;
}

export async function scaffoldSchema(options: ScaffoldCommandOptions): Promise<void> {
  const { output, force = false } = options;
  if (output !== undefined && !force && existsSync(output))
    throw new Error(`${output} exists. Name another file, or add --force to replace it.`);
  const address = warehouseUrlOf(options);
  const read = await withWarehouse(address, CATALOGUE_LIMITS, (warehouse) =>
    readWithTargets(warehouse, options.schema),
  ).catch((error: unknown) => {
    if (!(error instanceof WarehouseError)) throw error;
    throw new Error(`The warehouse could not be read: ${reasonOf(error)}.`);
  });
  const {
    schema = read.defaultSchema,
    project = read.database,
    version = DEFAULT_VERSION,
  } = options;
  const definition = scaffoldModel(read.tables, {
    project,
    version,
    connection: {
      name: 'Warehouse',
      type: address.engine,
      ...placeOf(address, read),
      schema,
      refreshedAt: new Date().toISOString().replace(/\.\d+Z$/, 'Z'),
    },
  });
  await writeOutput(writeModel(definition, syntaxOf(options)), definition, options);
  const own = read.tables.filter((table) => table.schema === schema);
  suggestRelationships(likelyRelationships(own, definition));
}

const MAX_SUGGESTED = 20;

function suggestRelationships(likely: readonly LikelyRelationship[]): void {
  if (likely.length === 0) return;
  const lines = likely.slice(0, MAX_SUGGESTED).map(({ source, foreignKey, target, primaryKey }) => {
    const [table, from, to] = [target, foreignKey, primaryKey].map((name) => JSON.stringify(name));
    return `  under "${source}": - { fact_table: ${table}, foreign_key: ${from}, primary_key: ${to} }`;
  });
  if (likely.length > lines.length) lines.push(`  and ${likely.length - lines.length} more`);
  printNote(
    `These joins are not in the draft, since no foreign key declares them. Add to "relationships" those whose primary_key is unique:\n${lines.join('\n')}`,
  );
}

/** Reads a schema, and the schemas that its foreign keys lead to. */
async function readWithTargets(
  warehouse: Warehouse,
  schema: string | undefined,
): Promise<WarehouseSchema> {
  for (let schemas = [schema]; ;) {
    const read = await warehouse.readSchema({ schemas });
    const own = schema ?? read.defaultSchema;
    if (!read.tables.some((table) => table.schema === own)) {
      const others = (await read.listSchemas()).filter((name) => name !== own);
      const who = read.username === undefined ? 'There are' : `User "${read.username}" sees`;
      const advice =
        others.length === 0
          ? 'There is no other schema, so check the URL.'
          : `Name another with --schema, such as ${listWords(
              others.slice(0, MAX_SUGGESTED).map((name) => `"${name}"`),
              'or',
            )}.`;
      throw new Error(`${who} no tables in the schema "${own}". ${advice}`);
    }
    const targets = read.tables.flatMap(({ foreignKeys }) =>
      foreignKeys.map(({ targetSchema }) => targetSchema),
    );
    const all = new Set([...schemas.map((name) => name ?? read.defaultSchema), ...targets]);
    if (all.size === schemas.length) return read;
    schemas = [...all];
  }
}

/** What a model says of a connection, for its readers. A DuckDB file may be renamed, so it has none of it. */
function placeOf(
  { engine, url }: WarehouseAddress,
  { database, username }: WarehouseSchema,
): Partial<ConnectionDefinition> {
  const { isFile, defaultPort, schemas } = ENGINES[engine];
  if (isFile) return {};
  return {
    host: url.searchParams.get('host') ?? (decodePart(url.hostname) || undefined),
    port: Number(url.port) || defaultPort,
    // In ClickHouse the schema is the database.
    database: schemas === 'none' ? undefined : database,
    username,
  };
}
