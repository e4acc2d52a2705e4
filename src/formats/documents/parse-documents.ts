import { parseEvents, YAMLException } from 'js-yaml';
import type { Diagnostic, SourceLocation } from '../../model/diagnostic';
import { diagnosticOf } from '../files/input-error';
import { withoutFence } from '../files/without-fence';
import { NodeBuilder } from './node-builder';
import { faultBefore } from './pasted-faults';
import { SizeBudget } from '../files/size-budget';
import { SourceDocument } from './source-document';

export interface ParsedFile {
  /** Without the empty ones. Undefined when the text does not parse. */
  readonly documents?: readonly SourceDocument[];
  readonly diagnostics: readonly Diagnostic[];
}

/**
 * Parses YAML, and so JSON, into documents that can locate their parts. For text that was made from
 * a template, `relocate` turns a place in the text into one in the file.
 */
export function parseDocuments(
  written: string,
  file: string,
  budget = new SizeBudget(),
  relocate = (location: SourceLocation): SourceLocation => location,
): ParsedFile {
  const text = withoutJsonComments(withoutFence(written));
  const locateInText = locator(text, file);
  const locate = (offset: number): SourceLocation => relocate(locateInText(offset));
  try {
    const builder = new NodeBuilder(text, parseEvents(text, {}), locate, budget);
    const documents = builder
      .roots()
      .filter((root) => root.kind !== 'scalar' || root.value !== null)
      .map((root) => new SourceDocument(file, root, locate));
    return { documents, diagnostics: builder.diagnostics };
  } catch (error) {
    if (!(error instanceof YAMLException)) return { diagnostics: [diagnosticOf(error)] };
    return { diagnostics: [syntaxError(error, text, locate)] };
  }
}

/** Editors allow comments in JSON, and YAML would take them for keys. Blanks keep every position. */
function withoutJsonComments(text: string): string {
  if (!/^\s*(\/[/*]|\{\s*["/])/.test(text) || !/\/[/*]/.test(text)) return text;
  return text.replace(
    /"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|'[^'\n]*'|(?<![^\s,[\]{}"])(\/\/.*|\/\*[^]*?(?:\*\/|$))/g,
    (whole, comment?: string) => comment?.replace(/./g, ' ') ?? whole,
  );
}

/** The library's own message quotes the lines around the fault, and they may hold a secret. */
function syntaxError(
  { reason, mark }: YAMLException,
  text: string,
  locate: (offset: number) => SourceLocation,
): Diagnostic {
  const offset = Math.min(mark?.position ?? 0, text.length);
  const location = locate(offset);
  const [line = ''] = text.slice(text.lastIndexOf('\n', offset - 1) + 1, offset + 200).split('\n');
  const pasted = faultBefore(text, offset);
  if (pasted) return { ...pasted.fault, location: locate(pasted.offset) };
  if (/\{%|\{\{/.test(line) && !/^ *\t/.test(line))
    return {
      severity: 'error',
      message: 'This line holds Jinja, which is rendered only in Cube’s files of cubes and views.',
      suggestion: 'Write out what it stands for, or put it in quotes if it is meant as text.',
      location,
    };
  const language = /\.json$/i.test(location.file) ? 'JSON' : 'YAML';
  return {
    severity: 'error',
    message: `This is not valid ${language}: ${reason}.`,
    suggestion: hintFor(line.slice(-1000)),
    location,
  };
}

function hintFor(line: string): string {
  if (/\b(formula|condition|filter|sql):\s+[^\s"'|>]/.test(line))
    return 'Put the expression in quotes, as in formula: "[Revenue] / [Orders]".';
  if (/^ *\t/.test(line)) return 'Indent with spaces, not tabs.';
  return 'Check the indentation, brackets, commas and quotes here and just above; quote text that holds ": ".';
}

export function locator(text: string, file: string): (offset: number) => SourceLocation {
  const starts = [0];
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) starts.push(at + 1);
  return (offset) => {
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((starts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return { file, line: low + 1, column: offset - (starts[low] ?? 0) + 1 };
  };
}
