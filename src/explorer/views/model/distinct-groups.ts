import type { VersionOf } from '../../api/use-version-query';
import type { TableNamesQuery, TablePlaceFragment } from '../../generated/operations';

/** The dimension groups that are tables of their own, and not another table listed again. */
export function distinctGroups({
  factTables,
  dimensionGroups,
}: VersionOf<TableNamesQuery>): TablePlaceFragment[] {
  const groups = dimensionGroups.nodes.filter(({ isFactTable }) => !isFactTable);
  const all = [...factTables.nodes, ...groups];
  return groups.filter((group) => !all.some((table) => isAliasOf(group, table)));
}

/** An import may list one table again as a group, under its name or as `name (key)`, to join to it. */
export function isAliasOf(group: TablePlaceFragment, table: TablePlaceFragment): boolean {
  const isNamedSo =
    group.name === table.name
      ? table.kind === 'FACT_TABLE'
      : group.name.startsWith(`${table.name} (`);
  return (
    group.kind === 'DIMENSION_GROUP' &&
    isNamedSo &&
    JSON.stringify(group.place) === JSON.stringify(table.place)
  );
}
