import type { Table } from '../../model/graph';
import type { EdgeReason, LineageNode } from './lineage-node';
import { each } from '../../slices/loops';
import type { Steps } from '../../slices/steps';

/**
 * One way in which a node is read: a dimension in one of its tables, a measure over some of its
 * tables, a table for its rows alone.
 *
 * Lineage links readings, not nodes. A mart on Sales links to Date-in-Sales, so a walk from the mart
 * never meets the column of Date-in-Stock, and a walk from that column never meets the mart. A trace
 * starts from every reading of its node and follows the same links either way, which makes impact
 * the exact mirror of lineage.
 */
export interface Reading {
  readonly vertex: Vertex;
  /** The table of the binding that is read, where there is one. */
  readonly table?: Table;
  readonly upstream: Link[];
  readonly downstream: Link[];
}

export interface Vertex {
  readonly node: LineageNode;
  readonly index: number;
  readonly readings: Reading[];
}

export interface Link {
  readonly source: Reading;
  readonly reader: Reading;
  readonly reason: EdgeReason;
}

/** Records that the reading being described reads another. */
export type Read = (source: Reading, reason: EdgeReason) => void;

/** Collects readings. What each reads is worked out from a queue, so depth costs no stack. */
export class ReadingBuilder {
  readonly #vertices = new Map<LineageNode, Vertex>();
  readonly #known = new Map<LineageNode, Map<unknown, Reading>>();
  readonly #pending: [Reading, (read: Read) => void][] = [];

  /** The one reading of `node` in `context`. `describe` runs later, and only for a new one. */
  reading(
    node: LineageNode,
    context: unknown,
    describe?: (read: Read) => void,
    table?: Table,
  ): Reading {
    const contexts = this.#known.get(node) ?? new Map<unknown, Reading>();
    const known = contexts.get(context);
    if (known) return known;

    const index = this.#vertices.size;
    const vertex = this.#vertices.get(node) ?? { node, index, readings: [] };
    const reading: Reading = { vertex, table, upstream: [], downstream: [] };
    vertex.readings.push(reading);
    this.#vertices.set(node, vertex);
    this.#known.set(node, contexts.set(context, reading));
    if (describe) this.#pending.push([reading, describe]);
    return reading;
  }

  *finish(): Steps<ReadonlyMap<LineageNode, Vertex>> {
    yield* each(this.#pending, ([reader, describe]) => {
      describe((source, reason) => {
        // This reader's links are the newest that the source has.
        for (let at = source.downstream.length - 1; source.downstream[at]?.reader === reader; at--)
          if (source.downstream[at]?.reason === reason) return;
        const link = { source, reader, reason };
        reader.upstream.push(link);
        source.downstream.push(link);
      });
    });
    // An array that has been pushed to keeps room for 16 more, which would triple the index.
    yield* each(this.#vertices.values(), (vertex) => {
      for (const reading of vertex.readings)
        Object.assign(reading, {
          upstream: reading.upstream.slice(),
          downstream: reading.downstream.slice(),
        });
      Object.assign(vertex, { readings: vertex.readings.slice() });
    });
    return this.#vertices;
  }
}
