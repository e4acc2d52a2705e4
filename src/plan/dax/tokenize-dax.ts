import { tick } from '../../formula/time-limit';
import { fault, type Position } from './syntax';

export interface DaxToken {
  readonly kind: 'number' | 'text' | 'word' | 'table' | 'bracketed' | 'symbol' | 'end';
  /** Without its quotes or brackets. */
  readonly value: string;
  readonly at: Position;
}

const RULES: readonly (readonly [DaxToken['kind'] | 'space', RegExp])[] = [
  ['space', /\s+|(?:--|\/\/).*|\/\*[^]*?\*\//y],
  ['number', /(?:\d+(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?/iy],
  ['word', /[\p{L}_][\p{L}\p{N}_.]*/uy],
  ['text', /"[^"]*(?:""[^"]*)*"/y],
  ['table', /'[^']*(?:''[^']*)*'/y],
  ['bracketed', /\[[^\]]*(?:\]\][^\]]*)*\]/y],
  ['symbol', /&&|\|\||<=|>=|<>|==|\/(?!\*)|[-+*^&=<>(){},]/y],
];

/** The last token is always of the kind `end`. */
export function tokenizeDax(source: string): DaxToken[] {
  const tokens: DaxToken[] = [];
  let [line, lineStart] = [1, 0];
  for (let offset = 0; offset < source.length;) {
    tick();
    const at = { line, column: offset - lineStart + 1 };
    const [kind, written] = readToken(source, offset) ?? unreadable(source, offset, at);
    if (kind === 'text' || kind === 'table' || kind === 'bracketed') {
      const close = written.slice(-1);
      tokens.push({ kind, value: written.slice(1, -1).replaceAll(close + close, close), at });
    } else if (kind !== 'space') tokens.push({ kind, value: written, at });
    if (written.includes('\n'))
      for (const { index } of written.matchAll(/\n/g))
        [line, lineStart] = [line + 1, offset + index + 1];
    offset += written.length;
  }
  return [
    ...tokens,
    { kind: 'end', value: '', at: { line, column: source.length - lineStart + 1 } },
  ];
}

function readToken(
  source: string,
  offset: number,
): [DaxToken['kind'] | 'space', string] | undefined {
  for (const [kind, pattern] of RULES) {
    pattern.lastIndex = offset;
    const written = pattern.exec(source)?.[0];
    if (written !== undefined) return [kind, written];
  }
  return undefined;
}

function unreadable(source: string, offset: number, at: Position): never {
  const character = String.fromCodePoint(source.codePointAt(offset) ?? 0);
  if (`"'[/`.includes(character))
    return fault({ at }, 'This text, name or comment is never closed.');
  const advice = /[“”‘’«»]/.test(character)
    ? 'Use straight quotes.'
    : character === ';'
      ? 'Separate arguments with commas.'
      : character === '`'
        ? 'Keep only what is between the fences.'
        : undefined;
  return fault({ at }, `Unexpected character ${JSON.stringify(character)}.`, advice);
}
