import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';

const ROOT = join(__dirname, '../../..');

/** The sources whose text can reach the explorer, by their paths under `src`. */
const SHOWN = [
  /^(formula|sqltext|model|plan|sql|run|graphql|analysis)\//,
  /^formats\/(builder|cube|dbt|metricflow|odibi|osi|peers|semaphor|v1)\//,
  /^(server\/middleware\/|warehouse\/warehouse\.ts)/,
];

/** Those among them whose text goes elsewhere. */
const NOT_SHOWN = [
  // Faults that stop an import, and its warnings.
  /^model\/(schema|shapes)\/|^model\/rules\/(?!rollups|sql-)/,
  /^formats\/(cube\/project|v1\/client)\/|^formats\/v1\/(v1-source|convert\/(namer|read-row|labels))/,
  /sql-models\/artifacts|embedded-model/,
  // Names that the server gives to elements and columns, and words that it reads.
  /read-time-spines|measure-attributes|relative-range|format-rows/,
  // What only the CLI, GraphiQL or an export asks for.
  /^plan\/(dax|rollups)\/|route-to-rollups|print-plan|^run\/rollups\/|^model\/policies\/actor\./,
  /^analysis\/(draft|measures)\/|print-diff|describe-change|diff-report|reroutes/,
  /^formats\/osi\/(ansi-sql|element-sql|write-osi|osi-records)/,
  // The schema's descriptions, which GraphiQL shows.
  /^graphql\/(types|schema)\/|-listings?\.ts|lists\/filters|version-list-resolver/,
  // Code in other languages.
  /^sql\/dialects\/(?!windows)|common-macros|formula\/functions|sqltext\/syntax/,
];

/** Calls whose text is for the log, for the terminal or for the schema. */
const OTHER_CALLS = /(^|\.)(Error|RegExp|warn|warning|note|defineEnum|defineConnection)$/;
const IMPORT_CALLS = /(^|\.)(error|report|InputError)$/;

/**
 * Every sentence and phrase that the server may send to the explorer, with `{}` for what is filled in,
 * and where it is written. They are all the pieces of prose in those sources, so a new one needs no mark.
 */
export function serverMessages(): Map<string, string> {
  const found = new Map<string, string>();
  const files = readdirSync(join(ROOT, 'src'), { recursive: true, encoding: 'utf8' }).sort();
  for (const file of files) {
    const isIn = (patterns: RegExp[]) => patterns.some((pattern) => pattern.test(file));
    if (!file.endsWith('.ts') || !isIn(SHOWN) || isIn(NOT_SHOWN)) continue;
    const text = readFileSync(join(ROOT, 'src', file), 'utf8');
    const source = ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true);
    for (const template of templatesIn(source, file.startsWith('formats/')))
      for (const sentence of sentencesOf(template))
        if (isProse(sentence) && !found.has(sentence)) found.set(sentence, `src/${file}`);
  }
  const openApi = readFileSync(join(ROOT, 'schema/openapi.json'), 'utf8');
  const { paths, components } = JSON.parse(openApi);
  JSON.stringify({ paths, components }, (key, value) => {
    if (['summary', 'description', 'tags'].includes(key))
      for (const text of [value].flat().filter((each) => typeof each === 'string'))
        for (const sentence of sentencesOf(text).filter((each) => /[a-z]/.test(each)))
          found.set(sentence, 'schema/openapi.json');
    return value;
  });
  return found;
}

function templatesIn(node: ts.Node, isReader: boolean): string[] {
  if (ts.isDecorator(node)) return [];
  if (ts.isCallExpression(node) || ts.isNewExpression(node)) {
    const name = node.expression.getText();
    if (OTHER_CALLS.test(name) || (isReader && IMPORT_CALLS.test(name))) return [];
  }
  if (
    isReader &&
    ts.isPropertyAssignment(node) &&
    /^(message|suggestion)$/.test(node.name.getText())
  )
    return [];
  if (ts.isStringLiteralLike(node) || ts.isTemplateExpression(node))
    return [...spellingsOf(node), ...holesOf(node).flatMap((hole) => templatesIn(hole, isReader))];
  const templates: string[] = [];
  ts.forEachChild(node, (child) => void templates.push(...templatesIn(child, isReader)));
  return templates;
}

/** A choice within a template gives a spelling for each of its branches. */
function spellingsOf(node: ts.Node): string[] {
  if (ts.isStringLiteralLike(node)) return [node.text];
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].flatMap(spellingsOf);
  if (!ts.isTemplateExpression(node)) return ['{}'];
  return node.templateSpans.reduce(
    (starts, { expression, literal }) =>
      starts.flatMap((start) => spellingsOf(expression).map((fill) => start + fill + literal.text)),
    [node.head.text],
  );
}

/** The expressions that `spellingsOf` leaves as holes. They may hold text of their own. */
function holesOf(node: ts.Node): ts.Node[] {
  if (ts.isStringLiteralLike(node)) return [];
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].flatMap(holesOf);
  return ts.isTemplateExpression(node)
    ? node.templateSpans.flatMap(({ expression }) => holesOf(expression))
    : [node];
}

function sentencesOf(text: string): string[] {
  return text.split(/(?<=[.?])(?:\s+|(?=\{\}$))/).map((sentence) => sentence.trim());
}

/** Two words in a row, or a word in a whole sentence. SQL and lists of keys run over several lines. */
function isProse(text: string): boolean {
  const hasWords =
    /\b[A-Za-z][a-z]*,? [a-z]+\b/.test(text) || /(^| )[A-Z]?[a-z]+ .*[.?]$/.test(text);
  return hasWords && !text.includes('\n');
}
