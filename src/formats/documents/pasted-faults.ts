import type { Diagnostic } from '../../model/diagnostic';
import { FENCE } from '../files/without-fence';

/** What a word processor, a web page or a chat did to a text that was copied from it. */
export type PastedFault = Omit<Diagnostic, 'location'>;

const CURLY_QUOTES: PastedFault = {
  severity: 'error',
  message: 'This line has curly quotes in place of straight ones.',
  suggestion: 'Retype them as ", or put straight quotes around text that really holds them.',
};
const NO_BREAK_SPACE: PastedFault = {
  severity: 'error',
  message: 'This line has a no-break space, which looks like a space but separates nothing.',
  suggestion: 'Retype the spaces at its start and after its colon or dash.',
};

export interface Unquoted {
  readonly text: string;
  readonly isJson: boolean;
  /** Whether it follows a key on the same line. */
  readonly isValue: boolean;
}

/** The fault in a scalar without quotes, which YAML takes for text whatever it holds. */
export function faultInUnquoted({ text, isJson, isValue }: Unquoted): PastedFault | undefined {
  if (!/[\u00a0\u2007\u202f“”„‘’«»]/.test(text)) return undefined;
  if (isJson) {
    if (/^[“”„‘’«]|[“”’»]$/.test(text)) return CURLY_QUOTES;
    if (text !== text.trim()) return NO_BREAK_SPACE;
  }
  if (!isValue && /^(-|[a-z_][\w.]*:)?[\u00a0\u2007\u202f]/.test(text)) return NO_BREAK_SPACE;
  // In YAML a quotation may be meant, so it is read as it is written.
  return /^[“”„‘][^“”„‘’]*[“”’]$/.test(text)
    ? {
        ...CURLY_QUOTES,
        severity: 'warning',
        message: 'The curly quotes around this text are read as a part of it.',
      }
    : undefined;
}

/** The fault that may have kept a text from parsing, in the lines up to the one at `offset`. */
export function faultBefore(
  text: string,
  offset: number,
): { fault: PastedFault; offset: number } | undefined {
  const fence = text.search(/^(```|~~~)/m);
  const end = `${text}\n`.indexOf('\n', offset);
  if (fence >= 0 && fence <= end) return { fault: { severity: 'error', ...FENCE }, offset: fence };
  // The parser stumbles a line or two after the fault.
  const near = text.slice(Math.max(0, offset - 1000), Math.min(end, offset + 200));
  const lines = near.split('\n').slice(-3).join('\n');
  const start = Math.min(end, offset + 200) - lines.length;
  for (const [pattern, fault] of [
    [/^[ -]*(?:["']?[\w.]+["']?:)?[\u00a0\u2007\u202f]|":[\u00a0\u2007\u202f]/m, NO_BREAK_SPACE],
    [/(?:^|[:,[{]) *[“”„]|[“”] *[:,\]}]/m, CURLY_QUOTES],
  ] as const) {
    const found = pattern.exec(lines);
    if (found) return { fault, offset: start + found.index + found[0].length - 1 };
  }
  return undefined;
}
