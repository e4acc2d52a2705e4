import type * as QuickJs from 'quickjs-emscripten';
import type { Diagnostic } from '../../../model/diagnostic';
import type { DocumentNode } from '../../../model/shapes/document-node';
import { locator } from '../../documents/parse-documents';
import { SourceDocument } from '../../documents/source-document';
import { diagnosticOf } from '../../files/input-error';
import type { ParsedPathFile, ProjectFiles } from '../../parse-path';
import { runConfined, tooLarge } from '../../sandbox/run-confined';
import { findImport } from './find-import';
import { scriptRuntime, type Declared, type RuntimeResult } from './script-runtime';
import { tenantWarning } from './tenant-warning';
import type { Script } from './transpile-script';

const MAY_DECLARE = /(?<![\w.$])(?:cube|view)\s*\(/;
const SURELY_DECLARES = /^\s*(?:cube|view)\s*\(\s*['"`“„‘]\w+['"`”“’]\s*,/m;

/** Runs the scripts that declare cubes or views. Each gives the document that YAML would have. */
export async function runScripts(
  project: ProjectFiles,
  cubeNames: readonly string[],
): Promise<ParsedPathFile[]> {
  const texts = new Map<string, string>();
  const faulty: ParsedPathFile[] = [];
  const paths = project.code.filter((path) => /\.js$/i.test(path));
  for (const file of paths) {
    const text = await project.read(file).catch((error: unknown) => {
      if (project.budget.isExceeded) throw error;
      // In a folder it may be no model at all, and is listed as not read.
      if (file === project.path) faulty.push({ file, diagnostics: [diagnosticOf(error)] });
      return '';
    });
    if (MAY_DECLARE.test(text)) texts.set(file, text);
  }
  if (texts.size === 0) return faulty;

  const { transpileScript, SCRIPT_ARGUMENTS } = await import('./transpile-script.js');
  const scripts = new Map<string, Script>();
  for (const [file, text] of texts) {
    try {
      const script = transpileScript(text, file);
      if (script.declaresCubes) scripts.set(file, script);
    } catch (error) {
      if (SURELY_DECLARES.test(text)) faulty.push({ file, diagnostics: [diagnosticOf(error)] });
    }
  }
  if (scripts.size === 0) return faulty;

  const available = new Set([...project.code, ...project.parsed.map(({ file }) => file)]);
  const importedBy = (file: string, name: string): string | undefined =>
    name.startsWith('.')
      ? findImport(file, [name, `${name}.js`, `${name}.json`, `${name}/index.js`], available)
      : undefined;
  // A helper that declares cubes is run by Cube too, and so is a script that only calls it.
  const entries = [...scripts.keys()];
  for (const file of paths.filter((path) => !scripts.has(path))) {
    const text = await project.read(file).catch(() => '');
    const names = [...text.matchAll(/(?:from|require\s*\()\s*['"`](\.[^'"`\n]*)/g)];
    if (!names.some(([, name = '']) => scripts.has(importedBy(file, name) ?? ''))) continue;
    texts.set(file, text);
    scripts.set(file, transpileScript(text, file));
    entries.push(file);
  }

  const imports: Record<string, Record<string, string | undefined>> = {};
  for (const [file, script] of scripts) {
    imports[file] = Object.fromEntries(
      script.imports.map((name) => [name, importedBy(file, name)]),
    );
    for (const found of Object.values(imports[file])) {
      if (found === undefined || scripts.has(found)) continue;
      const text = await project.read(found);
      texts.set(found, text);
      scripts.set(
        found,
        transpileScript(/\.json$/.test(found) ? `module.exports = ${text}` : text, found),
      );
    }
  }

  const sources = Object.fromEntries(
    [...scripts].map(([file, { code }]) => [
      file,
      `(function (${SCRIPT_ARGUMENTS}) { { ${code}\n} })`,
    ]),
  );
  const main = `(${scriptRuntime.toString()})(${JSON.stringify({ imports, entries, cubeNames })}, compile)`;
  const { declared, failures } = await runConfined(
    { library: 'quickjs-emscripten', run, input: { sources, main }, path: project.path },
    project.scriptLimits,
  );
  return [
    ...faulty,
    ...[...scripts.keys()].map((file): ParsedPathFile => {
      const text = texts.get(file) ?? '';
      const errors = failures.filter((failure) => failure.file === file);
      if (errors.length > 0)
        return { file, diagnostics: errors.map((error) => failureOf(error, project, scripts)) };
      const own = declared.filter((found) => found.file === file);
      project.budget.spend(JSON.stringify(own).length, 'With its scripts run, the model', () => ({
        file,
      }));
      const documents = own.map(
        ({ list, value }) =>
          new SourceDocument(file, nodeOf({ entries: [[list, [value]]] }, 0), locator(text, file)),
      );
      return { file, documents, diagnostics: tenantWarning(file, text) };
    }),
  ];
}

/** Runs confined. All that the sandbox gets from outside is `compile`, which gives a script's function. */
async function run(
  { getQuickJS }: typeof QuickJs,
  { sources, main }: { sources: Record<string, string>; main: string },
  announce: (file: string) => void,
): Promise<RuntimeResult> {
  const runtime = (await getQuickJS()).newRuntime({ maxStackSizeBytes: 256 * 1024 });
  const sandbox = runtime.newContext();
  const compile = sandbox.newFunction('compile', (name) => {
    const file = sandbox.getString(name);
    announce(file);
    return sandbox.evalCode(sources[file] ?? '', file, { type: 'global' });
  });
  const start = sandbox.evalCode(`(compile) => ${main}.then(JSON.stringify)`, 'runtime').unwrap();
  const promise = sandbox.callFunction(start, sandbox.undefined, compile).unwrap();
  runtime.executePendingJobs();
  const state = sandbox.getPromiseState(promise);
  if (state.type === 'fulfilled')
    return JSON.parse(sandbox.getString(state.value)) as RuntimeResult;
  if (state.type === 'rejected') throw new Error('The sandbox is out of memory.');
  const waiting = Object.keys(sources).filter((file) => sources[file]?.includes('asyncModule('));
  const message = 'it waits for something that never happens';
  return { declared: [], failures: waiting.map((file) => ({ file, message, stack: '' })) };
}

function failureOf(
  { file, message, stack }: RuntimeResult['failures'][number],
  { scriptLimits }: ProjectFiles,
  scripts: ReadonlyMap<string, Script>,
): Diagnostic {
  if (/^(out of memory|string too long|null)$/.test(message))
    return tooLarge(file, scriptLimits).diagnostic;
  const frames = [...stack.matchAll(/^\s*at (?:.*? \()?(.+?):(\d+)(?::\d+)?\)?$/gm)];
  const [, where = file, line] = frames.find(([, name = '']) => scripts.has(name)) ?? [];
  return {
    severity: 'error',
    message: `The script fails: ${message.replace(/\.$/, '')}.`,
    suggestion: message.includes('not among the files')
      ? 'Name the folder that holds both.'
      : 'Correct it, write its cubes out, or move it out of the folder.',
    location: { file: where, line: line === undefined ? undefined : Number(line) },
  };
}

function nodeOf(value: Declared, parentOffset: number): DocumentNode {
  if (typeof value !== 'object' || value === null)
    return { kind: 'scalar', offset: parentOffset, text: String(value), value };
  if (!('entries' in value) || Array.isArray(value)) {
    const items = (value as readonly Declared[]).map((item) => nodeOf(item, parentOffset));
    return { kind: 'list', offset: parentOffset, items };
  }
  const { at: offset = parentOffset, entries } = value as Exclude<
    typeof value,
    readonly Declared[]
  >;
  const children = entries.map(([key, inner]) => {
    const node = nodeOf(inner, offset);
    return [key, { offset: node.offset, node }] as const;
  });
  return { kind: 'map', offset, entries: new Map(children) };
}
