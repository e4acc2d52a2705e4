import { isTemporal } from '../../formula/data-type';
import { printReference } from '../../formula/print-formula';
import {
  emptyDefinition,
  type BindingDefinition,
  type ConnectionDefinition,
  type DatasetDefinition,
  type ElementDefinition,
  type ModelDefinition,
  type RelationshipDefinition,
} from '../../model/definition';
import { humanName, NamePool } from './name-pool';
import { planTables, type TablePlan, type TypedColumn } from './plan-tables';
import { cachedTable } from './read-cached-tables';
import type { WarehouseTable } from '../../warehouse/warehouse-schema';
import { viewModels } from './view-models';

export interface ScaffoldOptions {
  readonly project: string;
  readonly version: string;
  readonly connection: ConnectionDefinition & { schema: string };
}

/** A table's plan with the names that it and its columns were given. */
interface Draft extends TablePlan {
  readonly name: string;
  readonly fields: Map<TypedColumn, ElementDefinition>;
}

/** Drafts a model from a schema's tables and foreign keys, with a data mart for each fact table. */
export function scaffoldModel(
  tables: readonly WarehouseTable[],
  { project, version, connection }: ScaffoldOptions,
): ModelDefinition {
  const plans = planTables(tables, connection.schema);
  const tableNames = new NamePool();
  const drafts = plans.map((plan): Draft => {
    const { name, schema } = plan.table;
    const short = humanName(name.replace(/^(fact|fct|dim)_(?=.)/i, ''));
    const other = schema === connection.schema ? humanName(name) : humanName(`${schema} ${name}`);
    return { ...plan, name: tableNames.take(short, other), fields: new Map() };
  });
  const byTable = new Map(drafts.map((draft) => [draft.table, draft]));
  const model = emptyDefinition(project, version);
  model.connections.push({
    ...connection,
    tables: plans.map(({ table }) => cachedTable(table, table.schema === connection.schema)),
  });

  const sqlModels = viewModels(tables, connection);
  if (sqlModels.length > 0) model.sqlModels = sqlModels;

  const names = new NamePool();
  nameFields(drafts, names);
  for (const draft of drafts) {
    const { table, name, groupKey, isFactTable } = draft;
    const common: DatasetDefinition = {
      name,
      description: table.description,
      connection: connection.name,
      // With a schema of its own, a dot in the table's name is no separator.
      schema:
        table.schema === connection.schema && !table.name.includes('.') ? undefined : table.schema,
      table: table.name,
    };
    const fields = (columns: readonly TypedColumn[]): ElementDefinition[] =>
      columns.flatMap((column) => draft.fields.get(column) ?? []);
    const [dimensions, facts] = [fields(draft.dimensions), fields(draft.facts)];
    model.dimensions.push(...dimensions);
    model.facts.push(...facts);
    if (groupKey) {
      model.dimensionGroups.push({ ...common, primaryKey: [...groupKey] });
      model.relationships.push(...relationshipsOf(draft, 'dimensionGroup', byTable));
    }
    if (!isFactTable) continue;
    const primaryDate = primaryDateOf(draft, byTable);
    const measures = measuresOf(name, facts, names);
    model.factTables.push({ ...common, primaryDate });
    model.relationships.push(...relationshipsOf(draft, 'factTable', byTable));
    model.measures.push(...measures);
    model.dataMarts.push({
      name: `${name} overview`,
      type: 'with_grouping',
      factTables: [name],
      dimensions: [
        ...(primaryDate === undefined
          ? []
          : [{ name: primaryDate, granularity: 'month' as const }]),
        ...labelsOf(draft, byTable).map((label) => ({ name: label })),
      ],
      measures: measures.map((measure) => ({ name: measure.name })),
    });
  }
  return inFileOrder(model);
}

/** A column's name stands alone unless another table has it too: then each carries its table's. */
function nameFields(drafts: readonly Draft[], names: NamePool): void {
  const uses = new Map<string, number>();
  for (const { name } of drafts.flatMap(({ facts, dimensions }) => [...facts, ...dimensions]))
    uses.set(humanName(name), (uses.get(humanName(name)) ?? 0) + 1);

  for (const draft of drafts) {
    for (const column of [...draft.dimensions, ...draft.facts]) {
      const short = humanName(column.name);
      const long = `${draft.name} ${short.toLowerCase()}`;
      const kinds: BindingDefinition['tableKind'][] = [
        ...(draft.groupKey && draft.dimensions.includes(column)
          ? (['dimensionGroup'] as const)
          : []),
        ...(draft.isFactTable ? (['factTable'] as const) : []),
      ];
      draft.fields.set(column, {
        name:
          uses.get(short) === 1 && !['Id', 'Name'].includes(short)
            ? names.take(short, long)
            : names.take(long),
        description: column.description,
        dataType: column.dataType === 'unknown' ? undefined : column.dataType,
        bindings: kinds.map((tableKind) => ({ tableKind, table: draft.name, column: column.name })),
      });
    }
  }
}

function relationshipsOf(
  { name, links }: Draft,
  sourceKind: RelationshipDefinition['sourceKind'],
  drafts: ReadonlyMap<WarehouseTable, Draft>,
): RelationshipDefinition[] {
  const roles = new NamePool();
  return links.map(({ columns, targetColumns, target, needsRole }) => {
    const { name: group = '', groupKey = [] } = drafts.get(target) ?? {};
    const isPrimary = JSON.stringify(groupKey) === JSON.stringify(targetColumns);
    const words = humanName(columns.join(' ')).replace(/ (id|key|code|fk)$/, '');
    return {
      sourceKind,
      source: name,
      target: group,
      foreignKey: [...columns],
      primaryKey: isPrimary ? undefined : [...targetColumns],
      role: needsRole ? roles.take(columns.length > 1 ? group : words, words) : undefined,
    };
  });
}

/** A table's first date. The lines of an order have none, and take the order's. */
function primaryDateOf(
  draft: Draft,
  drafts: ReadonlyMap<WarehouseTable, Draft>,
): string | undefined {
  const parents = draft.links
    .flatMap(({ target, needsRole }) => (needsRole ? [] : (drafts.get(target) ?? [])))
    .filter(({ isFactTable }) => isFactTable);
  return [draft, ...parents]
    .flatMap(({ dimensions, fields }) => dimensions.flatMap((column) => fields.get(column) ?? []))
    .find(({ dataType }) => dataType && isTemporal(dataType))?.name;
}

function measuresOf(
  table: string,
  facts: readonly ElementDefinition[],
  names: NamePool,
): ElementDefinition[] {
  const measure = (name: string, formula: string): ElementDefinition => ({
    name: names.take(name),
    bindings: [{ tableKind: 'factTable', table, formula }],
  });
  return [
    measure(`${table} count`, 'COUNT(*)'),
    ...facts.map(({ name }) => {
      const [word, aggregate] = /\b(price|rate|ratio|percent|pct|score|rating|age)$/i.test(name)
        ? ['Average', 'AVG']
        : [/^total\b/i.test(name) ? 'Sum of' : 'Total', 'SUM'];
      return measure(`${word} ${name.toLowerCase()}`, `${aggregate}(${printReference(name)})`);
    }),
  ];
}

/** A text dimension of each of the first groups that the table joins, or else one of its own. */
function labelsOf(draft: Draft, drafts: ReadonlyMap<WarehouseTable, Draft>): string[] {
  const labelOf = ({ dimensions, fields }: Draft): string[] => {
    const texts = dimensions.filter(({ dataType }) => dataType === 'text');
    const column = texts.find(({ name }) => /name|title|label/i.test(name)) ?? texts[0];
    const field = column && fields.get(column);
    return field ? [field.name] : [];
  };
  const joined = draft.links
    .flatMap(({ target, needsRole }) => (needsRole ? [] : (drafts.get(target) ?? [])))
    .flatMap(labelOf);
  return joined.length > 0 ? joined.slice(0, 3) : labelOf(draft);
}

/** Groups come first in a model file, and a draft in that order needs no row numbers. */
function inFileOrder(model: ModelDefinition): ModelDefinition {
  const rank = (kind: string | undefined): number => Number(kind === 'factTable');
  model.dimensions.sort(
    (a, b) => rank(a.bindings?.[0]?.tableKind) - rank(b.bindings?.[0]?.tableKind),
  );
  model.relationships.sort((a, b) => rank(a.sourceKind) - rank(b.sourceKind));
  return model;
}
