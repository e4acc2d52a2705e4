import { partsOfName } from '../../sqltext/quoting';
import { columnsOfSql } from '../../sqltext/scan-sql';
import type { TableMatcherDefinition } from '../definition';
import { dialectOf, ENGINES } from '../engines';
import type { Table } from '../graph';
import { nameKey } from '../name-index';
import { bindingsIn } from '../joins/bindings-in';

export type Match = 'yes' | 'no' | 'unknown';

/** Whether a `sql` rule covers a table. Names are compared without regard to case, which can only cover more. */
export function matchTable(
  { names, schema, withColumn, connection }: TableMatcherDefinition,
  table: Table,
): Match {
  const matches = [
    connection === undefined || same(connection, table.connection?.name) ? 'yes' : 'no',
    names === undefined || names.some((name) => isNamed(name, table)) ? 'yes' : 'no',
    schema === undefined ? 'yes' : isInSchema(schema, table),
    withColumn === undefined ? 'yes' : hasColumn(withColumn, table),
  ];
  return matches.includes('no') ? 'no' : matches.includes('unknown') ? 'unknown' : 'yes';
}

function isNamed(written: string, table: Table): boolean {
  const { name, database } = table.physical ?? {};
  const [last, schema, first] = partsOfName(written, dialectOf(table)).reverse();
  const isQualifiedSo =
    (schema === undefined || same(schema, schemaOf(table))) &&
    (first === undefined || same(first, database ?? first));
  return same(written, table.name) || same(written, name) || (same(last, name) && isQualifiedSo);
}

/** A query may read any schema. */
function isInSchema(schema: string, table: Table): Match {
  if (table.physical === undefined) return table.definition.sql === undefined ? 'no' : 'unknown';
  return same(schema, schemaOf(table)) ? 'yes' : 'no';
}

function schemaOf(table: Table): string | undefined {
  return (
    table.physical?.schema ?? ENGINES[dialectOf(table)].defaultSchema ?? table.physical?.database
  );
}

/** Without a cached schema, only a column that the model names is known to be there. */
function hasColumn(column: string, table: Table): Match {
  const cached = table.physical?.columns;
  const known = [...(cached?.keys() ?? []), ...namedColumns(table)];
  if (known.some((name) => same(name, column))) return 'yes';
  return cached || (table.physical ?? table.definition.sql) === undefined ? 'no' : 'unknown';
}

function namedColumns(table: Table): string[] {
  const values = [...table.dimensions, ...table.facts].flatMap((element) =>
    bindingsIn(element, table).map(({ value }) => value),
  );
  return [
    ...table.primaryKey,
    ...table.relationships.flatMap(({ foreignKey }) => foreignKey),
    ...values.flatMap((value) =>
      value?.kind === 'column'
        ? [value.column]
        : value?.kind === 'sql'
          ? columnsOfSql(value.parts)
          : [],
    ),
  ];
}

function same(a: string | undefined, b: string | undefined): boolean {
  return a !== undefined && b !== undefined && nameKey(a) === nameKey(b);
}
