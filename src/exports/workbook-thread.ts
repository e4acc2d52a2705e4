import { JobThread } from '../slices/job-thread';
import { jsonPieces } from '../slices/json-pieces';
import { inSlices } from '../slices/steps';
import type { Sheet } from './write-workbook';

/** In characters of cells. */
const LARGE_JOB = 2_000_000;

/** The library that writes workbooks holds its thread for long stretches, as it loads and as it finishes a file. */
export class WorkbookThread extends JobThread<string, Uint8Array> {
  constructor() {
    super('exports/workbook-worker.js', {
      // A small heap is collected sooner.
      resourceLimits: { maxYoungGenerationSizeMb: 4, maxOldGenerationSizeMb: 512 },
      // One of the library's own dependencies calls Buffer(), and the warning would spoil the log.
      execArgv: ['--no-deprecation'],
    });
  }

  async write(sheets: readonly Sheet[]): Promise<Buffer> {
    // Text crosses to a thread several times faster than a structured clone of many cells.
    const text = (await inSlices(jsonPieces(sheets, 2))).join('');
    const bytes = await this.run(text, { isLarge: text.length > LARGE_JOB });
    return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  }
}
