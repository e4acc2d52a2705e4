import { createHash } from 'node:crypto';
import type { WorkbookLink } from '../../exports/open-storage';
import { limiter } from '../../slices/limiter';
import { pacer } from '../../slices/turns';
import type { Sheet } from '../../exports/write-workbook';
import type { Context } from '../context';
import { COSTS } from '../limits/meter';
import { SafeError } from '../safe-error';

export interface WorkbookContent {
  readonly title: string;
  readonly sheets: () => Promise<readonly Sheet[]>;
  /** An immutable object, and what tells this from the other workbooks that are made of it alone. */
  readonly madeOf?: readonly [source: object, choices: string];
}

/** A file is known by the digest of its cells, so callers share one only where they would see the same. */
export async function linkWorkbook(
  { title, sheets, madeOf }: WorkbookContent,
  context: Context,
): Promise<WorkbookLink> {
  context.forbidCaching();
  context.meter.charge(COSTS.workbook);
  if (context.storeWorkbook === undefined)
    throw new SafeError(
      'UNAVAILABLE',
      'Workbooks need a running server. From a model file, use `measuregraph export`.',
    );
  const [source = {}, choices = ''] = madeOf ?? [];
  const known = digests.get(source) ?? new Map<string, Promise<string>>();
  const build = async (): Promise<string> => {
    // Other callers may be waiting for a digest that is kept.
    if (madeOf === undefined) context.meter.throwIfHalted();
    return digestOf(await sheets());
  };
  const digest = known.get(choices) ?? inLane(build);
  digests.set(source, known.set(choices, digest));
  const identity = await digest;
  context.meter.throwIfHalted();
  return context.storeWorkbook({ identity, title, sheets });
}

/** A digest needs all the cells in memory, so only two are made at a time. */
const inLane = limiter(2);

const digests = new WeakMap<object, Map<string, Promise<string>>>();

async function digestOf(sheets: readonly Sheet[]): Promise<string> {
  const hash = createHash('sha256');
  const pace = pacer();
  for (const { name, headers, rows } of sheets) {
    hash.update(JSON.stringify({ name, headers }));
    for (const row of rows) {
      hash.update(JSON.stringify(row));
      await pace();
    }
  }
  return hash.digest('hex');
}
