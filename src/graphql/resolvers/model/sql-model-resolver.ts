import { Resolver } from 'type-graphql';
import { problemOf } from '../../../model/sql-models/bind-sql-models';
import { Resolves, ResolvesOptional } from '../../schema/fields';
import { Column } from '../../types/datasets/column';
import { SqlModel } from '../../types/datasets/sql-model';
import { viewOf, viewsOf } from '../../types/view-of';
import type { Later } from '../../../slices/steps';
import { withColumns } from '../../graph-indexes';

@Resolver(() => SqlModel)
export class SqlModelResolver {
  @ResolvesOptional(() => String, 'Its query as it was rendered, or its template if that failed.')
  sql({ node }: SqlModel): string | undefined {
    return node.definition.sql;
  }

  @ResolvesOptional(
    () => String,
    'Why its columns cannot be followed. Impact then passes through it as possible.',
  )
  problem({ node, scope }: SqlModel): Later<string | undefined> {
    return withColumns(scope.graph, () => problemOf(scope.graph, node));
  }

  @Resolves(
    () => [Column],
    'The columns that its query gives, that are described, or that are read of it.',
  )
  columns({ node, scope }: SqlModel): Later<Column[]> {
    return withColumns(scope.graph, ({ models }) => viewsOf(models.of(node), scope));
  }

  @Resolves(() => [SqlModel], 'Those that it names with `ref` or `source`.')
  dependsOn({ node, scope }: SqlModel): SqlModel[] {
    return viewsOf(node.dependsOn, scope);
  }

  @Resolves(() => [SqlModel], 'Those that name it.')
  dependents({ node, scope }: SqlModel): SqlModel[] {
    return viewsOf(node.dependents, scope);
  }
}

@Resolver(() => Column)
export class ModelColumnResolver {
  @ResolvesOptional(() => SqlModel, 'The SQL model whose table it is in.')
  sqlModel({ node, scope }: Column): SqlModel | undefined {
    return node.sqlModel && viewOf(node.sqlModel, scope);
  }
}
