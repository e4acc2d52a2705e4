import { LRUCache } from 'lru-cache';
import { bindGraph } from '../../model/bind-model';
import type { VersionGraph } from '../../model/graph';
import { NOT_ENFORCED, unenforcedPolicies } from '../../model/policies/unenforced';
import type { VersionExtent, VersionRecord } from '../catalog';
import { readSnapshot } from '../connection/database';
import type { PrismaClient } from '../generated/client';
import { loadVersions } from '../versions/load-definition';
import { BYTES_PER_CHARACTER, readExtents } from '../versions/read-extents';
import { inSlices } from '../../slices/steps';
import { nextTurn } from '../../slices/turns';
import { getHeapStatistics } from 'node:v8';

const MEGABYTE = 2 ** 20;
const DEFAULT_BYTES = Math.max(256 * MEGABYTE, 0.4 * getHeapStatistics().heap_size_limit);
/** Small versions share a read up to this size. Other callers are served between two reads. */
const BATCH_BYTES = 8 * MEGABYTE;
const WARNING_INTERVAL_MS = 60_000;

type Wanted = Pick<VersionRecord, 'key' | 'revision'>;

/** Bound graphs by revision. The least recently used go when the size limit is reached. */
export class GraphCache {
  readonly #graphs: LRUCache<string, VersionGraph>;
  readonly #loading = new Map<string, Promise<VersionGraph | undefined>>();
  readonly #extents = new Map<string, Promise<VersionExtent | undefined>>();
  /** The sizes of the current revisions that have been loaded, whether or not they are still kept. */
  readonly #sizes = new Map<string, number>();
  #warnedAt = -Infinity;

  constructor(
    private readonly prisma: PrismaClient,
    maxBytes = DEFAULT_BYTES,
    private readonly warn?: (message: string) => void,
  ) {
    this.#graphs = new LRUCache({ maxSize: Math.max(1, Math.floor(maxBytes)) });
  }

  /** Loads those that are neither cached nor already on their way, a batch at a time. */
  get(versions: readonly Wanted[]): Promise<(VersionGraph | undefined)[]> {
    const missing = versions.filter(
      ({ revision }) => !this.#graphs.has(revision) && !this.#loading.has(revision),
    );
    if (missing.length > 0) {
      const distinct = [...new Map(missing.map((one) => [one.revision, one])).values()];
      const all = this.#load(distinct).finally(() => {
        for (const { revision } of distinct) this.#loading.delete(revision);
      });
      for (const { key, revision } of distinct)
        this.#loading.set(
          revision,
          all.then((graphs) => graphs.get(key)),
        );
    }
    return Promise.all(
      versions.map(({ revision }) =>
        Promise.resolve(this.#graphs.get(revision) ?? this.#loading.get(revision)),
      ),
    );
  }

  has({ revision }: Wanted): boolean {
    return this.#graphs.has(revision);
  }

  /** One read measures all that have not been measured. */
  extents(versions: readonly Wanted[]): Promise<(VersionExtent | undefined)[]> {
    const missing = versions.filter(({ revision }) => !this.#extents.has(revision));
    if (missing.length > 0) {
      const read = readExtents(
        this.prisma,
        missing.map(({ key }) => key),
      );
      read.catch(() => missing.forEach(({ revision }) => this.#extents.delete(revision)));
      for (const { key, revision } of new Map(missing.map((one) => [one.revision, one])).values())
        this.#extents.set(
          revision,
          read.then((extents) => extents.get(key)),
        );
    }
    return Promise.all(
      versions.map(({ revision }) => Promise.resolve(this.#extents.get(revision))),
    );
  }

  /** Frees the graphs of replaced and deleted versions. */
  retain(current: readonly Wanted[]): void {
    const revisions = new Set(current.map(({ revision }) => revision));
    for (const known of [this.#graphs, this.#extents, this.#sizes])
      for (const revision of [...known.keys()])
        if (!revisions.has(revision)) known.delete(revision);
  }

  async #load(versions: readonly Wanted[]): Promise<Map<number, VersionGraph>> {
    const graphs = new Map<number, VersionGraph>();
    for (const keys of batchesOf(versions, await this.extents(versions))) {
      const loaded = await readSnapshot(this.prisma, (db) => loadVersions(db, keys));
      for (const { key, revision, definition, size } of loaded) {
        await nextTurn();
        const graph =
          this.#graphs.get(revision) ??
          this.#keep(revision, await inSlices(bindGraph.steps(definition)), size);
        graphs.set(key, graph);
      }
    }
    return graphs;
  }

  #keep(revision: string, graph: VersionGraph, characters: number): VersionGraph {
    if (this.#sizes.has(revision)) this.#warnOfReload();
    else this.#warnIfUnenforced(graph);
    const bytes = characters * BYTES_PER_CHARACTER;
    this.#sizes.set(revision, bytes);
    // A graph larger than the whole cache is kept, with room for small ones, not loaded anew for every request.
    this.#graphs.set(revision, graph, {
      size: Math.min(bytes, Math.ceil(0.75 * this.#graphs.maxSize)),
    });
    return graph;
  }

  #warnIfUnenforced(graph: VersionGraph): void {
    if (unenforcedPolicies(graph).length === 0) return;
    const { project, version } = graph.definition;
    this.warn?.(`Project "${project.name}", version "${version.name}": ${NOT_ENFORCED}`);
  }

  #warnOfReload(): void {
    if (performance.now() - this.#warnedAt < WARNING_INTERVAL_MS) return;
    this.#warnedAt = performance.now();
    const bytes = [...this.#sizes.values()].reduce((sum, size) => sum + size, 0);
    this.warn?.(
      `A version was loaded again because the graph cache is full. The ${this.#sizes.size} versions asked for so far need MEASUREGRAPH_GRAPH_CACHE_SIZE=${Math.ceil(bytes / MEGABYTE)}MB.`,
    );
  }
}

/** The keys of the versions, cut into reads. A large version has a read of its own. */
function batchesOf(
  versions: readonly Wanted[],
  extents: readonly (VersionExtent | undefined)[],
): number[][] {
  const batches: number[][] = [];
  let filled = Infinity;
  for (const [index, { key }] of versions.entries()) {
    const bytes = extents[index]?.bytes ?? 0;
    if (filled + bytes > BATCH_BYTES) {
      batches.push([]);
      filled = 0;
    }
    batches.at(-1)?.push(key);
    filled += bytes;
  }
  return batches;
}
