import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { pipeline } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { createGunzip } from 'node:zlib';
import { codeOf, reasonOf, StoreError } from '../store-error';
import { BACKUP_FORMAT } from './backup-format';
import type { BackupBatch, BackupFooter, BackupHeader } from './backup-format';

export interface Backup {
  readonly header: BackupHeader;
  /** Throws at the latest after the last entry if the file is damaged. */
  readonly entries: AsyncGenerator<BackupBatch | BackupFooter>;
}

export async function readBackup(file: string): Promise<Backup> {
  const entries = readEntries(file);
  const header = (await entries.next()).value as Partial<BackupHeader> | null | undefined;
  if (header?.format !== BACKUP_FORMAT) {
    await entries.return(undefined);
    throw new StoreError(`${file} is not a backup that this release of measuregraph can read.`);
  }
  return { header: header as BackupHeader, entries: entries as Backup['entries'] };
}

async function* readEntries(file: string): AsyncGenerator {
  // An error in either stream reaches the loop below.
  const text = pipeline(createReadStream(file), createGunzip(), () => undefined).setEncoding(
    'utf8',
  );
  let partial = '';
  try {
    for await (const chunk of text as AsyncIterable<string>) {
      // Not `readline`, which also breaks at separators that JSON leaves inside strings.
      const [first = '', ...others] = chunk.split('\n');
      const lines = [partial + first, ...others];
      partial = lines.pop() ?? '';
      for (const line of lines) yield JSON.parse(line);
    }
  } catch (error) {
    const isSystemError = codeOf(error)?.startsWith('E') === true;
    if (codeOf(error) === 'Z_DATA_ERROR' && (await isUnpacked(file)))
      throw new StoreError(`${file} is a backup that has been unpacked. Pack it again with gzip.`);
    // The parser's own message would quote the file, which may hold the secret.
    const reason = error instanceof SyntaxError ? 'a line is not JSON' : reasonOf(error);
    throw new StoreError(
      isSystemError
        ? `Cannot read ${file}: ${reason}`
        : `${file} is damaged, or is not a file written by \`measuregraph backup\` (${reason}).`,
    );
  }
}

/** Some browsers unpack what they download. */
async function isUnpacked(file: string): Promise<boolean> {
  // A pipe cannot be read twice.
  if (!(await stat(file)).isFile()) return false;
  return (await buffer(createReadStream(file, { end: 99 }))).includes(BACKUP_FORMAT);
}
