import { diffReport } from '../../analysis/diff/diff-report';
import { diffVersions } from '../../analysis/diff/diff-versions';
import { parseDocuments } from '../../formats/documents/parse-documents';
import { hasErrors } from '../../model/diagnostic';
import { NATIVE_FORMAT } from '../../formats/native/native-format';
import { DEFAULT_VERSION } from '../../formats/read-model';
import { checkRead, type CheckedModel } from '../../library/load-model';
import { bindModel } from '../../model/bind-model';
import type { ModelDefinition } from '../../model/definition';
import { DEFAULT_DIALECT } from '../../model/engines';
import type { VersionGraph } from '../../model/graph';
import { nameKey } from '../../model/name-index';
import { RestError } from '../../rest/rest-error';
import { compileMart } from '../../sql/compile-mart';
import type { Viewer } from '../../store/catalog';
import type { Database } from '../../store/connection/database';
import type { Store } from '../../store/store';
import { loadVersions } from '../../store/versions/load-definition';
import type { VersionSlot } from '../../store/versions/read-slot';
import { saveVersion, type SaveResult } from '../../store/versions/save-version';
import type { Publication } from './publish-job';

/**
 * Stores a model in the viewer's company. The checks against what is stored, the write and its audit
 * record are one transaction under the company's lock, so two publishers cannot slip past each other.
 */
export async function publishModel(
  store: Store,
  text: string,
  publication: Publication,
): Promise<SaveResult> {
  const { viewer, dryRun, refusesBreaking } = publication;
  const { definition, graph } = readModelText(text);
  const visible = new Set((await store.catalog.projects(viewer)).map(({ key }) => key));
  let replaced: string | undefined;
  return saveVersion(store, definition, {
    company: viewer.companyName,
    dryRun,
    async before(db, slot) {
      checkAccess(slot, definition, viewer, visible);
      if (refusesBreaking) await refuseBreaking(db, slot, graph);
      replaced = slot.version?.revision;
    },
    after: (db, saved) => record(db, saved, replaced, publication),
  });
}

/** Only our own format is read, so no template or script ever runs here. */
function readModelText(text: string): CheckedModel {
  const name = 'The model';
  const { documents, diagnostics } = parseDocuments(text, 'body');
  if (documents === undefined || hasErrors(diagnostics)) return checkRead(name, { diagnostics });
  const options = { project: '', version: DEFAULT_VERSION, dialect: DEFAULT_DIALECT } as const;
  const read = NATIVE_FORMAT.read(documents, options);
  if (read.definition.project.name === '')
    throw new RestError('VALIDATION_ERROR', 'The body must be a model file that names its project');
  return checkRead(name, { ...read, diagnostics: [...diagnostics, ...read.diagnostics] });
}

/** A project that the viewer may not see is neither replaced nor named. */
function checkAccess(
  { company, projects }: VersionSlot,
  { project }: ModelDefinition,
  viewer: Viewer,
  visible: ReadonlySet<number>,
): void {
  const isTaken = projects.some(
    ({ key, restricted, restId, name }) =>
      restricted &&
      !visible.has(key) &&
      (restId === project.id || nameKey(name) === nameKey(project.name)),
  );
  if (isTaken || company.id !== viewer.companyId)
    throw new RestError('FORBIDDEN', 'This user may not publish a project of that name or id');
}

/** A new version is compared with the global one, which is what clients read until it takes over. */
async function refuseBreaking(db: Database, slot: VersionSlot, graph: VersionGraph): Promise<void> {
  const only = slot.versions.length === 1 ? slot.versions[0] : undefined;
  const global = slot.versions.find(({ isGlobal }) => isGlobal) ?? only;
  const stored =
    slot.definition ?? (global && (await loadVersions(db, [global.key]))[0]?.definition);
  if (stored === undefined) return;
  const breaking = diffVersions(bindModel(stored).graph, graph, compileMart).filter(
    (change) => change.breaking,
  );
  if (breaking.length === 0) return;
  throw new RestError(
    'BREAKING_CHANGE',
    `Nothing was published. Breaking changes against version "${stored.version.name}": ${breaking.length}`,
    { diff: diffReport(breaking.slice(0, MOST_CHANGES), MOST_AFFECTED) },
  );
}

const MOST_CHANGES = 200;
const MOST_AFFECTED = 20;

/** The guard has recorded the request. This records what it changed. */
async function record(
  db: Database,
  { outcome, project, version, revision, changes }: SaveResult,
  replaced: string | undefined,
  { viewer, address, requestId }: Publication,
): Promise<void> {
  if (outcome === 'unchanged') return;
  const place = { project: project.name, version: version.name };
  await db.auditRecord.create({
    data: {
      action: 'API_ACCESS_SUCCESSFUL',
      companyId: viewer.companyId,
      companyName: viewer.companyName,
      who: viewer.email,
      fromWhere: address,
      what: 'Published version',
      requestId,
      before: replaced && JSON.stringify({ ...place, revision: replaced }),
      after: JSON.stringify({ ...place, revision, changes: changes.length }),
    },
  });
}
