import type { ModelDefinition } from '../model/definition';
import type { Diagnostic } from '../model/diagnostic';
import type { DialectName } from '../model/engines';
import type { SourceDocument } from './documents/source-document';
import type { ParsedPathFile, ProjectFiles } from './parse-path';

/** A model format that is written in YAML or JSON. */
export interface DocumentFormat {
  /** As messages name it: `Cube`. */
  readonly name: string;
  /** Whether this document, by its shape alone, shows that the model is in this format. */
  recognises(document: SourceDocument): boolean;
  /** Whether a document that it does not recognise is still read beside one that it does. */
  accompanies?(document: SourceDocument): boolean;
  /** Its policies are exported as files of their own, so an empty file may be a lost policy. */
  readonly exportsPolicies?: boolean;
  /** The files of a project once its templates are rendered and its scripts run, if the format has such. */
  readonly expand?: (project: ProjectFiles) => Promise<ParsedPathFile[]>;
  /** Reads the documents that it recognises or that accompany them, in file order. It does not throw. */
  read(documents: readonly SourceDocument[], options: FormatOptions): ReadResult;
}

/** The project and version that the user names replace the result's afterwards, whatever the format. */
export interface FormatOptions {
  /** The project's name where the documents give none: the user's choice, or else the path's name. */
  readonly project: string;
  /** The version's name where the documents give none. */
  readonly version: string;
  /** The warehouse's dialect, if the user names one. */
  readonly dialect?: DialectName;
}

export interface ReadResult {
  /** As much as could be read, so that binding can report its errors too. */
  readonly definition: ModelDefinition;
  /** What reading found. Binding is left to the caller. */
  readonly diagnostics: readonly Diagnostic[];
  /** The `nameKey` of each name in a part that could not be read: to miss one is no second error. */
  readonly unreadNames?: ReadonlySet<string>;
}
