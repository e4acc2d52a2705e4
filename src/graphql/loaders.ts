import DataLoader from 'dataloader';
import type { VersionGraph } from '../model/graph';
import { accessOf } from '../model/policies/access';
import type {
  AuditPage,
  AuditQuery,
  Catalog,
  ChangeRecord,
  CompanyAccess,
  PageQuery,
  PartRange,
  VersionExtent,
  VersionRecord,
  Viewer,
} from '../store/catalog';
import type { Holding, MemoryBudget } from './limits/memory-budget';
import { SafeError } from './safe-error';
import type { Scope } from './types/model-object';
import { Project } from './types/catalog/project';
import { Version } from './types/catalog/version';
import { inSlices, type Later } from '../slices/steps';
import { nextTurn, SLICE_MS } from '../slices/turns';

/**
 * All that one request reads from the catalog, batched and read once. Versions are reached only
 * through the projects that the viewer may see, and graphs only through those versions, so nothing
 * else has to check who is asking.
 */
export class Loaders {
  #projects?: Promise<readonly Project[]>;
  #loadedAt = 0;
  #access?: Promise<CompanyAccess>;
  #allVersions?: Promise<readonly Version[]>;
  readonly #versions: CachingLoader<Project, readonly Version[]>;
  readonly #scopes: CachingLoader<Version, Scope | undefined>;
  readonly #extents: CachingLoader<Version, VersionExtent | undefined>;
  /** The versions whose graphs this request holds until it ends. */
  readonly #holding: Holding = new Map();
  #storedParts?: DataLoader<PartRange, readonly unknown[] | undefined>;
  readonly #auditPages: DataLoader<AuditQuery, AuditPage, string>;

  constructor(
    private readonly catalog: Catalog,
    private readonly viewer: Viewer,
    private readonly budget: MemoryBudget,
    private readonly whenEnded = (free: () => void): void => free(),
  ) {
    this.#versions = new CachingLoader(async (projects) => {
      const lists = await catalog.versions(projects.map(({ record }) => record));
      return projects.map((project, index) =>
        (lists[index] ?? []).map((record) => new Version(record, project)),
      );
    });
    this.#scopes = new CachingLoader(async (versions) => {
      const graphs = await this.#graphs(versions.map(({ record }) => record));
      const scopes: (Scope | undefined)[] = [];
      for (const [index, version] of versions.entries()) {
        const whole = graphs[index];
        scopes.push(whole && { version, graph: await catalogOf(whole, viewer) });
      }
      this.#loadedAt = performance.now();
      return scopes;
    });
    this.#extents = new CachingLoader((versions) =>
      catalog.extents(versions.map(({ record }) => record)),
    );
    this.#auditPages = new DataLoader(
      (queries) => Promise.all(queries.map((query) => catalog.auditLog(viewer, query))),
      { cacheKeyFn: (query) => JSON.stringify(query) },
    );
  }

  projects(): Promise<readonly Project[]> {
    return (this.#projects ??= this.catalog
      .projects(this.viewer)
      .then((records) => records.map((record) => new Project(record))));
  }

  /** The versions of every visible project. */
  allVersions(): Promise<readonly Version[]> {
    return (this.#allVersions ??= this.projects().then(async (projects) =>
      (await Promise.all(projects.map((project) => this.#versions.load(project)))).flat(),
    ));
  }

  withVersions<T>(project: Project, use: (versions: readonly Version[]) => Later<T>): Later<T> {
    return this.#versions.read(project, use);
  }

  withScope<T>(version: Version, use: (scope: Scope) => Later<T>): Later<T> {
    const waits = !this.#scopes.has(version);
    return this.#scopes.read(version, (scope) => {
      if (scope === undefined)
        throw new SafeError('NOT_FOUND', `The version "${version.name}" has just been deleted.`);
      // All the fields that have waited for one load go on at once, however many they are.
      const isLate = waits && performance.now() - this.#loadedAt > SLICE_MS;
      return isLate ? nextTurn().then(() => use(scope)) : use(scope);
    });
  }

  /** Gives the total length of some of a version's lists, or undefined if only its graph can tell. */
  withCount<T>(
    version: Version,
    lists: readonly string[],
    use: (count?: number) => Later<T>,
  ): Later<T> {
    return this.#extents.read(version, (extent) => {
      const mayHide = this.viewer.role !== 'admin' && extent?.counts.policies !== undefined;
      if (extent === undefined || mayHide) return use();
      return use(lists.reduce((sum, list) => sum + (extent.counts[list] ?? 0), 0));
    });
  }

  /** Call it only for a list that `withCount` has counted, since policies hide nothing here. */
  storedParts(range: PartRange): Promise<readonly unknown[] | undefined> {
    this.#storedParts ??= new DataLoader((ranges) => this.catalog.parts(ranges), { cache: false });
    return this.#storedParts.load(range);
  }

  hasScope(version: Version): boolean {
    return this.#scopes.has(version);
  }

  auditPage(query: AuditQuery): Promise<AuditPage> {
    this.#requireAdmin('its audit log');
    return this.#auditPages.load(query);
  }

  access(): Promise<CompanyAccess> {
    this.#requireAdmin('who has access');
    return (this.#access ??= this.catalog.access(this.viewer));
  }

  changePage(query: PageQuery): Promise<AuditPage<ChangeRecord>> {
    this.#requireAdmin('its audit log');
    return this.catalog.changeLog(this.viewer, query);
  }

  async #graphs(records: readonly VersionRecord[]): ReturnType<Catalog['graphs']> {
    const extents = await this.catalog.extents(records);
    const wanted = new Map(records.map(({ revision }, at) => [revision, extents[at]?.bytes ?? 0]));
    const free = await this.budget.take(this.#holding, wanted);
    try {
      return await this.catalog.graphs(records);
    } finally {
      if (free) this.whenEnded(free);
    }
  }

  #requireAdmin(what: string): void {
    if (this.viewer.role !== 'admin')
      throw new SafeError('FORBIDDEN', `Only a company's admins can read ${what}.`);
  }
}

/** An administrator sees the whole catalogue. Anybody else is never handed what is hidden from them. */
function catalogOf(graph: VersionGraph, { role, actor }: Viewer): Later<VersionGraph> {
  return role === 'admin' || graph.policies.all.length === 0
    ? graph
    : inSlices(accessOf(graph, actor).bindCatalog.steps());
}

/** A loader that answers at once what it has loaded, so that going round a cycle makes no promise. */
class CachingLoader<Key, Value> extends DataLoader<Key, Value> {
  readonly #loaded = new Map<Key, Value>();

  has(key: Key): boolean {
    return this.#loaded.has(key);
  }

  read<T>(key: Key, use: (value: Value) => Later<T>): Later<T> {
    if (this.#loaded.has(key)) return use(this.#loaded.get(key) as Value);
    return this.load(key).then((value) => {
      this.#loaded.set(key, value);
      return use(value);
    });
  }
}
