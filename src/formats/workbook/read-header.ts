import { definitionKeyOf } from '../../model/definition-cells';
import type { Diagnostic } from '../../model/diagnostic';
import { lookalikeKey } from '../../model/name-index';
import { isSecretKey } from '../../model/shapes/secret-key';
import { countHeadings, HEADER_SEARCH_ROWS, headingOf, type Heading } from './headings';
import { columnLetters, placeIn, tidy, type Sheet, type SheetRow } from './sheet';

/** A column of a sheet: a property of v1, one of a model file, a free attribute, or none if it is ignored. */
export interface Column {
  readonly index: number;
  readonly title: string;
  readonly heading?: Heading;
  /** The key after `definition.`. */
  readonly definition?: string;
  readonly attribute?: string;
}

export interface HeaderContext {
  /** The attribute keys that the version already has, which keep their meaning. */
  readonly attributeKeys: ReadonlySet<string>;
  readonly ignored: ReadonlySet<string>;
  /** Of new attributes that look the same, the first in the workbook gives the spelling. */
  readonly spellings: Map<string, string>;
}

/** The row near the top that names the most columns. */
export function findHeader({ rows }: Sheet): SheetRow | undefined {
  const scores = rows.slice(0, HEADER_SEARCH_ROWS).map(countHeadings);
  const best = Math.max(0, ...scores);
  return best === 0 ? undefined : rows[scores.indexOf(best)];
}

export function readHeader(
  sheet: Sheet,
  header: SheetRow,
  context: HeaderContext,
  diagnostics: Diagnostic[],
): Column[] {
  const titles = [...header.cells]
    .sort(([a], [b]) => a - b)
    .map(([index, { text }]) => ({ index, title: text }));
  const keys = new Set(titles.map(({ title }) => title));
  const stored = byLook([...context.attributeKeys]);
  const columns = titles.map(({ index, title }): Column => ({
    index,
    title: tidy(title),
    ...meaningOf(title, keys, stored, context),
  }));
  const fail = (message: string, suggestion: string): void =>
    void diagnostics.push({
      severity: 'error',
      message,
      suggestion,
      location: placeIn(sheet, header),
    });

  const { spellings } = context;
  for (const [look, key] of byLook(columns.flatMap(({ attribute }) => attribute ?? [])))
    if (!spellings.has(look)) spellings.set(look, key);
  const seen = new Map<string, Column>();
  return columns.map((column) => {
    const { index, title, heading, definition, attribute } = column;
    const isExact = title.startsWith(PREFIX) || context.attributeKeys.has(attribute ?? '');
    const key =
      attribute === undefined || isExact ? attribute : spellings.get(lookalikeKey(attribute));
    const identity =
      heading?.key ??
      (definition && `.${definition}`) ??
      (key === undefined ? String(index) : PREFIX + key);
    const fault = header.cells.get(index)?.fault;
    const earlier = seen.get(identity);
    seen.set(identity, column);
    if (fault !== undefined) {
      fail(`The heading of column ${columnLetters(index)} ${fault}.`, 'Type the heading.');
    } else if (earlier) {
      fail(
        `Columns ${columnLetters(earlier.index)} ("${earlier.title}") and ${columnLetters(index)} ("${title}") are duplicates: they mean the same.`,
        'Remove or rename one of the two.',
      );
    } else if (attribute !== undefined && isSecretKey(attribute)) {
      fail(
        `The column "${title}" names a secret, and secrets are never stored.`,
        'Remove it, or rename it if it is no secret.',
      );
    } else return { ...column, attribute: key };
    return { index, title };
  });
}

const PREFIX = 'attributes.';

function meaningOf(
  text: string,
  titles: ReadonlySet<string>,
  stored: ReadonlyMap<string, string>,
  { attributeKeys, ignored }: HeaderContext,
): Pick<Column, 'heading' | 'definition' | 'attribute'> {
  const title = attributeKeys.has(text) || text.startsWith(PREFIX) ? text : tidy(text);
  if (ignored.has(title)) return {};
  if (title.startsWith(PREFIX)) return { attribute: title.slice(PREFIX.length) };
  const definition = definitionKeyOf(title.toLowerCase());
  if (definition !== undefined) return { definition };
  const heading = headingOf(title);
  if (heading === undefined)
    return {
      attribute: attributeKeys.has(title) ? title : (stored.get(lookalikeKey(title)) ?? title),
    };
  // Our exports head every property by its v1 key, and an attribute by a name that may resemble a title.
  const isTaken = attributeKeys.has(title) || titles.has(heading.key);
  const isAttribute = titles.has('row_number') && title !== heading.key && isTaken;
  return isAttribute ? { attribute: title } : { heading };
}

/** Of keys that differ only in letter case and in their kind of spaces, the first. */
function byLook(keys: readonly string[]): Map<string, string> {
  return new Map(keys.toReversed().map((key) => [lookalikeKey(key), key]));
}
