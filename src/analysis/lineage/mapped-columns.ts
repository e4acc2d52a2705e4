import type { Binding, Relationship, Table } from '../../model/graph';
import { columnsOfSql } from '../../sqltext/scan-sql';
import { bindingsIn } from '../../model/joins/bindings-in';

/** The columns that a table's keys and elements name. */
export function mappedColumns(table: Table): string[] {
  return [
    ...new Set([
      ...table.primaryKey,
      ...table.incoming.flatMap(targetColumns),
      ...table.dimensions.flatMap(({ definition: { moves = [] } }) =>
        moves.flatMap(({ column }) => column ?? []),
      ),
      ...table.relationships.flatMap(({ foreignKey }) => foreignKey),
      ...[...table.dimensions, ...table.facts, ...table.measures].flatMap((element) =>
        bindingsIn(element, table).flatMap(columnsNamedBy),
      ),
    ]),
  ];
}

/** The columns of its target that a relationship compares. */
export function targetColumns({ primaryKey, valid }: Relationship): readonly string[] {
  return valid ? [...primaryKey, valid.from, valid.to] : primaryKey;
}

/** The columns that a binding names itself, not those behind its formula. */
export function columnsNamedBy({ value }: Binding): string[] {
  if (value?.kind === 'column') return [value.column];
  return value?.kind === 'sql' ? columnsOfSql(value.parts) : [];
}
