import { didYouMean } from '../../formula/suggest';
import type { Project, Version } from '../../formats/v1/client/responses';
import { SourceError } from '../../formats/v1/client/source-error';
import { NOT_IN_V1, openV1Source, type V1Source } from '../../formats/v1/v1-source';
import { bindModel } from '../../model/bind-model';
import { nameKey } from '../../model/name-index';
import { readSettings } from '../../server/settings';
import { compileMart } from '../../sql/compile-mart';
import { saveProject } from '../../store/projects/projects';
import { saveVersion, type SaveOptions, type SaveResult } from '../../store/versions/save-version';
import type { Store } from '../../store/store';
import { StoreError } from '../../store/store-error';
import { warnIfUnencrypted } from '../remote-server';
import { counted, modelSummary } from '../output/model-summary';
import { CommandError, printNote, printResult, type OutputOptions } from '../output/print';
import { withStore } from '../with-store';

export interface PullOptions extends OutputOptions, SaveOptions {
  readonly project?: string;
  readonly version?: string;
}

interface Label {
  readonly id: number;
  readonly name: string;
}

/** What became of one version, or of a project whose versions could not be listed. */
type Outcome = { readonly project: Label; readonly version?: Label } & (
  | {
      readonly outcome: SaveResult['outcome'];
      readonly counts: Readonly<Record<string, number>>;
      readonly notes: readonly string[];
    }
  | { readonly outcome: 'failed'; readonly error: string }
);

/** A failure of one version does not stop the others. */
export async function pullProjects(url: string, options: PullOptions): Promise<void> {
  const key = readSettings().sourceKey;
  if (key === undefined)
    throw new CommandError("Put the source server's API key in MEASUREGRAPH_SOURCE_KEY.");
  // What a server sends could hold terminal controls.
  const say = (text: string): void => printNote(text.replace(/\p{Cc}/gu, ' '));
  warnIfUnencrypted(url);
  const source = await openV1Source(url, {
    key,
    compile: compileMart,
    onProgress: (text) => say(`  ${text}`),
  });

  const versions: Outcome[] = [];
  const notes: string[] = [];
  const note = (text: string): void => {
    notes.push(text);
    say(`warning: ${text}`);
  };
  await withStore(async (store) => {
    const pull: Pull = { source, store, options, say, note, outcomes: versions };
    for (const project of choose('project', await source.projects(note), options.project))
      await attempt(pull, { project: labelOf(project) }, () => pullProject(project, pull));
  });
  if (options.version !== undefined && versions.length === 0)
    throw new CommandError(`The source has no version "${options.version}".`);

  const failed = versions.filter(({ outcome }) => outcome === 'failed').length;
  const report = {
    source: source.baseUrl,
    dryRun: options.dryRun === true,
    versions,
    notes,
    notExposed: NOT_IN_V1,
  };
  const copied = `${options.dryRun ? 'Would copy' : 'Copied'} ${counted(versions.length - failed, 'version')} from ${source.baseUrl}.`;
  const limits = `v1 does not expose these, so they are not copied:\n${NOT_IN_V1.map((item) => `  - ${item}`).join('\n')}`;
  if (failed > 0) {
    if (failed < versions.length) printNote(limits);
    throw new CommandError(
      `${copied} ${failed} failed, and nothing of ${failed === 1 ? 'it' : 'them'} was written.`,
      report,
    );
  }
  printResult(options, { ok: true, ...report }, `${copied}\n${limits}`);
}

interface Pull {
  readonly source: V1Source;
  readonly store: Store;
  readonly options: PullOptions;
  readonly outcomes: Outcome[];
  readonly say: (text: string) => void;
  readonly note: (text: string) => void;
}

async function pullProject(project: Project, pull: Pull): Promise<void> {
  const { source, store, options, note } = pull;
  const versions = await source.versions(project, note);
  if (versions.length === 0 && options.version === undefined)
    await saveProject(store, project, options);
  if (versions.filter((version) => version.is_global).length > 1)
    note(
      `Project "${project.name}" has several published versions; only the last stays published.`,
    );
  for (const version of versions.filter((each) => isNamed(each, options.version))) {
    const subject = { project: labelOf(project), version: labelOf(version) };
    await attempt(pull, subject, () => pullVersion(project, version, pull));
  }
}

async function pullVersion(project: Project, version: Version, pull: Pull): Promise<void> {
  const { source, store, options, say } = pull;
  say(`Reading version "${version.name}" of project "${project.name}"`);
  const { definition, notes } = await source.read(project, version);
  const errors = bindModel(definition).diagnostics.filter(({ severity }) => severity === 'error');
  if (errors.length > 0) throw new SourceError(errors.map(({ message }) => message).join(' '));
  const { outcome } = await saveVersion(store, definition, options);
  const { counts, text } = modelSummary(definition);
  for (const remark of notes.slice(0, NOTES_SHOWN)) say(`  warning: ${remark}`);
  if (notes.length > NOTES_SHOWN)
    say(`  and ${notes.length - NOTES_SHOWN} more, which --json lists`);
  say(`  ${options.dryRun ? 'would be ' : ''}${outcome}: ${text}`);
  pull.outcomes.push({
    project: labelOf(project),
    version: labelOf(version),
    outcome,
    counts,
    notes,
  });
}

const NOTES_SHOWN = 50;

async function attempt(
  pull: Pull,
  subject: Pick<Outcome, 'project' | 'version'>,
  work: () => Promise<void>,
): Promise<void> {
  try {
    await work();
  } catch (error) {
    const isItsOwn =
      error instanceof StoreError || (error instanceof SourceError && error.kind !== 'refused');
    if (!isItsOwn) throw error;
    pull.say(
      `error: ${subject.version ? `Version "${subject.version.name}" of project` : 'Project'} "${subject.project.name}" is not copied. ${error.message}`,
    );
    pull.outcomes.push({ ...subject, outcome: 'failed', error: error.message });
  }
}

function choose<T extends Label>(kind: string, parts: readonly T[], wanted?: string): T[] {
  const chosen = parts.filter((part) => isNamed(part, wanted));
  if (wanted === undefined || chosen.length > 0) return chosen;
  const hint =
    didYouMean(
      wanted,
      parts.map(({ name }) => name),
    ) ?? '';
  throw new CommandError(
    `The source has no ${kind} "${wanted}" that this key may see. ${hint}`.trim(),
  );
}

function isNamed({ id, name }: Label, wanted?: string): boolean {
  return wanted === undefined || nameKey(name) === nameKey(wanted) || String(id) === wanted;
}

function labelOf({ id, name }: Label): Label {
  return { id, name };
}
