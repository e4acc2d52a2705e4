import { randomUUID } from 'node:crypto';
import type { VersionGraph } from '../model/graph';
import { nameKey } from '../model/name-index';
import type { Catalog, ProjectRecord, VersionRecord, Viewer } from '../store/catalog';

/**
 * A catalog of graphs that are in no store, all visible to everyone. Graphs of one project name are
 * its versions, of which the last one marked global, or else the last one, is the global one.
 */
export function memoryCatalog(graphs: readonly VersionGraph[]): Catalog {
  const byProject = new Map<string, VersionGraph[]>();
  for (const graph of graphs) {
    const name = nameKey(graph.definition.project.name);
    byProject.set(name, [...(byProject.get(name) ?? []), graph]);
  }
  const groups = [...byProject.values()];
  const stated = groups.flatMap((group) => group[0]?.definition.project ?? []);
  const projects = withRestIds(stated).map(({ restId, name, description }, key): ProjectRecord => ({
    key,
    restId,
    name,
    description,
  }));
  const loadedAt = new Date();
  const versions = groups.map((group, projectKey) => {
    const global = group.findLast(({ definition }) => definition.version.global) ?? group.at(-1);
    return withRestIds(group.map((graph) => ({ ...graph.definition.version, graph })))
      .map(({ restId, name, description, graph }): VersionRecord => {
        const keys = { key: graphs.indexOf(graph), projectKey, restId };
        const stamps = { revision: randomUUID(), createdAt: loadedAt, updatedAt: loadedAt };
        return { ...keys, name, description, isGlobal: graph === global, ...stamps };
      })
      .sort(byRestId);
  });
  projects.sort(byRestId);

  return {
    projects: () => Promise.resolve(projects),
    versions: (wanted) => Promise.resolve(wanted.map(({ key }) => versions[key] ?? [])),
    graphs: (wanted) => Promise.resolve(wanted.map(({ key }) => graphs[key])),
    extents: (wanted) => Promise.resolve(wanted.map(() => undefined)),
    parts: (wanted) => Promise.resolve(wanted.map(() => undefined)),
    auditLog: () => Promise.resolve({ records: [], totalCount: 0, hasMore: false }),
    changeLog: () => Promise.resolve({ records: [], totalCount: 0, hasMore: false }),
    access: () => Promise.resolve({ users: [], groups: [], tenants: [], audiences: new Map() }),
  };
}

/** The caller where there is no guard. */
export const LOCAL_VIEWER: Viewer = {
  userId: 0,
  email: 'local',
  role: 'member',
  companyId: 0,
  companyName: 'local',
  actor: { groups: [], attributes: {} },
  grants: [],
};

/** An id that is stated and not yet taken is kept. */
function withRestIds<T extends { id?: number }>(parts: readonly T[]): (T & { restId: number })[] {
  const stated = new Set(parts.map(({ id }) => id));
  const taken = new Set<number>();
  return parts.map((part) => {
    let restId = part.id ?? 1;
    while (taken.has(restId) || (restId !== part.id && stated.has(restId))) restId++;
    taken.add(restId);
    return { ...part, restId };
  });
}

function byRestId(a: { restId: number }, b: { restId: number }): number {
  return a.restId - b.restId;
}
