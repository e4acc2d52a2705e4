import { basename } from 'node:path';
import type { Diagnostic, SourceLocation } from '../../../model/diagnostic';
import type { Attributes } from '../../../model/shapes/collections';
import { parseDocuments } from '../../documents/parse-documents';
import type { ParsedPathFile, ProjectFiles } from '../../parse-path';
import {
  hasJinja,
  importsOf,
  renderTemplates,
  type Rendering,
  type Template,
} from '../../sandbox/render-templates';
import { findImport } from './find-import';
import { tenantWarning } from './tenant-warning';

const DECLARES_CUBES = /^[ \t]*(?:\{%.*?%\}[ \t]*)*(?:cubes|views)[ \t]*:/m;
const TAG = /\{\{[^]*?(?:\}\}|$)|\{%[^]*?(?:%\}|$)|\{#[^]*?(?:#\}|$)/g;
const DBT_CALL = /^\{\{-?\s*(?:ref|source|var|env_var|config)\s*\([^|]*\)\s*-?\}\}$/;

/** Cube's YAML files that hold Jinja, rendered and parsed. A file that is only imported has no documents. */
export async function renderModels(project: ProjectFiles): Promise<ParsedPathFile[]> {
  const parsed = new Map(project.parsed.map((file) => [file.file, file]));
  const paths = [...parsed.keys(), ...project.code].filter((file) =>
    /\.(ya?ml|jinja)$/i.test(file),
  );
  const texts = new Map<string, string>();
  for (const file of paths) texts.set(file, await project.read(file).catch(() => ''));

  const importedAs = new Map<string, Set<string>>();
  for (const [file, text] of texts) {
    for (const name of importsOf(text)) {
      const found = findImport(file, [name], new Set(paths));
      if (found !== undefined) importedAs.set(found, new Set(importedAs.get(found)).add(name));
    }
  }
  const isEntry = ([file, text]: [string, string]): boolean =>
    (DECLARES_CUBES.test(text) || (importsOf(text).length > 0 && !importedAs.has(file))) &&
    (file.endsWith('.jinja') || needsRendering(text, parsed.get(file)));
  const entries = [...texts].filter(isEntry).map(([file]) => file);
  if (entries.length === 0) return [];

  const templates = [...new Set([...entries, ...importedAs.keys()])].map((file): Template => ({
    file,
    text: texts.get(file) ?? '',
    importedAs: [...(importedAs.get(file) ?? [])],
  }));
  const variables = { COMPILE_CONTEXT: compileContext(templates) };
  const renderings = await renderTemplates(
    { templates, entries, variables, printsJson: true },
    project.scriptLimits,
  );
  const python = await pythonNames(project);
  return templates.map((template, index) => {
    const rendering = pythonUse(template, python) ?? renderings[index];
    const result = rendering
      ? parseRendering(template, rendering, project, parsed.get(template.file))
      : { documents: [], diagnostics: [] };
    const warnings = tenantWarning(template.file, template.text);
    return { ...result, file: template.file, diagnostics: [...result.diagnostics, ...warnings] };
  });
}

/** Olytix puts dbt's calls in quoted text, and those are expanded where that text is read. */
function needsRendering(text: string, parsed: ParsedPathFile | undefined): boolean {
  if (!hasJinja(text)) return false;
  return !isSound(parsed) || !hasOnlyDbtCalls(text);
}

function hasOnlyDbtCalls(text: string): boolean {
  return (text.match(TAG) ?? []).every((tag) => DBT_CALL.test(tag));
}

function isSound(parsed: ParsedPathFile | undefined): boolean {
  return (
    parsed?.documents !== undefined &&
    parsed.diagnostics.every(({ severity }) => severity !== 'error')
  );
}

function parseRendering(
  { file, text }: Template,
  rendering: Rendering,
  project: ProjectFiles,
  unrendered: ParsedPathFile | undefined,
): Omit<ParsedPathFile, 'file'> {
  // That Cube has no `ref` is not what is wrong with a file of Olytix's.
  const lacksDbt = 'problem' in rendering && rendering.problem.includes('unknown function');
  if (lacksDbt && unrendered && hasOnlyDbtCalls(text)) return unrendered;
  const result =
    'problem' in rendering
      ? { diagnostics: [cannotRender(rendering.problem, rendering.location, text)] }
      : parseText(file, rendering, project);
  // Where every tag is inside a value, only the members that hold one are lost.
  const [fault] = 'documents' in result && result.documents ? [] : result.diagnostics;
  if (fault === undefined || !isSound(unrendered) || /^\s*#.*\{%/m.test(text)) return result;
  const suggestion = 'The file is read as plain YAML, and what holds a template has no SQL.';
  return { ...unrendered, diagnostics: [{ ...fault, severity: 'warning', suggestion }] };
}

function parseText(
  file: string,
  { text, lines }: Extract<Rendering, { text: string }>,
  { budget }: ProjectFiles,
): Omit<ParsedPathFile, 'file'> {
  budget.spend(text.length, 'With its templates rendered, the model', () => ({ file }));
  const parsed = parseDocuments(text, file, budget, ({ line = 1 }) => ({
    file,
    line: lines?.[line - 1],
  }));
  if (parsed.documents !== undefined) return parsed;
  return {
    diagnostics: parsed.diagnostics.map((fault) =>
      fault.message.startsWith('This is not valid')
        ? {
            ...fault,
            message: fault.message.replace(/^This is/, 'Once its Jinja is rendered, this is'),
            suggestion:
              'As in Cube, {{ value }} prints text in quotes: add "| safe" inside other text.',
          }
        : fault,
    ),
  };
}

function cannotRender(problem: string, location: SourceLocation, text: string): Diagnostic {
  const line = text.split('\n')[(location.line ?? 0) - 1] ?? '';
  const isPasted = problem.includes('unexpected character') && /[‘’“”„\u00a0\u202f]/.test(line);
  return {
    severity: 'error',
    message: `Its Jinja cannot be rendered: ${problem}.`,
    suggestion: isPasted
      ? 'Retype the curly quotes or no-break spaces of this line as plain ones.'
      : problem.includes('not found')
        ? 'Name the folder that holds both files.'
        : 'Correct the template, or put the rendered YAML in its place.',
    location,
  };
}

/** No tenant is known. What a template tests is absent, and what it prints stands for itself. */
function compileContext(templates: readonly Template[]): Attributes {
  const context: Attributes = { securityContext: {}, security_context: {} };
  const tags = templates.flatMap(({ text }) => text.match(TAG) ?? []);
  const pathsIn = (tag: string): string[] => tag.match(/\bCOMPILE_CONTEXT(?:\.\w+)+/g) ?? [];
  const tested = new Set(
    tags.filter((tag) => /\b(if|elif|default|or)\b/.test(tag)).flatMap(pathsIn),
  );
  const printed = tags.flatMap(pathsIn).filter((path) => !tested.has(path));
  for (const path of printed.sort((a, b) => b.length - a.length)) {
    const steps = path.split('.').slice(1);
    steps.reduce<Attributes>((parent, step, depth) => {
      if (!Object.hasOwn(parent, step) && step !== '__proto__')
        parent[step] = depth === steps.length - 1 ? path : {};
      const child = Object.hasOwn(parent, step) ? parent[step] : undefined;
      return typeof child === 'object' ? (child as Attributes) : {};
    }, context);
  }
  return context;
}

/** The functions, filters and variables that `globals.py` gives to templates. */
async function pythonNames(project: ProjectFiles): Promise<string[]> {
  const file = project.code.find((path) => basename(path) === 'globals.py');
  const text = file === undefined ? '' : await project.read(file);
  const declared =
    /\.(?:add_)?(?:function|filter|variable)\s*(?:\(\s*["'](\w+)|\n\s*(?:async )?def (\w+))/g;
  return [...text.matchAll(declared)].map(([, name, defined = '']) => name ?? defined);
}

function pythonUse({ file, text }: Template, names: readonly string[]): Rendering | undefined {
  for (const { 0: tag, index } of text.matchAll(TAG)) {
    const words: string[] = tag.replace(/^\{#[^]*|"[^"]*"|'[^']*'|\.\w+/g, '').match(/\w+/g) ?? [];
    const name = names.find((known) => words.includes(known));
    if (name !== undefined)
      return {
        problem: `"${name}" comes from globals.py, and Python is not run`,
        location: { file, line: text.slice(0, index).split('\n').length },
      };
  }
  return undefined;
}
