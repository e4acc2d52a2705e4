import { sqlTokens, withPlainSpaces, type SqlToken } from './sql-tokens';
import type { SqlDialect } from './syntax';

/** SQL text in which some names have been replaced by whatever they stand for. */
export type SqlSnippet<Ref> = readonly (string | Ref)[];

/** Joins text and snippets, as in sql`SUM(${argument})`. */
export function joinSql<Ref>(
  texts: TemplateStringsArray,
  ...parts: (SqlSnippet<Ref> | string)[]
): SqlSnippet<Ref> {
  return texts
    .flatMap((text, index) => [text, ...partsOf(parts[index] ?? '')])
    .filter((piece) => piece !== '');
}

function partsOf<Ref>(part: SqlSnippet<Ref> | string): SqlSnippet<Ref> {
  return typeof part === 'string' ? [part] : part;
}

export function refsOf<Ref>(snippet: SqlSnippet<Ref>): Ref[] {
  return snippet.filter((piece): piece is Ref => typeof piece !== 'string');
}

export function allOf<Ref>(conditions: readonly SqlSnippet<Ref>[]): SqlSnippet<Ref> {
  return conditions.flatMap(
    (condition, index) => joinSql`${index === 0 ? '' : ' AND '}(${condition})`,
  );
}

/** Replaces each match of a tool's own way of writing references. `pattern` must be global. */
export function splitTemplate<Ref>(
  text: string,
  pattern: RegExp,
  replace: (match: RegExpExecArray) => SqlSnippet<Ref>,
): SqlSnippet<Ref> {
  const pieces: (string | Ref)[] = [];
  let end = 0;
  for (const match of text.matchAll(pattern)) {
    pieces.push(text.slice(end, match.index), ...replace(match));
    end = match.index + match[0].length;
  }
  return [...pieces, text.slice(end)];
}

/** Offsets in a snippet's text; `end` is exclusive. */
export interface TextSpan {
  readonly start: number;
  readonly end: number;
}

/** A snippet as one text without comments, in which each reference is the one character NUL. */
export class SqlText<Ref> {
  readonly text: string;
  readonly tokens: SqlToken[];
  readonly refs = new Map<number, Ref>();

  constructor(
    snippet: SqlSnippet<Ref>,
    readonly dialect: SqlDialect,
  ) {
    let text = '';
    for (const piece of snippet) {
      if (typeof piece !== 'string') this.refs.set(text.length, piece);
      text += typeof piece === 'string' ? piece : '\0';
    }
    this.tokens = sqlTokens(withPlainSpaces(text, dialect), dialect);
    // Blanks keep every offset.
    this.text = this.tokens
      .map(({ kind, text }) => (kind === 'comment' ? ' '.repeat(text.length) : text))
      .join('');
  }

  slice({ start, end }: TextSpan): SqlSnippet<Ref> {
    const pieces = splitTemplate(this.text.slice(start, end), /\0/g, ({ index }) => [
      this.refs.get(start + index) ?? '',
    ]);
    return pieces.filter((piece) => piece !== '');
  }

  /** The whole, trimmed, with some spans replaced. They must not overlap. */
  replace(edits: readonly (TextSpan & { readonly by: SqlSnippet<Ref> })[]): SqlSnippet<Ref> {
    let start = this.text.length - this.text.trimStart().length;
    const pieces = edits
      .toSorted((a, b) => a.start - b.start)
      .flatMap((edit) => {
        const before = this.slice({ start, end: edit.start });
        start = edit.end;
        return [...before, ...edit.by];
      });
    return [...pieces, ...this.slice({ start, end: this.text.trimEnd().length })];
  }
}
