import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { parse } from 'csv-parse/sync';

export interface Seed {
  readonly columns?: string[];
  readonly checksum: string;
}

/** Enough to pass a title and the notes under it. */
const SAMPLED_ROWS = 10;

/** A seed may be large, so only its start is parsed. As in dbt, its first line must be its header. */
export async function readSeed(path: string): Promise<{ seed?: Seed; problem?: string }> {
  const hash = createHash('sha256');
  let start: Buffer | undefined;
  try {
    for await (const chunk of createReadStream(path) as AsyncIterable<Buffer>) {
      start ??= chunk;
      hash.update(chunk.toString('latin1').replaceAll('\r', ''));
    }
  } catch (error) {
    return { problem: `Its file cannot be read: ${(error as Error).message}.` };
  }
  const { columns, problem } = headingsOf(start ?? Buffer.alloc(0));
  return { seed: { columns, checksum: hash.digest('hex').slice(0, 16) }, problem };
}

function headingsOf(start: Buffer): { columns?: string[]; problem?: string } {
  const [firstLine = ''] = start.toString('latin1').split(/[\r\n]/, 1);
  if (!isUtf8(Buffer.from(firstLine, 'latin1')) || firstLine.includes('\0'))
    return { problem: 'Its file is not UTF-8, which dbt requires.' };
  const text = start
    .toString()
    .replace(/^\uFEFF/, '')
    .replace(/\r\n?/g, '\n');
  const [header = [], ...rows] = parse(text, {
    delimiter: /[,;\t|]/.exec(text.replace(/"[^"]*"/g, ''))?.[0] ?? ',',
    to: SAMPLED_ROWS,
    relax_column_count: true,
    relax_quotes: true,
    skip_empty_lines: true,
    skip_records_with_error: true,
  }).map((row) => row.map((cell) => cell.trim()).filter((cell) => cell !== ''));
  if (header.length === 0) return { problem: 'Its file is empty.' };
  const isHeader = !/^(```|sep=)/.test(text) && rows.every((row) => row.length <= header.length);
  return isHeader
    ? { columns: header }
    : { problem: 'The first line of its file does not have a heading for each column.' };
}
