import { isServedAsGroup } from '../../model/dimension-groups';
import type * as model from '../../model/graph';
import { Dimension, DimensionTypeEnum } from '../types/elements/dimension';
import { Element } from '../types/elements/element';
import { DataTypeEnum, ElementStatusEnum, KindEnum } from '../types/enums';
import { Fact, FactTypeEnum } from '../types/elements/fact';
import { Measure, MeasureTypeEnum } from '../types/elements/measure';
import { defineListing, type Listing } from './define-listing';
import { contains, equals, named, type Filter } from './filters';

export const measureListing = elementListing<model.Measure>('Measure', Measure, {
  type: equals(MeasureTypeEnum, 'Of this type.', ({ type }) => type),
  sourceTable: named(
    'Bound in the fact table of this name, or aggregating it through other measures.',
    (measure) => [
      ...tableNames(measure, ({ kind }) => kind === 'factTable'),
      ...measure.sourceTables.map(({ name }) => name),
    ],
  ),
});

export const dimensionListing = elementListing<model.Dimension>('Dimension', Dimension, {
  type: equals(DimensionTypeEnum, 'Of this type.', ({ type }) => type),
  dimensionGroup: named('Bound in the group of this name.', (element) =>
    tableNames(element, isServedAsGroup),
  ),
});

export const factListing = elementListing<model.Fact>('Fact', Fact, {
  type: equals(FactTypeEnum, 'Of this type.', ({ type }) => type),
});

export const anyElementListing = elementListing<model.Element>('Element', Element, {
  kind: equals(KindEnum, 'Of this kind.', ({ kind }) => kind),
});

function elementListing<Item extends model.Element>(
  name: string,
  type: object,
  filters: Record<string, Filter<Item>>,
): Listing<Item> {
  return defineListing<Item>({
    name,
    node: () => type,
    keyOf: elementKey,
    defaultOrder: 'the row number',
    filters: {
      search: contains(
        'Its name, title, description or a synonym contains this.',
        ({ name, definition: { title, description, synonyms = [] } }) => [
          name,
          title,
          description,
          ...synonyms,
        ],
      ),
      status: equals(ElementStatusEnum, 'With this status.', statusOf),
      dataType: equals(DataTypeEnum, 'With values of this type.', ({ dataType }) => dataType),
      group: named('Filed under this group.', ({ definition }) => [definition.group]),
      block: named('Filed under this block.', ({ definition }) => [definition.block]),
      tag: named('With this tag.', ({ definition }) => definition.tags ?? []),
      hidden: equals(Boolean, 'Hidden, or not.', ({ definition }) => definition.hidden ?? false),
      factTable: named('Bound in the fact table of this name.', (element) =>
        tableNames(element, ({ kind }) => kind === 'factTable'),
      ),
      ...filters,
    },
    orders: {
      rowNumber: ['Its row number.', ({ rowNumber }) => rowNumber],
      name: ['Its name.', ({ name }) => name],
      title: ['Its title, or else its name.', ({ name, definition }) => definition.title ?? name],
      group: ['The group that it is filed under.', ({ definition }) => definition.group],
      block: ['The block that it is filed under.', ({ definition }) => definition.block],
      status: ['Its status.', statusOf],
      type: ['Its type.', ({ type }) => type],
      dataType: [
        'The type of its values.',
        ({ dataType }) => (dataType === 'unknown' ? undefined : dataType),
      ],
      table: [
        'The name of the first table that it is bound in.',
        ({ bindings }) => bindings[0]?.table?.name,
      ],
    },
  });
}

export function elementKey({ kind, id }: model.Element): string {
  return `${kind}:${id}`;
}

function statusOf({ definition }: model.Element): string {
  return definition.status ?? 'active';
}

function tableNames(
  { bindings }: model.Element,
  counts: (table: model.Table) => boolean,
): string[] {
  return bindings.flatMap(({ table }) => (table && counts(table) ? table.name : []));
}
