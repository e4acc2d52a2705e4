import type { VersionGraph } from '../../model/graph';
import type {
  AuditPage,
  AuditQuery,
  Catalog,
  ChangeRecord,
  CompanyAccess,
  PageQuery,
  PartRange,
  ProjectRecord,
} from '../catalog';
import type { VersionExtent, VersionRecord, Viewer } from '../catalog';
import { readSnapshot } from '../connection/database';
import type { PrismaClient } from '../generated/client';
import { readAccess } from '../read-access';
import type { ChangeFeed } from './change-feed';
import { FreshCache } from './fresh-cache';
import { GraphCache } from './graph-cache';
import { readAuditLog, readChangeLog } from '../audit/read-audit-log';
import { readDirectory, type Directory } from './read-directory';
import { readPartRanges } from '../connection/plain-sql';

/** Versions this small are bound in the time of a few statements, and then cost none. */
const QUICKLY_LOADED_BYTES = 2 ** 22;
const MOST_UNBOUND_PARTS = 10_000;

/** The catalog over PostgreSQL. Once warm it sends no statement, but for the audit log. */
export class CachedCatalog implements Catalog {
  readonly #directory: FreshCache<'all', Directory>;
  readonly #access: FreshCache<number, CompanyAccess>;
  readonly #graphs: GraphCache;

  constructor(
    private readonly prisma: PrismaClient,
    changes: ChangeFeed,
    graphCacheBytes?: number,
    warn?: (message: string) => void,
  ) {
    this.#directory = new FreshCache(changes, { max: 1 });
    this.#access = new FreshCache(changes, { max: 20 });
    this.#graphs = new GraphCache(prisma, graphCacheBytes, warn);
  }

  async projects(viewer: Viewer): Promise<readonly ProjectRecord[]> {
    const { projects, isShared } = await this.#read();
    return (projects.get(viewer.companyId) ?? []).filter(
      ({ key }) => isShared.get(key)?.(viewer) ?? true,
    );
  }

  async versions(
    projects: readonly ProjectRecord[],
  ): Promise<readonly (readonly VersionRecord[])[]> {
    const { versions } = await this.#read();
    return projects.map(({ key }) => versions.get(key) ?? []);
  }

  graphs(versions: readonly VersionRecord[]): Promise<readonly (VersionGraph | undefined)[]> {
    return this.#graphs.get(versions);
  }

  extents(versions: readonly VersionRecord[]): Promise<readonly (VersionExtent | undefined)[]> {
    return this.#graphs.extents(versions);
  }

  async parts(ranges: readonly PartRange[]): Promise<readonly (readonly unknown[] | undefined)[]> {
    const cold = ranges.filter(({ version }) => !this.#graphs.has(version));
    const extents = await this.#graphs.extents(cold.map(({ version }) => version));
    const bytes = extents.reduce((sum, extent) => sum + (extent?.bytes ?? 0), 0);
    const items = cold.reduce((sum, { start, end }) => sum + end - start, 0);
    if (bytes < QUICKLY_LOADED_BYTES || items > MOST_UNBOUND_PARTS)
      return ranges.map(() => undefined);
    const read = await readPartRanges(this.prisma, cold);
    const texts = new Map(read.map(({ at, items: text }) => [cold[at], text]));
    return ranges.map(
      (range) => (JSON.parse(texts.get(range) ?? 'null') as unknown[] | null) ?? undefined,
    );
  }

  auditLog(viewer: Viewer, query: AuditQuery): Promise<AuditPage> {
    return readAuditLog(this.prisma, viewer.companyId, query);
  }

  access({ companyId }: Viewer): Promise<CompanyAccess> {
    return this.#access.get(companyId, () =>
      readSnapshot(this.prisma, (db) => readAccess(db, companyId)),
    );
  }

  async changeLog(viewer: Viewer, query: PageQuery): Promise<AuditPage<ChangeRecord>> {
    const visible = (await this.projects(viewer)).map(({ name }) => name);
    return readChangeLog(this.prisma, viewer.companyId, visible, query);
  }

  #read(): Promise<Directory> {
    return this.#directory.get('all', async () => {
      const directory = await readSnapshot(this.prisma, readDirectory);
      this.#graphs.retain([...directory.versions.values()].flat());
      return directory;
    });
  }
}
