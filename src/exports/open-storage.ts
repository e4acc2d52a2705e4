import { createHmac } from 'node:crypto';
import { bucketStore, type BucketSettings } from './bucket-store';
import { diskStore } from './disk-store';
import type { FileStore, WorkbookLink } from './file-store';
import { limiter } from '../slices/limiter';
import { WorkbookThread } from './workbook-thread';
import type { Sheet } from './write-workbook';

export type { WorkbookLink };

export interface WorkbookStorage extends Pick<FileStore, 'open' | 'close'> {
  /** A signed, expiring link to the workbook, which is written only if it is not stored yet. */
  link(workbook: WorkbookOrder, baseUrl: string): Promise<WorkbookLink>;
}

export interface StorageSettings {
  readonly directory: string;
  readonly linkSeconds: number;
  readonly s3?: BucketSettings;
  /** The same in every process, so that each honours the others' links. */
  readonly secret: string;
}

export interface WorkbookOrder {
  /** Equal only for workbooks with equal content. */
  readonly identity: string;
  /** What the downloaded file is named after. */
  readonly title: string;
  sheets(): Promise<readonly Sheet[]>;
}

/** A workbook is built in memory, so only this many are built at a time. */
const LANES = 2;

export function openStorage(settings: StorageSettings): WorkbookStorage {
  const { s3, secret, linkSeconds } = settings;
  const files = s3 ? bucketStore(s3, linkSeconds) : diskStore(settings);
  const pending = new Map<string, Promise<void>>();
  const thread = new WorkbookThread();
  const inTurn = limiter(LANES);

  const ensure = async (key: string, workbook: WorkbookOrder): Promise<void> => {
    if (await files.keep(key)) return;
    const content = await inTurn(async () => thread.write(await workbook.sheets()));
    await files.put(key, content);
  };

  return {
    async link(workbook, baseUrl) {
      const key = createHmac('sha256', secret)
        .update(`workbook\n${workbook.identity}`)
        .digest('hex')
        .slice(0, 40);
      const stored = pending.get(key) ?? ensure(key, workbook).finally(() => pending.delete(key));
      pending.set(key, stored);
      await stored;
      const expiresAt = new Date((Math.round(Date.now() / 1000) + linkSeconds) * 1000);
      const fileName = fileNameOf(workbook.title);
      return files.sign(key, { fileName, baseUrl, expiresAt });
    },
    open: (url) => files.open(url),
    close() {
      thread.close();
      files.close();
    },
  };
}

function fileNameOf(title: string): string {
  const words = title.match(/[\p{L}\p{N}]+(\.\p{N}+)*/gu) ?? ['workbook'];
  return `${Array.from(words.join('-')).slice(0, 80).join('')}.xlsx`;
}
