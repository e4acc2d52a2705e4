import type { Connection, Table } from '../../model/graph';
import { cachedColumnType, dataTypeOfColumn, scaleOfColumn } from '../../model/columns/column-type';
import { columnsOf } from '../lineage/columns';
import type { Column } from '../lineage/lineage-node';
import { warehouseTablesOf } from '../lineage/table-query';
import { affectedBy, flatLineage } from './affected-by';
import type { Change } from './change';
import { describeChange } from './describe-change';
import {
  compareProperties,
  property,
  type Property,
  type PropertyDifference,
} from './properties/property';
import type { Sides } from './side';
import type { Steps } from '../../slices/steps';

/**
 * What happened to the cached schema of the tables that both versions map. A column that has gone or
 * become another kind of thing is breaking if the new version still reads it.
 */
export function* columnChanges({ before, after }: Sides): Steps<Change[]> {
  const older = yield* columnsOf.steps(before.graph);
  const newer = yield* columnsOf.steps(after.graph);
  const changes = new Map<string, Change>();
  for (const { was, is } of comparedTables({ before, after })) {
    for (const name of [was, is].flatMap(({ physical }) => [
      ...(physical?.columns?.keys() ?? []),
    ])) {
      const [from, to] = [cachedColumnType(was, name), cachedColumnType(is, name)];
      if (from?.toLowerCase() === to?.toLowerCase()) continue;
      yield* flatLineage.steps(after.graph);
      const column = newer.of(is, name);
      const affected = (): ReturnType<Change['affected']> => affectedBy(after.graph, [column]);
      changes.set(column.key, columnChange(older.of(was, name), column, affected));
    }
    yield;
  }
  return [...changes.values()];
}

/** The tables of the warehouse that both versions read, and of which the cached schemas say something. */
function comparedTables({ before }: Sides): { was: Table; is: Table }[] {
  return before.graph.datasets
    .flatMap((table) => {
      const counterpart = before.counterpart<Table>(table);
      const now = counterpart ? warehouseTablesOf(counterpart) : [];
      return warehouseTablesOf(table).flatMap((was) => now.map((is) => ({ was, is })));
    })
    .filter(({ was, is }) => {
      // An empty cache says nothing, but one that lacks a table says that its columns have gone.
      if (!was.physical?.columns || !is.connection?.definition.tables?.length) return false;
      if (is.physical?.name !== was.physical.name) return false;
      const mayMove = was.definition.sql === undefined && is.physical.columns !== undefined;
      return mayMove || is.physical.schema === was.physical.schema;
    });
}

/** What happened to the rest of a connection's cached schema, which nothing reads. */
export function cachedTableChanges(
  was: Connection,
  is: Connection,
  sides: Sides,
): PropertyDifference[] {
  const compared = new Set(
    comparedTables(sides).flatMap((pair) => [pair.was.physical?.cached, pair.is.physical?.cached]),
  );
  const rest = ({ definition }: Connection): Property[] =>
    (definition.tables ?? [])
      .filter((table) => !compared.has(table))
      .flatMap(({ schema = definition.schema, name, columns }) =>
        property(
          'descriptive',
          `cached table ${schema === definition.schema ? name : `${schema ?? ''}.${name}`}`,
          `(${columns.map((column) => `${column.name} ${column.type}`).join(', ')})`,
        ),
      );
  return compareProperties(rest(was), rest(is));
}

/** Whether numbers of the second type have fewer digits after the point. */
function losesDigits(from: string, to: string): boolean {
  return dataTypeOfColumn(from) === 'numeric' && scaleOfColumn(to) < scaleOfColumn(from);
}

function columnChange(was: Column, is: Column, affected: Change['affected']): Change {
  const [from, to] = [was.dataType, is.dataType];
  const common = { affectedIn: 'after', affected } as const;
  if (from === undefined) return describeChange({ ...common, after: is, affected: () => [] });
  const isRead = affected().length > 0;
  if (to === undefined) return describeChange({ ...common, before: was, breaking: isRead });
  const breaking =
    isRead && (dataTypeOfColumn(from) !== dataTypeOfColumn(to) || losesDigits(from, to));
  const properties = [{ property: 'type', before: from, after: to, breaking }];
  return describeChange({ ...common, before: was, after: is, properties });
}
