import { basename, join, relative, resolve, sep } from 'node:path';
import { emptyDefinition, type ModelDefinition, type Named } from '../model/definition';
import { formatLocation, hasErrors, type Diagnostic } from '../model/diagnostic';
import { groupBy } from '../model/group-by';
import { nameKey } from '../model/name-index';
import type { DialectName } from '../model/vocabulary';
import type { DocumentFormat } from './document-format';
import { emptyFiles } from './empty-files';
import { explainUnreadable } from './explain-unreadable';
import { diagnosticOf } from './files/input-error';
import { NATIVE_FORMAT } from './native/native-format';
import { parsePath, type FileOptions, type ParsedPathFile, type ProjectFiles } from './parse-path';
import { readDocuments, type DocumentsRead } from './read-documents';
import type { SourceDocument } from './documents/source-document';
import { isWorkbookFile } from './workbook/is-workbook-file';

export interface ReadOptions extends FileOptions {
  /** Replaces the project's name. An id that the file gives goes with the name it was given for. */
  readonly project?: string;
  /** Likewise for the version. */
  readonly version?: string;
  /** The warehouse's dialect, for formats that do not name it. Default: a dbt project's adapter, or else PostgreSQL. */
  readonly dialect?: DialectName;
  /** Told how far some long work has come. */
  readonly onProgress?: (work: string, done: number, total: number) => void;
}

export interface ModelRead {
  /** Absent when too little could be read to be worth binding. There is then an error. */
  readonly definition?: ModelDefinition;
  /** What reading found. Binding finds the rest. */
  readonly diagnostics: readonly Diagnostic[];
  readonly format?: string;
  /** What a folder holds that is no part of the model. */
  readonly skipped?: readonly string[];
  readonly unreadNames?: ReadonlySet<string>;
}

export const DEFAULT_VERSION = 'main';

/** Reads a file or a folder in any format that we know. Bad input is diagnostics, never a throw. */
export async function readModel(path: string, options: ReadOptions = {}): Promise<ModelRead> {
  try {
    return await (isWorkbookFile(path) ? readWorkbook : readPath)(path, options);
  } catch (error) {
    return { diagnostics: [diagnosticOf(error)] };
  }
}

/** On its own, a workbook is applied to an empty version. */
async function readWorkbook(path: string, options: ReadOptions): Promise<ModelRead> {
  const { readSheets } = await import('./workbook/read-sheets.js');
  const { applyWorkbook } = await import('./workbook/apply-workbook.js');
  const { project = nameOfPath(path), version = DEFAULT_VERSION } = options;
  return applyWorkbook(await readSheets(path, options), emptyDefinition(project, version));
}

async function readPath(path: string, options: ReadOptions): Promise<ModelRead> {
  const found = await parsePath(path, options);
  const { isAbsent = false, ...read } = await readSemanticModel(found, options);
  const hasProject = found.parsed.some(({ file }) => file !== path && PROJECT_FILE.test(file));
  if (!hasProject) return read;
  const { withSqlModels } = await import('./dbt/sql-models/with-sql-models.js');
  const { project, version = DEFAULT_VERSION } = options;
  return withSqlModels(isAbsent ? undefined : read, found, {
    ...options,
    empty: (own) => emptyDefinition(project ?? own ?? nameOfPath(path), version),
  });
}

const PROJECT_FILE = /(dbt|olytix(-core)?)_project\.ya?ml$/;

/** `isAbsent` says that no format knows any of the documents. */
async function readSemanticModel(
  found: ProjectFiles,
  options: ReadOptions,
): Promise<ModelRead & { readonly isAbsent?: boolean }> {
  const { path } = found;
  const { files, peers } = await filesAndFormats(found);
  const documents = documentsIn(files);
  const isWhole = files.every((file) => file.documents !== undefined);
  const faultsIn = (chosen: readonly ParsedPathFile[]): Diagnostic[] =>
    chosen.flatMap((file) => file.diagnostics);

  const isKnown = (document: SourceDocument): boolean =>
    [NATIVE_FORMAT, ...peers].some((format) => format.recognises(document));
  const isAbsent = !documents.some(isKnown);
  const foreign = isAbsent ? explainUnreadable(found) : undefined;
  // A file that does not parse may be the one that has the model.
  if (foreign)
    return { isAbsent, diagnostics: [...(isWhole ? [] : faultsIn(files)), foreign.diagnostic] };

  let read: DocumentsRead;
  try {
    read = readDocuments(path, documents, peers, {
      project: options.project ?? nameOfPath(path),
      version: options.version ?? DEFAULT_VERSION,
      dialect: options.dialect,
    });
  } catch (error) {
    // A fault in a file may be why its format is not known.
    const faults = faultsIn(files);
    return {
      isAbsent,
      diagnostics: hasErrors(faults) ? faults : [...faults, diagnosticOf(error)],
    };
  }
  const { definition, others, diagnostics, ...rest } = read;
  const isOther = (document: SourceDocument): boolean => others.has(document);
  const used = files.filter(
    (file) => !found.parsed.includes(file) || file.documents?.every(isOther) !== true,
  );
  const strays = used.flatMap((file) => file.documents?.filter(isOther) ?? []);
  const { project, version } = definition;
  return {
    ...rest,
    // Binding without one of the files would miss every name in it.
    definition: isWhole
      ? {
          ...definition,
          project: renamed(project, options.project),
          version: renamed(version, options.version),
        }
      : undefined,
    diagnostics: [
      ...faultsIn(used),
      ...emptyFiles(
        found,
        peers.find(({ name }) => name === read.format),
      ),
      ...diagnostics,
      ...madeUpNames(path, read, options),
    ],
    skipped: [
      ...found.skipped,
      ...unreadCode(found, used),
      ...files.filter((file) => !used.includes(file)).map(({ file }) => file),
      ...strays.map((document) => formatLocation(document.locate())),
    ],
  };
}

/** Other formats are loaded, and templates and scripts run, only where the model may need them. */
async function filesAndFormats(
  found: ProjectFiles,
): Promise<{ files: readonly ParsedPathFile[]; peers: readonly DocumentFormat[] }> {
  const documents = documentsIn(found.parsed);
  const ours = documents.filter((document) => NATIVE_FORMAT.recognises(document));
  if (ours.length > 0 && ours.length === documents.length)
    return { files: found.parsed, peers: [] };

  const { PEER_FORMATS: peers } = await import('./peers/peer-formats.js');
  const known = peers.filter((format) => documents.some((document) => format.recognises(document)));
  const expand = (known.length > 0 ? known : peers).find((format) => format.expand)?.expand;
  const isPlain = expand === undefined || ours.length > 0 || found.budget.isExceeded;
  return { files: isPlain ? found.parsed : await expand(found), peers };
}

function documentsIn(files: readonly ParsedPathFile[]): SourceDocument[] {
  return files.flatMap((file) => file.documents ?? []);
}

const MAX_NAMED_IN_FOLDER = 10;

/** Each script or template that was not used. A folder with many, and nothing of the model, is named once. */
function unreadCode({ path, code }: ProjectFiles, used: readonly ParsedPathFile[]): string[] {
  const read = new Set(used.map(({ file }) => file));
  const isUsed = (folder: string): boolean =>
    used.some(({ file }) => file.startsWith(folder + sep));
  const groups = groupBy(
    code.filter((file) => !read.has(file)),
    (file) => {
      const steps = relative(path, file).split(sep);
      return (
        steps
          .map((_, depth) => join(path, ...steps.slice(0, depth + 1)))
          .find((part) => !isUsed(part)) ?? file
      );
    },
  );
  return [...groups].flatMap(([folder, files]) =>
    files.length > MAX_NAMED_IN_FOLDER ? folder : files,
  );
}

/** Other formats have no such names to leave out. */
function madeUpNames(
  file: string,
  { format, definition }: DocumentsRead,
  options: ReadOptions,
): Diagnostic[] {
  return (format === NATIVE_FORMAT.name ? (['project', 'version'] as const) : [])
    .filter((key) => definition[key].origin === undefined && options[key] === undefined)
    .map((key) => ({
      severity: 'warning',
      message: `The model names no ${key}, so it is called "${definition[key].name}".`,
      suggestion: `Add "${key}" to the file, or give --${key}.`,
      location: { file },
      subject: { kind: key, name: definition[key].name },
    }));
}

/** `sales` for `models/sales.model.yaml`. */
function nameOfPath(path: string): string {
  return (
    basename(resolve(path)).replace(/(\.model)?\.(ya?ml|json|js|xls[xm]|[ct]sv|txt)$/i, '') ||
    'model'
  );
}

function renamed<T extends Named>(part: T, name: string | undefined): T {
  return name === undefined || nameKey(name) === nameKey(part.name)
    ? part
    : { ...part, id: undefined, name };
}
