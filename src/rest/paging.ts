import type { z } from 'zod';
import { pacer } from '../slices/turns';
import { MAX_INT } from './parameters';
import type { Call } from './route';
import type { DfPagination, RmdPagination } from './schemas/shared-schemas';

/** Reads a slice of a list. */
export type List<Row, V = unknown> = (call: Call<V>, range: Range) => Promise<Slice<Row>>;

export interface Range {
  readonly first: number;
  readonly offset: number;
}

export interface Slice<Row> {
  readonly rows: Row[];
  readonly total: number;
}

interface Paging {
  readonly page: number;
  readonly pageSize: number;
}

export function sliceOf<Node, Row>(
  connection: { totalCount: number; nodes: readonly Node[] } | undefined,
  toRow: (node: Node) => Row,
): Slice<Row> {
  return { rows: connection?.nodes.map(toRow) ?? [], total: connection?.totalCount ?? 0 };
}

export async function rmdPage<Row, V extends Paging>(
  list: List<Row, V>,
  call: Call<V>,
): Promise<{ rows: Row[]; pagination: z.infer<typeof RmdPagination> }> {
  const { page, pageSize } = call.values;
  const offset = Math.min((page - 1) * pageSize, MAX_INT);
  const { rows, total } = await list(call, { first: pageSize, offset });
  return { rows, pagination: { total, page, pageSize, totalPages: Math.ceil(total / pageSize) } };
}

export async function dfPage<Row, V extends Paging>(
  list: List<Row, V>,
  call: Call<V>,
): Promise<{ rows: Row[]; pagination: z.infer<typeof DfPagination> }> {
  const { rows, pagination } = await rmdPage(list, call);
  const { page, pageSize, total, totalPages } = pagination;
  return { rows, pagination: { page, pageSize, total, total_pages: totalPages } };
}

const STEP = 250;

/** A whole list, read in steps between which other requests run. */
export async function allRows<Row, V>(list: List<Row, V>, call: Call<V>): Promise<Row[]> {
  const all: Row[] = [];
  const pace = pacer();
  for (;;) {
    const { rows } = await list(call, { first: STEP, offset: all.length });
    all.push(...rows);
    if (rows.length < STEP) return all;
    await pace();
  }
}
