import type { NonEmptyArray, ClassType } from 'type-graphql';
import { AccessResolver, AudienceResolver } from './catalog/access-resolvers';
import { AuditResolver } from './catalog/audit-resolver';
import { DataMartResolver } from './model/data-mart-resolver';
import {
  DimensionResolver,
  ElementResolver,
  MeasureResolver,
  RelationshipResolver,
  VerificationFilterResolver,
} from './model/element-resolvers';
import { ChangeResolver, DiffResolver } from './analysis/diff-resolver';
import { DraftResolver } from './analysis/draft-resolver';
import { HealthResolver } from './analysis/health-resolver';
import { JoinPathResolver } from './analysis/join-path-resolver';
import { LineageResolver, VersionLineageResolver } from './analysis/lineage-resolvers';
import { SearchResolver } from './analysis/search-resolver';
import { CheckResolver } from './analysis/check-resolver';
import { CompatibilityResolver } from './analysis/compatibility-resolver';
import { MartRunResolver, RunResultResolver, VersionRunResolver } from './run-resolvers';
import { MartSqlResolver, MeasureSqlResolver, QuerySqlResolver } from './sql-resolvers';
import { ProjectResolver } from './catalog/project-resolver';
import { RootResolver } from './catalog/root-resolver';
import { DimensionGroupResolver, FactTableResolver, TableResolver } from './model/table-resolvers';
import { VersionListResolver } from './model/version-list-resolver';
import { ParameterResolver } from './model/parameter-resolver';
import { PolicyPreviewResolver } from './analysis/policy-preview-resolver';
import { PolicyResolver } from './model/policy-resolver';
import { ViewResolver } from './model/view-resolver';
import { VersionResolver } from './model/version-resolver';
import {
  ColumnResolver,
  DataSourceResolver,
  TableColumnResolver,
} from './model/warehouse-resolvers';
import {
  FactTableWorkbookResolver,
  JOIN_WORKBOOK_RESOLVERS,
  ProjectWorkbookResolver,
  VersionWorkbookResolver,
} from '../workbooks/workbook-resolvers';
import { ModelColumnResolver, SqlModelResolver } from './model/sql-model-resolver';

/**
 * A type holds its own properties and the edges that make no import cycle. The edges back, and all
 * that needs the request's context, are in these.
 */
export const RESOLVERS: NonEmptyArray<ClassType> = [
  RootResolver,
  AuditResolver,
  AccessResolver,
  AudienceResolver,
  ProjectResolver,
  VersionResolver,
  VersionListResolver,
  ElementResolver,
  MeasureResolver,
  DimensionResolver,
  RelationshipResolver,
  VerificationFilterResolver,
  TableResolver,
  FactTableResolver,
  DimensionGroupResolver,
  DataMartResolver,
  ViewResolver,
  ParameterResolver,
  PolicyResolver,
  SqlModelResolver,
  ModelColumnResolver,
  PolicyPreviewResolver,
  DataSourceResolver,
  TableColumnResolver,
  ColumnResolver,
  MartSqlResolver,
  MeasureSqlResolver,
  QuerySqlResolver,
  MartRunResolver,
  RunResultResolver,
  VersionRunResolver,
  CompatibilityResolver,
  CheckResolver,
  SearchResolver,
  DraftResolver,
  LineageResolver,
  VersionLineageResolver,
  JoinPathResolver,
  DiffResolver,
  ChangeResolver,
  HealthResolver,
  ProjectWorkbookResolver,
  VersionWorkbookResolver,
  FactTableWorkbookResolver,
  ...JOIN_WORKBOOK_RESOLVERS,
];
