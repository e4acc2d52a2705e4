import type { DatasetDefinition, ModelDefinition } from '../../model/definition';
import type { WarehouseTable } from '../../warehouse/warehouse-schema';

/** A join that the names of columns suggest. Nothing shows that its key is unique, so no draft has it. */
export interface LikelyRelationship {
  readonly source: string;
  readonly foreignKey: string;
  readonly target: string;
  readonly primaryKey: string;
}

/** Finds `orders.customer_id` beside `customers.id`, where no foreign key is declared on the column. */
export function likelyRelationships(
  tables: readonly WarehouseTable[],
  { factTables }: ModelDefinition,
): LikelyRelationship[] {
  const byName = new Map(tables.map((table) => [table.name, table]));
  const drafted = factTables.flatMap((dataset): [DatasetDefinition, WarehouseTable][] => {
    const table = byName.get(dataset.table ?? '');
    return table ? [[dataset, table]] : [];
  });
  const bySubject = new Map(drafted.map((pair) => [subjectOf(pair[1].name), pair]));
  return drafted.flatMap(([source, { columns, foreignKeys }]) =>
    columns.flatMap(({ name }) => {
      const [, subject = ''] = /^(.+?)(?:_id|_key|Id)$/.exec(name) ?? [];
      const [target, table] = bySubject.get(subjectOf(subject)) ?? [];
      const key = table?.columns.find((column) => ['id', name].includes(column.name));
      const isDeclared = foreignKeys.some((declared) => declared.columns.includes(name));
      return target && key && target !== source && !isDeclared
        ? [{ source: source.name, foreignKey: name, target: target.name, primaryKey: key.name }]
        : [];
    }),
  );
}

/** The same for `dim_categories` and `category`. */
function subjectOf(name: string): string {
  return name.toLowerCase().replace(/^(dim|fct|fact)_|(ies|y|e?s|e)$|_/g, '');
}
