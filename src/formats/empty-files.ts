import { basename } from 'node:path';
import type { Diagnostic } from '../model/diagnostic';
import type { DocumentFormat } from './document-format';
import type { ProjectFiles } from './parse-path';

/** An empty YAML file is often a placeholder, but not under these names. */
const NEVER_EMPTY = /\.json$|_project\.ya?ml$|polic(y|ies)/i;

/** A failed export leaves an empty file, and a model without one of its policies shows too much. */
export function emptyFiles({ parsed }: ProjectFiles, format?: DocumentFormat): Diagnostic[] {
  return parsed
    .filter(({ file, documents }) => NEVER_EMPTY.test(basename(file)) && documents?.length === 0)
    .map(({ file }) => ({
      severity: format?.exportsPolicies === true ? 'error' : 'warning',
      message: 'It is empty, so the model lacks any dataset or policy that it was meant to hold.',
      suggestion: 'Export it again, or delete it.',
      location: { file },
    }));
}
