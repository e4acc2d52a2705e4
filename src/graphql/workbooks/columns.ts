import { pacer } from '../../slices/turns';
import type { Cell, Sheet } from '../../exports/write-workbook';

/** A sheet's headers in order, which are v1's keys, each with the way to its cell. */
export type Columns<Row> = Readonly<Record<string, (row: Row) => Cell>>;

/** Of the `further` columns it has those that some row fills. Other requests run between the rows of a long sheet. */
export async function sheetOf<Row>(
  name: string,
  columns: Columns<Row> | ReadonlyMap<string, (row: Row) => Cell>,
  items: readonly Row[],
  further: Columns<Row> = {},
): Promise<Sheet> {
  const entries = columns instanceof Map ? [...columns] : Object.entries(columns);
  const pace = pacer();
  let blank = Object.values(further);
  for (const item of items) {
    blank = blank.filter((read) => read(item) === undefined);
    await pace();
  }
  entries.push(...Object.entries(further).filter(([, read]) => !blank.includes(read)));
  const readers = (entries as [string, (row: Row) => Cell][]).map(([, read]) => read);
  const rows: Cell[][] = [];
  for (const item of items) {
    rows.push(readers.map((read) => read(item)));
    await pace();
  }
  return { name, headers: entries.map(([header]) => String(header)), rows };
}

/** The columns of a part of each row. With a prefix they are headed like `primary_key.table`. */
export function within<Row, Part>(
  prefix: string,
  partOf: (row: Row) => Part | null | undefined,
  columns: Columns<Part>,
): Columns<Row> {
  return Object.fromEntries(
    Object.entries(columns).map(([header, read]) => [
      prefix === '' ? header : `${prefix}.${header}`,
      (row: Row) => {
        const part = partOf(row);
        return part === null || part === undefined ? undefined : read(part);
      },
    ]),
  );
}

/** The ids of df-api are text. */
export const NAMED: Columns<{ readonly restId: number; readonly name: string }> = {
  id: ({ restId }) => String(restId),
  name: ({ name }) => name,
};

export const DESCRIBED: Columns<{
  readonly restId: number;
  readonly name: string;
  readonly description?: string;
}> = { ...NAMED, description: ({ description }) => description };

export function namesOf(parts: readonly { readonly name: string }[]): string {
  return parts.map(({ name }) => name).join(', ');
}
