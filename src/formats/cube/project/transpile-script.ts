import { parse, type AnyNode, type CallExpression, type Pattern, type Program } from 'acorn';
import { InputError } from '../../files/input-error';
import { strayFence } from '../../files/without-fence';

export interface Script {
  /** The body of a function that takes the names in `SCRIPT_ARGUMENTS`. It keeps every line in place. */
  readonly code: string;
  /** The names that it imports or requires. */
  readonly imports: readonly string[];
  readonly declaresCubes: boolean;
}

export const SCRIPT_ARGUMENTS = '{ module, exports, require, cube, view, asyncModule, $cube }';

/** The properties whose values may name cubes and members that are no variables of the script. */
const DEFERRED = new Set(
  `sql sqltable extends drillmembers drillmemberreferences timedimension reduceby groupby addgroupby
  exclude keeponly include switch key columns timedimensionreference segments dimensions measures
  rollups segmentreferences dimensionreferences measurereferences rollupreferences dimension member
  includes excludes levels joinpath values if unless url value viewgroup viewgroups`.split(/\s+/),
);
const MEMBER_LISTS = ['measures', 'dimensions', 'segments', 'joins', 'preaggregations'];

/**
 * Makes a file of Cube's JavaScript plain script. As in Cube, `import` and `export` become calls, and
 * a property such as `sql` is evaluated later, once the names of all cubes and members are known.
 */
export function transpileScript(text: string, file: string): Script {
  const program = parseScript(text, file);
  const edits: Edit[] = [];
  const imports: string[] = [];
  const declared = new Set<string>();
  const calls: CallExpression[] = [];

  walk(program, (node) => {
    if (node.type === 'VariableDeclarator') for (const name of namesIn(node.id)) declared.add(name);
    if (node.type === 'FunctionDeclaration' && node.id) declared.add(node.id.name);
    if (node.type === 'ImportDeclaration')
      for (const { local } of node.specifiers) declared.add(local.name);
    if (node.type === 'ExpressionStatement' && node.directive === 'use strict')
      edits.push({ start: node.start, end: node.end, text: '' });
    const source = 'source' in node ? node.source : requiredBy(node);
    if (source?.type === 'Literal') imports.push(String(source.value));
    if (['cube', 'view'].includes(calleeOf(node) ?? '')) calls.push(node as CallExpression);
  });
  for (const statement of program.body) edits.push(...moduleEdits(statement, text));

  const own = calls.filter((call) => !declared.has(calleeOf(call) ?? ''));
  const isOutermost = (call: CallExpression): boolean =>
    !own.some((other) => other.start < call.start && call.end <= other.end);
  for (const call of own.filter(isOutermost)) deferReferences(call, [], false, edits);
  return {
    code: applied(text.replace(/^#!/, '//'), edits),
    imports,
    declaresCubes: own.length > 0,
  };
}

interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

function parseScript(text: string, file: string): Program {
  try {
    return parse(text, {
      ecmaVersion: 'latest',
      allowImportExportEverywhere: true,
      allowReturnOutsideFunction: true,
      allowAwaitOutsideFunction: false,
    });
  } catch (error) {
    const { message, loc } = error as SyntaxError & { loc?: { line: number; column: number } };
    const cause = message
      .replace(/ \(\d+:\d+\)$/, '')
      .replace(/\p{Cc}/gu, (control) => JSON.stringify(control).slice(1, -1));
    throw (
      strayFence(text, file) ??
      new InputError(
        { file, line: loc?.line, column: loc && loc.column + 1 },
        `This is not valid JavaScript: ${cause}.`,
        /character '[‘’“”„]'/.test(cause) ? 'Use straight quotes.' : undefined,
      )
    );
  }
}

function deferReferences(node: AnyNode, path: string[], isNamed: boolean, edits: Edit[]): void {
  const wrap = ({ start, end }: AnyNode, before: string, after: string): void => {
    edits.push({ start, end: start, text: before }, { start: end, end, text: after });
  };
  if (node.type === 'CallExpression' && ['cube', 'view'].includes(calleeOf(node) ?? '')) {
    // Cube knows a cube's own members only where its name is written out.
    const [name, body] = node.arguments;
    const isWritten =
      body === undefined ||
      name?.type === 'Literal' ||
      (name?.type === 'TemplateLiteral' && name.expressions.length === 0);
    for (const child of node.arguments) deferReferences(child, [], isWritten, edits);
    return;
  }
  if (node.type === 'ObjectExpression') wrap(node, `$cube.at(${node.start}, `, ')');
  if (node.type !== 'Property') {
    for (const child of childrenOf(node)) deferReferences(child, path, isNamed, edits);
    return;
  }
  const written =
    node.key.type === 'Literal' ? node.key.value : (node.key as { name?: string }).name;
  const key = node.computed ? '' : String(written).toLowerCase().replaceAll('_', '');
  const namesMembers =
    (path.length === 0 && MEMBER_LISTS.includes(key)) ||
    (path.length === 1 && MEMBER_LISTS.includes(path[0] ?? ''));
  if (
    !DEFERRED.has(key) ||
    namesMembers ||
    path.includes('meta') ||
    node.method ||
    node.kind !== 'init'
  )
    deferReferences(node.value, [...path, key], isNamed, edits);
  else
    wrap(
      node.value,
      `${node.shorthand ? `${String(written)}: ` : ''}$cube.later(${String(isNamed)}, ($names) => { with ($names) return (`,
      '); })',
    );
}

/** Cube's default export is the whole module, and so is a default import. */
function moduleEdits(node: AnyNode, text: string): Edit[] {
  const { start, end } = node;
  const required = 'source' in node && node.source ? `require(${written(node.source)})` : undefined;
  function written(part: AnyNode): string {
    return text.slice(part.start, part.end);
  }
  const keyOf = (name: AnyNode): string =>
    name.type === 'Identifier' ? JSON.stringify(name.name) : written(name);
  switch (node.type) {
    case 'ImportDeclaration': {
      const bindings = node.specifiers.map((specifier) => {
        const part = specifier.type === 'ImportSpecifier' ? `[${keyOf(specifier.imported)}]` : '';
        return `const ${specifier.local.name} = ${required ?? ''}${part};`;
      });
      return [{ start, end, text: `${required ?? ''}; ${bindings.join(' ')}` }];
    }
    case 'ExportAllDeclaration':
      return [{ start, end, text: `Object.assign(module.exports, ${required ?? ''});` }];
    case 'ExportDefaultDeclaration':
      return [
        {
          start,
          end: start + (/^export\s+default/.exec(written(node))?.[0].length ?? 0),
          text: 'module.exports =',
        },
        { start: end, end, text: ';' },
      ];
    case 'ExportNamedDeclaration': {
      const { declaration, specifiers } = node;
      if (!declaration) {
        const copies = specifiers.map(({ local, exported }) => {
          const value = required ? `${required}[${keyOf(local)}]` : written(local);
          return `module.exports[${keyOf(exported)}] = ${value};`;
        });
        return [{ start, end, text: copies.join(' ') }];
      }
      const names =
        declaration.type === 'VariableDeclaration'
          ? declaration.declarations.flatMap(({ id }) => namesIn(id))
          : [declaration.id.name];
      return [
        { start, end: declaration.start, text: '' },
        { start: end, end, text: `; Object.assign(module.exports, { ${names.join(', ')} });` },
      ];
    }
    default:
      return [];
  }
}

/** Of edits at one place, one that closes an inner part was added last and goes first. */
function applied(text: string, edits: readonly Edit[]): string {
  const isClosing = (edit: Edit): boolean => /^[);]/.test(edit.text);
  const ordered = edits
    .map((edit, index) => ({ ...edit, order: isClosing(edit) ? -index - 1 : index }))
    .sort((a, b) => a.start - b.start || a.order - b.order);
  let [result, at] = ['', 0];
  for (const edit of ordered) {
    const lineEnds = text.slice(edit.start, edit.end).replace(/[^\n]/g, '');
    result += text.slice(at, edit.start) + edit.text + lineEnds;
    at = edit.end;
  }
  return result + text.slice(at);
}

function calleeOf(node: AnyNode): string | undefined {
  return node.type === 'CallExpression' && node.callee.type === 'Identifier'
    ? node.callee.name
    : undefined;
}

function requiredBy(node: AnyNode): AnyNode | undefined {
  return calleeOf(node) === 'require' ? (node as CallExpression).arguments[0] : undefined;
}

function namesIn(pattern: Pattern): string[] {
  if (pattern.type === 'Identifier') return [pattern.name];
  if (pattern.type === 'AssignmentPattern') return namesIn(pattern.left);
  return childrenOf(pattern).flatMap((part) =>
    namesIn((part.type === 'Property' ? part.value : part) as Pattern),
  );
}

function walk(node: AnyNode, visit: (node: AnyNode) => void): void {
  visit(node);
  for (const child of childrenOf(node)) walk(child, visit);
}

function childrenOf(node: AnyNode): AnyNode[] {
  return (Object.values(node) as unknown[])
    .flat()
    .filter(
      (value) => typeof value === 'object' && value !== null && 'start' in value,
    ) as AnyNode[];
}
