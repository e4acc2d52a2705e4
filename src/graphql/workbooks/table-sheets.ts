import { labelOf, oneForEach, stamp, verdictOf, type Language } from '../../exports/v1-values';
import type { Sheet } from '../../exports/write-workbook';
import { groupIdOf } from '../../model/dimension-groups';
import type * as model from '../../model/graph';
import { servedGroups } from '../graph-indexes';
import { Binding } from '../types/elements/binding';
import { DimensionGroup } from '../types/datasets/dimension-group';
import type { FactTable } from '../types/datasets/fact-table';
import type { Scope } from '../types/model-object';
import type { Relationship } from '../types/datasets/relationship';
import type { Key } from '../types/elements/source';
import { viewsOf } from '../types/view-of';
import { DESCRIBED, NAMED, namesOf, sheetOf, within, type Columns } from './columns';
import { elementDefinition, partDefinition } from './definition-columns';
import { bindingsIn } from '../../model/joins/bindings-in';

export function groupSheet(scope: Scope): Promise<Sheet> {
  const columns: Columns<DimensionGroup> = {
    ...GROUP,
    dimensions: ({ node }) => namesOf(node.dimensions),
    related_fact_tables: ({ node }) =>
      [...new Set(fromFactTables(node.incoming).map(({ source }) => source.id))].join(', '),
    ...CREATED,
  };
  const groups = servedGroups(scope.graph).all.map((node) => new DimensionGroup(node, scope));
  return sheetOf('Dimension Groups', columns, groups, GROUP_DEFINITION);
}

export function groupDetailSheet(group: DimensionGroup): Promise<Sheet> {
  const joins = oneForEach(fromFactTables(group.node.incoming), ({ source }) => source);
  const related = joins.map(({ source, foreignKey }) =>
    [source.id, source.name, foreignKey.join(', ')].filter((part) => part !== '').join(' / '),
  );
  const columns = {
    ...GROUP,
    related_fact_tables: () => related.join(', '),
    ...CREATED,
    ...UPDATED,
  };
  return sheetOf('Dimension Groups', columns, [group], GROUP_DEFINITION);
}

export function factTableSheet(scope: Scope): Promise<Sheet> {
  const columns: Columns<FactTable> = {
    ...DESCRIBED,
    owner: ({ node }) => node.definition.owner,
    ...CREATED,
    measures_count: ({ measureCount }) => measureCount,
    dimensions_count: ({ dimensionCount }) => dimensionCount,
    facts_count: ({ factCount }) => factCount,
    verification_filters_count: ({ verificationFilterCount }) => verificationFilterCount,
    related_dimension_groups_count: ({ dimensionGroupCount }) => dimensionGroupCount,
  };
  return sheetOf(
    'Fact Tables',
    columns,
    viewsOf(scope.graph.factTables.all, scope),
    TABLE_DEFINITION,
  );
}

export async function factTableDetailSheets(
  { node: table, scope }: FactTable,
  language: Language,
  withDependencies: boolean,
): Promise<Sheet[]> {
  const joins = fromFactTables(table.relationships);
  const bound = (holder: model.Table, elements: readonly model.Element[]): Binding[] =>
    elements.flatMap((element) =>
      bindingsIn(element, holder).map((binding) => new Binding(binding, scope)),
    );
  // The table's own dimensions, then those of its groups, each once.
  const dimensions = new Map<model.Element, Binding>();
  for (const holder of [table, ...joins.map(({ target }) => target)])
    for (const each of bound(holder, holder.dimensions))
      if (!dimensions.has(each.binding.element)) dimensions.set(each.binding.element, each);

  const element = within('', (binding: Binding) => binding.element, DESCRIBED);
  const data_type = ({ binding }: Binding): string | null =>
    labelOf(binding.element.dataType, language);
  const measureColumns: Columns<Binding> = {
    ...element,
    formula: ({ formula }) => formula,
    data_type,
    measure_type: ({ binding }) => binding.element.type,
    dependencies: ({ binding }) =>
      withDependencies
        ? namesOf(binding.element.references.filter(({ kind }) => kind === 'measure'))
        : null,
  };
  const dimensionColumns: Columns<Binding> = {
    ...element,
    data_type,
    physical_column: ({ column }) => column,
    is_from_dimension_group: ({ binding }) => binding.table !== table,
    dimension_group_id: ({ binding }) =>
      binding.table && binding.table !== table ? String(groupIdOf(binding.table)) : null,
  };
  const factColumns: Columns<Binding> = {
    ...element,
    data_type,
    fact_type: ({ binding }) => binding.element.type,
    formula: ({ formula }) => formula,
    physical_column: ({ column }) => column,
  };
  const groupColumns: Columns<Relationship> = {
    ...within('', ({ dimensionGroup }: Relationship) => dimensionGroup, DESCRIBED),
    ...PRIMARY_KEY,
    ...FOREIGN_KEY,
  };
  const filters = table.verificationFilters.map(({ id, name, definition, problem }) => {
    const { description, condition } = definition;
    const verdict = verdictOf({ name, condition, problem }, table.definition.attributes, language);
    return { restId: id, name, description, condition, ...verdict };
  });
  const filterColumns: Columns<(typeof filters)[number]> = {
    ...DESCRIBED,
    conditions: ({ condition }) => condition,
    is_valid: (filter) => filter.is_valid,
    invalid_reason: (filter) => filter.invalid_reason,
  };
  return [
    await sheetOf('Measures', measureColumns, bound(table, table.measures), BOUND_DEFINITION),
    await sheetOf('Dimensions', dimensionColumns, [...dimensions.values()], BOUND_DEFINITION),
    await sheetOf('Facts', factColumns, bound(table, table.facts), BOUND_DEFINITION),
    await sheetOf(
      'Dimension Groups',
      groupColumns,
      viewsOf(
        oneForEach(joins, ({ target }) => target),
        scope,
      ),
      JOIN_DEFINITION,
    ),
    await sheetOf('Verification Filters', filterColumns, filters),
  ];
}

export interface RelationshipEnds {
  readonly factTableRestId?: number | null;
  readonly dimensionGroupRestId?: number | null;
}

export function relationshipSheet(scope: Scope, ends: RelationshipEnds): Promise<Sheet> {
  const joins = fromFactTables(scope.graph.relationships).filter(
    ({ source, target }) =>
      source.id === (ends.factTableRestId ?? source.id) &&
      groupIdOf(target) === (ends.dimensionGroupRestId ?? groupIdOf(target)),
  );
  return sheetOf(
    'Relationships',
    joinColumns(NAMED, NAMED),
    viewsOf(joins, scope),
    JOIN_DEFINITION,
  );
}

export function relationshipDetailSheet(relationship: Relationship): Promise<Sheet> {
  return sheetOf(
    'Relationships',
    { ...joinColumns(DESCRIBED, GROUP), ...UPDATED },
    [relationship],
    JOIN_DEFINITION,
  );
}

function joinColumns(
  source: Columns<Relationship['source']>,
  target: Columns<DimensionGroup>,
): Columns<Relationship> {
  return {
    id: ({ restId }) => String(restId),
    ...within('source_fact_table', (join: Relationship) => join.source, source),
    ...within('target_dimension_group', (join: Relationship) => join.dimensionGroup, target),
    ...FOREIGN_KEY,
    ...PRIMARY_KEY,
    relationship_type: ({ type }) => type,
    ...CREATED,
  };
}

/** The only joins that v1 knows. */
function fromFactTables(relationships: readonly model.Relationship[]): model.Relationship[] {
  return relationships.filter(
    ({ source, cardinality }) => source.kind === 'factTable' && cardinality === 'one',
  );
}

/** A table that is given as a query lies in no database. */
const KEY: Columns<Key> = {
  db: ({ table, database }) => (table === undefined ? null : database),
  schema: ({ schema }) => schema,
  table: ({ table }) => table,
  column: ({ columns }) => columns.join(', '),
};
const PRIMARY_KEY = within(
  'primary_key',
  ({ primaryKey }: { primaryKey?: Key }) => primaryKey,
  KEY,
);
const FOREIGN_KEY = within('foreign_key', ({ foreignKey }: Relationship) => foreignKey, KEY);
const GROUP: Columns<DimensionGroup> = { ...DESCRIBED, ...PRIMARY_KEY };

const definitionOf = <Row extends { readonly node: { readonly definition: object } }>(
  ...part: Parameters<typeof partDefinition>
): Columns<Row> => within('', ({ node }: Row) => node, partDefinition(...part));

const GROUP_DEFINITION = definitionOf('dimensionGroup', ['name', 'description', 'primaryKey']);
const TABLE_DEFINITION = definitionOf('factTable', ['name', 'description', 'owner']);
const JOIN_DEFINITION = definitionOf('relationship', ['foreignKey', 'primaryKey']);
/** These sheets have v1's `description`, and its `formula` for all but dimensions. */
const { 'definition.description': _inV1, ...BOUND_DEFINITION } = within(
  '',
  ({ binding }: Binding) => binding.element,
  elementDefinition(({ kind }) => kind !== 'dimension'),
);

type Stamped = Columns<{ readonly node: model.Table | model.Relationship }>;
const CREATED: Stamped = { created_at: ({ node }) => stamp(node.definition.createdAt) };
const UPDATED: Stamped = { updated_at: ({ node }) => stamp(node.definition.updatedAt) };
