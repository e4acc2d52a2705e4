import type { Column } from '../tree/expressions';
import type { Join, JoinKey, Scan, ScanColumn } from '../tree/nodes';

/**
 * A rollup gives wrong rows if two plans differ in something that `Meanings` does not look at. So each
 * property of these nodes is listed here, and a new one does not compile until it is. `Meanings` can
 * read only those that are `compared`, and must then take them into account.
 */
type Compared<Node, Uses extends Record<keyof Node, 'compared' | 'ignored'>> = Pick<
  Node,
  { [Key in keyof Node]-?: Uses[Key] extends 'compared' ? Key : never }[keyof Node]
>;

export type ComparedScan = Compared<
  Scan,
  {
    kind: 'compared';
    table: 'compared';
    columns: 'compared';
    sql: 'compared';
    filters: 'compared';
    /** It only gives the alias. */
    name: 'ignored';
    /** Routing sets it, and is the last pass. */
    rollup: 'ignored';
  }
>;

export type ComparedScanColumn = Compared<ScanColumn, { column: 'compared'; source: 'compared' }>;

export type ComparedJoin = Compared<
  Join,
  {
    kind: 'compared';
    type: 'compared';
    left: 'compared';
    right: 'compared';
    keys: 'compared';
    conditions: 'compared';
    relationship: 'compared';
  }
>;

export type ComparedJoinKey = Compared<
  JoinKey,
  { left: 'compared'; right: 'compared'; nullsMatch: 'compared' }
>;

export type ComparedColumn = Compared<
  Column,
  {
    kind: 'compared';
    type: 'compared';
    element: 'compared';
    calendar: 'compared';
    isStored: 'compared';
    /** These are for people. A role has already chosen the joins. */
    name: 'ignored';
    role: 'ignored';
    span: 'ignored';
  }
>;
