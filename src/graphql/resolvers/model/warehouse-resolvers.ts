import { Resolver } from 'type-graphql';
import { isServedAsGroup } from '../../../model/dimension-groups';
import { columnsByTable, withColumns } from '../../graph-indexes';
import { Resolves } from '../../schema/fields';
import { Column } from '../../types/datasets/column';
import { DataSource } from '../../types/datasets/data-source';
import { DimensionGroup } from '../../types/datasets/dimension-group';
import { FactTable } from '../../types/datasets/fact-table';
import { PhysicalView } from '../../types/marts/physical-view';
import { Table } from '../../types/datasets/table';
import { viewsOf } from '../../types/view-of';
import type { Later } from '../../../slices/steps';

@Resolver(() => DataSource)
export class DataSourceResolver {
  @Resolves(() => [FactTable], 'The fact tables that are in it.')
  factTables({ node, scope }: DataSource): FactTable[] {
    return viewsOf(
      node.datasets.filter((dataset) => dataset.kind === 'factTable'),
      scope,
    );
  }

  @Resolves(() => [DimensionGroup], 'The dimension groups that are in it.')
  dimensionGroups({ node, scope }: DataSource): DimensionGroup[] {
    return node.datasets
      .filter(isServedAsGroup)
      .map((dataset) => new DimensionGroup(dataset, scope));
  }

  @Resolves(() => [PhysicalView], 'The physical views that are in it.')
  views({ node, scope }: DataSource): PhysicalView[] {
    return viewsOf(node.views, scope);
  }
}

@Resolver(() => Table)
export class TableColumnResolver {
  @Resolves(
    () => [Column],
    'The columns of its table: those in the cached schema, and any others that the model names.',
  )
  columns({ node, scope }: Table): Later<Column[]> {
    return withColumns(scope.graph, () => viewsOf(columnsByTable(scope.graph)(node), scope));
  }
}

@Resolver(() => Column)
export class ColumnResolver {
  @Resolves(() => [Table], 'The fact tables and groups that map its table.')
  tables({ node, scope }: Column): Table[] {
    return viewsOf(node.tables, scope);
  }
}
