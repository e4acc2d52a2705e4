import type { ScanPart } from './nodes';

/** Stands for a part of the model's SQL while that is handled as text. */
const MARK = '\0';

/**
 * The model's SQL after an edit of its text, which leaves its columns and values as they are. `insert`
 * gives the text that stands for a new part.
 */
export function editParts(
  parts: readonly ScanPart[],
  edit: (text: string, insert: (part: ScanPart) => string) => string,
): readonly ScanPart[] {
  const held: ScanPart[] = [];
  const insert = (part: ScanPart): string =>
    part.kind === 'text' ? part.text : `${MARK}${held.push(part) - 1}${MARK}`;
  const text = parts.map(insert).join('');
  const edited = edit(text, insert);
  if (edited === text) return parts;
  return edited
    .split(MARK)
    .flatMap((piece, at) =>
      at % 2 === 0 ? { kind: 'text', text: piece } : (held[Number(piece)] ?? []),
    );
}
