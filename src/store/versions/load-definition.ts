import { emptyDefinition, type ModelDefinition, type Named } from '../../model/definition';
import { readSnapshot, type Database } from '../connection/database';
import type { PrismaClient, Project } from '../generated/client';
import { StoreError } from '../store-error';
import { pacer } from '../../slices/turns';
import { readParts } from '../connection/plain-sql';

/** A stored version, with every id and stamp filled in. */
export async function loadDefinition(
  { prisma }: { readonly prisma: PrismaClient },
  versionKey: number,
): Promise<ModelDefinition> {
  const [loaded] = await readSnapshot(prisma, (db) => loadVersions(db, [versionKey]));
  if (loaded === undefined) throw new StoreError('The version has just been deleted.');
  return loaded.definition;
}

export interface LoadedVersion {
  readonly key: number;
  readonly revision: string;
  readonly definition: ModelDefinition;
  /** The characters of its JSON. */
  readonly size: number;
}

/** Call it inside `readSnapshot` or `writeCompany`, so that it cannot mix two imports. */
export async function loadVersions(
  db: Database,
  keys: readonly number[],
): Promise<LoadedVersion[]> {
  const versions = await db.version.findMany({
    where: { key: { in: [...keys] } },
    include: { project: true },
  });
  const loaded = new Map(
    versions.map((row) => {
      const outline = JSON.parse(row.outline) as Partial<ModelDefinition>;
      const definition: ModelDefinition = {
        ...emptyDefinition('', ''),
        ...outline,
        project: { ...namedOf(row.project), ...outline.project },
        version: { ...namedOf(row), ...(row.isGlobal && { global: true }), ...outline.version },
      };
      const { key, revision } = row;
      return [key, { key, revision, definition, size: row.outline.length }];
    }),
  );
  const pace = pacer();
  for (const { key, list, items } of await readParts(db, keys)) {
    const version = loaded.get(key);
    if (version === undefined) continue;
    const lists = version.definition as unknown as Record<string, unknown[]>;
    (lists[list] ??= []).push(...(JSON.parse(items) as unknown[]));
    version.size += items.length;
    await pace();
  }
  return [...loaded.values()];
}

function namedOf(row: Pick<Project, 'restId' | 'name' | 'description'>): Named {
  const { restId: id, name, description } = row;
  return { id, name, ...(description !== null && { description }) };
}
