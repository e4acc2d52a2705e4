import { InputError } from './input-error';

const OPENING = /^(\s*)(`{3,}|~{3,})[\w+ -]*(?=\r?\n)/;

/** The text inside a Markdown fence that surrounds all of it. Every line keeps its number. */
export function withoutFence(text: string): string {
  const [opening, before = '', fence = ''] = OPENING.exec(text) ?? [];
  if (opening === undefined) return text;
  const end = text.indexOf(`\n${fence}`, opening.length);
  const isWhole = end >= 0 && text.slice(end).trim() === fence;
  return isWhole ? before + text.slice(opening.length, end + 1) : text;
}

/** The error for a text that could not be read, if it has a fence with more around it. */
export function strayFence(text: string, file: string): InputError | undefined {
  const at = text.search(/^(```|~~~)[\w+ -]*$/m);
  return at < 0
    ? undefined
    : new InputError(
        { file, line: text.slice(0, at).split('\n').length },
        FENCE.message,
        FENCE.suggestion,
      );
}

export const FENCE = {
  message: 'This line is a Markdown fence.',
  suggestion: 'Keep only what is between the fences.',
};
