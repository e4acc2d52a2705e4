import { buffer } from 'node:stream/consumers';
import { decodeText } from '../formats/files/decode-text';
import { diagnosticOf } from '../formats/files/input-error';
import { parseDocuments } from '../formats/documents/parse-documents';
import { readBytes } from '../formats/files/read-bytes';
import { SizeBudget } from '../formats/files/size-budget';
import type { Diagnostic } from '../model/diagnostic';
import { CommandError, printDiagnostics } from './output/print';

/** The one JSON or YAML document of a file, or of standard input for `-`. */
export async function readQueryFile(
  path: string,
  encoding?: string,
  expected = 'one query, such as {"measures": ["Revenue"]}',
): Promise<unknown> {
  const file = nameOf(path);
  let diagnostics: readonly Diagnostic[];
  try {
    const parsed = parseDocuments(await textOf(path, encoding), file);
    if (parsed.documents?.length === 1 && parsed.diagnostics.length === 0)
      return parsed.documents[0]?.value;
    // What is doubtful in a model would silently change the rows here.
    diagnostics = parsed.diagnostics.map((fault) => ({ ...fault, severity: 'error' }));
  } catch (error) {
    diagnostics = [diagnosticOf(error)];
  }
  printDiagnostics(diagnostics);
  throw new CommandError(`${file} does not hold ${expected}.`, {
    diagnostics,
  });
}

export async function readTextFile(path: string, encoding?: string): Promise<string> {
  try {
    return await textOf(path, encoding);
  } catch (error) {
    const diagnostics = [diagnosticOf(error)];
    printDiagnostics(diagnostics);
    throw new CommandError(`${nameOf(path)} cannot be read.`, { diagnostics });
  }
}

async function textOf(path: string, encoding: string | undefined): Promise<string> {
  return decodeText(
    await (path === '-' ? buffer(process.stdin) : readBytes(path, new SizeBudget())),
    nameOf(path),
    encoding,
  );
}

function nameOf(path: string): string {
  return path === '-' ? 'standard input' : path;
}
