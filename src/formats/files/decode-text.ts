import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { detectCodePage } from './detect-code-page';
import { InputError } from './input-error';
import { withoutFence } from './without-fence';

/**
 * The text of a file, without a byte-order mark or a Markdown fence, and with `\n` line ends. A mark,
 * the zero bytes of UTF-16 or valid UTF-8 settle the encoding; `encoding` decides where they do not.
 */
export function decodeText(bytes: Buffer, file: string, encoding?: string): string {
  if (encoding !== undefined && !iconv.encodingExists(encoding)) {
    throw new InputError(
      { file },
      `There is no encoding "${String(encoding)}".`,
      'Name one such as windows-1251, windows-1252 or utf-8.',
    );
  }
  const chosen = wideEncoding(bytes) ?? narrowEncoding(bytes, file, encoding);
  const text = iconv.decode(bytes, chosen);
  if (text.includes('\0')) throw notText(text, file);
  return withoutFence(
    text
      .replace(/^\uFEFF+/, '')
      .replace(/\r+\n?/g, (ends) => (ends.endsWith('\n') ? '\n' : '\n'.repeat(ends.length))),
  );
}

/** A text may have a stray NUL, from a fixed-width export. Any other file has more that is no text. */
function notText(text: string, file: string): InputError {
  const odd = text.match(/(?![\t\n\r])[\p{Cc}\uFFFD]/gu) ?? [];
  if (odd.some((character) => character !== '\0') || odd.length * 10 > text.length)
    return new InputError({ file }, 'It is not a text file.', 'Save its text alone, as UTF-8.');
  const line = text.slice(0, text.indexOf('\0')).split('\n').length;
  return new InputError({ file, line }, 'This line holds a NUL character.', 'Remove it.');
}

const MARKS = [
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
] as const;

function wideEncoding(bytes: Buffer): string | undefined {
  const start = bytes.subarray(0, 4).toString('hex');
  const marked = MARKS.find(([mark]) => start.startsWith(mark));
  if (marked) return marked[1];
  // Spaces, separators and line ends have a zero high byte, whatever the language.
  const sample = bytes.subarray(0, 4096);
  const zeros = (parity: number): number =>
    sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.max(even, odd) * 50 <= sample.length) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

function narrowEncoding(bytes: Buffer, file: string, chosen: string | undefined): string {
  if (isUtf8(bytes) || bytes.includes(0)) return 'utf-8';
  if (chosen !== undefined && !/^utf-?8$/i.test(chosen)) return chosen;
  const lossy = bytes.toString('utf8');
  const damaged = lossy.match(/\uFFFD/g)?.length ?? 0;
  const sound = lossy.match(/[^\p{ASCII}\uFFFD]/gu)?.length ?? 0;
  const line = lossy.slice(0, lossy.indexOf('\uFFFD')).split('\n').length;
  if (chosen !== undefined || sound >= damaged) {
    throw new InputError(
      { file, line },
      'This line is not valid UTF-8.',
      'Retype its letters and save the file as UTF-8, or name its encoding with --encoding.',
    );
  }
  const detected = detectCodePage(bytes);
  if (detected !== undefined) return detected;
  throw new InputError(
    { file, line },
    'It is not UTF-8, and its text does not show whether it is Windows-1251 or Windows-1252.',
    'Add --encoding windows-1251 (Cyrillic) or --encoding windows-1252 (Western), or save it as UTF-8.',
  );
}
