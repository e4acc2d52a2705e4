import { createHash } from 'node:crypto';
import type { Expression } from '../../formula/ast';
import { isSubDaily, parseGrain, type Grain } from '../../formula/data-type';
import { printFormula } from '../../formula/print-formula';
import { NODE_STEPS, tick } from '../../formula/time-limit';
import { conjunctsOf, mapChildren } from '../../formula/walk';
import type { Table } from '../../model/graph';
import { hasQueryFilters } from '../../sqltext/placeholders';
import type { ResolvedCalendar } from '../calendar';
import { call, isColumn, text, type Computed } from '../tree/expressions';
import type { Plan, Scan } from '../tree/nodes';
import type {
  ComparedColumn,
  ComparedJoin,
  ComparedJoinKey,
  ComparedScan,
  ComparedScanColumn,
} from './compared';

/** Some rows of one table, each with what was joined to it and computed for it. */
export interface TableRows {
  readonly table: Table;
  /** Where they are stored, which a policy may choose. */
  readonly source: string;
  readonly conditions: readonly Expression[];
  /** The meanings of the joins that add or drop rows. */
  readonly changingJoins: readonly string[];
}

/**
 * Says what the expressions of a plan mean, as a text that is the same in any other plan exactly
 * when the value is: the same stored columns, reached by the same joins, on the same calendar.
 */
export class Meanings {
  constructor(
    readonly calendar: ResolvedCalendar,
    private readonly definitions = new Map<ComparedColumn, Expression>(),
    private readonly known = new Map<ComparedColumn, string>(),
  ) {}

  /** The meanings within a column's value. A policy's columns keep the version's calendar. */
  within({ calendar }: ComparedColumn): Meanings {
    return calendar ? new Meanings(calendar, this.definitions, this.known) : this;
  }

  /** Learns a plan's columns. Undefined unless its rows are a table's, filtered and joined. */
  read(node: Plan, place?: string): TableRows | undefined {
    if (node.kind === 'scan') {
      const source = this.sourceOf(node);
      this.place(node, place ?? source);
      return { table: node.table, source, conditions: [], changingJoins: [] };
    }
    if (node.kind === 'join') {
      const rows = this.read(node.left, place);
      return rows && this.join(rows, node);
    }
    if (node.kind !== 'filter' && node.kind !== 'project' && node.kind !== 'window')
      return undefined;
    const rows = node.input && this.read(node.input, place);
    if (node.kind === 'project') this.define(node.columns);
    if (rows === undefined || node.kind !== 'filter') return rows;
    return { ...rows, conditions: [...rows.conditions, ...node.conditions.flatMap(conjunctsOf)] };
  }

  define(columns: readonly Computed[]): void {
    for (const { column, value } of columns) {
      if (column === value) continue;
      // A column that is given a second value has no one meaning.
      if (this.definitions.delete(column) || this.known.has(column))
        this.known.set(column, unique());
      else this.definitions.set(column, value);
    }
  }

  /** The value of a computed column. A column that the model calls a date holds no time of day. */
  definitionOf(column: ComparedColumn): Expression | undefined {
    const value = this.definitions.get(column);
    const isCut = value && column.type === 'date' && column.element?.kind !== 'measure';
    return isCut && !isWholeDay(value) ? call('DATETRUNC', text('day'), value) : value;
  }

  of(node: Expression): string {
    if (isColumn(node)) {
      if (node.isStored && this.calendar.timezone !== 'UTC') return unique();
      const value = this.definitionOf(node);
      const meaning = this.known.get(node) ?? (value ? this.within(node).of(value) : unique());
      this.known.set(node, meaning);
      return meaning;
    }
    const cut = truncationOf(node);
    if (cut?.grain === 'day' && isWholeDay(cut.date)) return this.of(cut.date);
    const { weekStart, anchor, timezone } = this.calendar;
    if (node.kind === 'call' && node.name === 'TODAY')
      return anchor ? `${anchor.toISO() ?? ''} ${timezone}` : unique();
    const isByWeek = node.kind === 'call' && unitOf(node.args[0]) === 'week';
    const named = mapChildren(node, (child) => ({ kind: 'reference', name: this.of(child) }));
    return shortened(printFormula(named) + (isByWeek ? ` from ${weekStart}` : ''));
  }

  private join(rows: TableRows, node: ComparedJoin): TableRows | undefined {
    const { type, right, keys, conditions, relationship } = node;
    const scan = firstScanOf(right);
    // The values of a FIXED leave the rows as they are, and mean nothing to another plan.
    if (scan === undefined)
      return type === 'left' &&
        !relationship &&
        right.kind === 'project' &&
        keys.every(({ nullsMatch }) => nullsMatch)
        ? rows
        : undefined;

    this.place(scan, 'joined');
    const terms = [
      ...keys.map((key: ComparedJoinKey) => [
        this.of(key.left),
        this.of(key.right),
        key.nullsMatch,
      ]),
      ...conditions.map((condition) => this.of(condition)),
    ];
    const place = shortened(JSON.stringify([type, this.sourceOf(scan), terms]));
    const joined = this.read(right, place);
    if (joined === undefined) return undefined;
    if (type !== 'left' || relationship?.cardinality === 'many')
      return right === scan
        ? { ...rows, changingJoins: [...rows.changingJoins, place] }
        : undefined;

    // A policy filters a joined table too. That changes nothing where the rows have passed the same test.
    const passed = new Set(rows.conditions.map((condition) => this.of(condition)));
    if (joined.changingJoins.length > 0) return undefined;
    if (!joined.conditions.every((condition) => passed.has(this.of(condition))))
      this.place(scan, unique());
    return rows;
  }

  /** A table whose SQL takes the query's filters has other rows under other filters. */
  private sourceOf(scan: ComparedScan): string {
    const { table, sql } = scan;
    return (
      sourceOf(table, sql) +
      (hasQueryFilters(table.definition.sql ?? '') ? this.filtersOf(scan) : '')
    );
  }

  private filtersOf({ filters = [] }: ComparedScan): string {
    return filters.length === 0
      ? ''
      : [
          this.calendar.timezone,
          this.calendar.weekStart,
          ...filters.map((filter) => printFormula(filter)),
        ].join('\n');
  }

  private place(scan: ComparedScan, place: string): void {
    const columns: readonly ComparedScanColumn[] = scan.columns;
    for (const { column, source } of columns) {
      const clock =
        column.type === 'datetime'
          ? [this.within(column).calendar.timezone, column.element?.id]
          : [];
      const early =
        source.kind === 'sql' && hasQueryFilters(JSON.stringify(source))
          ? this.filtersOf(scan)
          : '';
      this.known.set(column, shortened(JSON.stringify([place, column.type, source, clock, early])));
    }
  }
}

function sourceOf(
  { kind, id, connection, physical, definition }: Table,
  sql: ComparedScan['sql'],
): string {
  const { database, schema, name } = physical ?? {};
  return shortened(
    JSON.stringify([kind, id, connection?.id, database, schema, name, sql ?? definition.sql]),
  );
}

/** The table whose rows a plan has, unless it groups or stacks them. */
function firstScanOf(node: Plan | undefined): Scan | undefined {
  if (node === undefined || node.kind === 'scan') return node;
  if (node.kind === 'join') return firstScanOf(node.left);
  return node.kind === 'filter' || node.kind === 'project' ? firstScanOf(node.input) : undefined;
}

/** A `DATETRUNC` by a standard grain. */
export function truncationOf(node: Expression): { grain: Grain; date: Expression } | undefined {
  if (node.kind !== 'call' || node.name !== 'DATETRUNC') return undefined;
  const [grain, date] = [unitOf(node.args[0]), node.args[1]];
  return grain && date && { grain, date };
}

export function unitOf(node: Expression | undefined): Grain | undefined {
  return node?.kind === 'text' ? parseGrain(node.value) : undefined;
}

export function isWholeDay(node: Expression): boolean {
  const grain = truncationOf(node)?.grain;
  return isColumn(node) ? node.type === 'date' : grain !== undefined && !isSubDaily(grain);
}

let uniques = 0;

/** The meaning of a value that no other plan can have, such as a window's or today's date. */
function unique(): string {
  return `unique ${uniques++}`;
}

/** A column may be used twice in the next, so written out the texts could double at each step. */
function shortened(meaning: string): string {
  tick(NODE_STEPS);
  return meaning.length <= 100 ? meaning : createHash('sha256').update(meaning).digest('base64url');
}
