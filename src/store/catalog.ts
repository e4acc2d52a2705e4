import type { Actor } from '../model/policies/actor';
import type { JsonValue } from '../model/definition';
import type { VersionGraph } from '../model/graph';

/** Everything the HTTP side reads. No method costs a statement for each item. */
export interface Catalog {
  /** The projects that the viewer may see, by v1 id. */
  projects(viewer: Viewer): Promise<readonly ProjectRecord[]>;
  /** For each project, its versions by v1 id. */
  versions(projects: readonly ProjectRecord[]): Promise<readonly (readonly VersionRecord[])[]>;
  /**
   * For each version, its graph at the record's revision or, if that is gone, a later one, whole.
   * Undefined for a version that has been deleted.
   */
  graphs(versions: readonly VersionRecord[]): Promise<readonly (VersionGraph | undefined)[]>;
  /** For each version, how large it is, if that is known without loading it. */
  extents(versions: readonly VersionRecord[]): Promise<readonly (VersionExtent | undefined)[]>;
  /** For each range, the definitions in it as they are stored. Undefined where the graph is the better way to them. */
  parts(ranges: readonly PartRange[]): Promise<readonly (readonly unknown[] | undefined)[]>;
  /** The viewer's company's records, newest first. The caller checks the viewer's role. */
  auditLog(viewer: Viewer, query: AuditQuery): Promise<AuditPage>;
  /** Who has access to what in the viewer's company. The caller checks the viewer's role. */
  access(viewer: Viewer): Promise<CompanyAccess>;
  /** The changes made to that, newest first. The caller checks the viewer's role. */
  changeLog(viewer: Viewer, query: PageQuery): Promise<AuditPage<ChangeRecord>>;
}

export const USER_ROLES = ['member', 'admin'] as const;
export type UserRole = (typeof USER_ROLES)[number];

/** What a user may do beyond reading: run queries on the warehouse, and import over HTTP. */
export const GRANTS = ['run', 'publish'] as const;
export type Grant = (typeof GRANTS)[number];

export type { Actor };

/** A caller who has passed the guard. */
export interface Viewer {
  readonly userId: number;
  readonly email: string;
  readonly role: UserRole;
  readonly companyId: number;
  readonly companyName: string;
  readonly tenant?: { readonly id: number; readonly name: string };
  readonly actor: Actor;
  readonly grants: readonly Grant[];
}

/** A user, whether or not the guard would pass them. */
export interface Account extends Omit<Viewer, 'companyId' | 'companyName'> {
  readonly status: 'enabled' | 'disabled';
  readonly companyId: number | undefined;
}

export interface CompanyAccess {
  readonly users: readonly Account[];
  /** Those that have a user or that a project is shared with. */
  readonly groups: readonly GroupRecord[];
  readonly tenants: readonly TenantRecord[];
  /** Of each restricted project, by its key. */
  readonly audiences: ReadonlyMap<number, Audience>;
}

export interface GroupRecord {
  readonly name: string;
  /** Emails. */
  readonly users: readonly string[];
}

export interface TenantRecord extends GroupRecord {
  readonly attributes: Actor['attributes'];
}

/** Whom a project is shared with. It is enough to be in one of the lists. */
export interface Audience {
  /** Emails. */
  readonly users: readonly string[];
  readonly groups: readonly string[];
  readonly tenants: readonly string[];
}

export interface ProjectRecord {
  /** Unique in the store and never reused. */
  readonly key: number;
  /** The v1 id: unique in its company. */
  readonly restId: number;
  readonly name: string;
  readonly description?: string;
}

export interface VersionRecord {
  /** Unique in the store and never reused. */
  readonly key: number;
  readonly projectKey: number;
  /** The v1 id: unique in its project. */
  readonly restId: number;
  readonly name: string;
  readonly description?: string;
  readonly isGlobal: boolean;
  /** Changes whenever the version's content does. */
  readonly revision: string;
  readonly createdAt: Date;
  readonly updatedAt: Date;
}

export interface VersionExtent {
  /** The length of each list of its definition that is not empty, such as `measures`. */
  readonly counts: Readonly<Record<string, number>>;
  /** About how much memory its graph takes. */
  readonly bytes: number;
}

/** A stretch of one list of a version's definition. `end` is exclusive. */
export interface PartRange {
  readonly version: Pick<VersionRecord, 'key' | 'revision'>;
  readonly list: string;
  readonly start: number;
  readonly end: number;
}

export type AuditAction = 'API_ACCESS_SUCCESSFUL' | 'API_ACCESS_FAILED';

export interface PageQuery {
  readonly limit: number;
  /** Only records older than the one with this id. */
  readonly beforeId?: string;
}

export interface AuditQuery extends PageQuery {
  readonly action?: AuditAction;
  readonly who?: string;
  readonly requestId?: string;
  /** A part of any of a record's texts, in any case. */
  readonly search?: string;
  /** Whether it was refused or answered with an error. */
  readonly failed?: boolean;
  readonly since?: Date;
  readonly until?: Date;
}

export interface AuditPage<Item = AuditRecord> {
  readonly records: readonly Item[];
  /** Of all that match the filters, whatever the page. */
  readonly totalCount: number;
  readonly hasMore: boolean;
}

export interface AuditRecord {
  readonly id: string;
  readonly at: Date;
  readonly type: 'API_ACCESS';
  readonly action: AuditAction;
  /** The key's owner, when the key was known. */
  readonly who?: string;
  readonly fromWhere: string;
  /** The company's name. */
  readonly where?: string;
  /** The API: `RmdApi v1`, `DfApi v1`, `GraphQL`, `MCP` or `Publish`. */
  readonly what: string;
  /** The error code of a failure. */
  readonly reason?: string;
  readonly requestId?: string;
  /** The SQL of a run. */
  readonly statement?: string;
  /** With the method in front, and no query string. */
  readonly path?: string;
  /** The answer's HTTP status. */
  readonly status?: number;
  /** The first error that an admitted request was answered with. */
  readonly errorCode?: string;
}

export interface ChangeRecord {
  readonly id: string;
  readonly at: Date;
  /** The operating system's account, and the machine's name. */
  readonly who: string;
  readonly fromWhere: string;
  readonly what: string;
  /** Null for what was added. */
  readonly before: JsonValue;
  /** Null for what was removed. */
  readonly after: JsonValue;
}
