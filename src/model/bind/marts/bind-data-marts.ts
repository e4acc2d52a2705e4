import type { DataMartDefinition, ModelDefinition } from '../../definition';
import type {
  Connection,
  CustomGrain,
  DataMart,
  MeasureAttribute,
  PhysicalView,
} from '../../graph';
import { freeAttribute, MEASURE_ATTRIBUTES, MEASURE_NAME } from './measure-attributes';
import { NameIndex, nameKey } from '../../name-index';
import type { Elements } from '../elements/bind-elements';
import { bindMartField, bindMartMeasure } from './bind-mart-items';
import { physicalTable, type Tables } from '../bind-tables';
import { addOnce, nodeOf, mutable } from '../mutable';
import { placeOf, type Reporter } from '../reporter';
import { flatMap, map } from '../../../slices/loops';
import type { Steps } from '../../../slices/steps';

interface Context {
  readonly connections: NameIndex<Connection>;
  readonly tables: Tables;
  readonly elements: Elements;
  readonly grains: readonly CustomGrain[];
  readonly report: Reporter;
}

const FIRST_FREE_ATTRIBUTE_ID = 100;

/** Resolves what marts name. Whether one can produce SQL is for the compiler to say. */
export function* bindDataMarts(
  { dataMarts }: ModelDefinition,
  context: Context,
): Steps<NameIndex<DataMart>> {
  const freeNames = new Set(
    dataMarts.length === 0
      ? []
      : yield* flatMap(context.elements.measures.all, ({ definition }) =>
          Object.keys(definition.attributes ?? {}),
        ),
  );
  const attributes = new NameIndex([
    ...MEASURE_ATTRIBUTES,
    ...[...freeNames].map((name, index) => freeAttribute(FIRST_FREE_ATTRIBUTE_ID + index, name)),
  ]);
  return new NameIndex(
    yield* map(dataMarts, (definition) => bindDataMart(definition, attributes, context)),
  );
}

function bindDataMart(
  definition: DataMartDefinition,
  attributes: NameIndex<MeasureAttribute>,
  context: Context,
): DataMart {
  const { tables, elements, grains, report } = context;
  const mart = mutable<DataMart>({
    kind: 'dataMart',
    ...nodeOf(definition),
    factTables: [],
    dimensions: [],
    facts: [],
    measures: [],
    measureAttributes: [],
    problem: definition.invalidReason,
  });
  for (const [index, name] of definition.factTables.entries()) {
    const place = placeOf(mart, `factTables.${index}`);
    const table = report.find(tables.factTables, 'fact table', name, place);
    if (table === undefined) continue;
    if (mart.factTables.includes(table))
      report.error(place, `It lists "${name}" twice.`, 'Remove one of the two.');
    else mart.factTables.push(table);
    addOnce(table.dataMarts, mart);
  }
  mart.mergeType = mart.factTables.length > 1 ? (definition.mergeType ?? 'union') : undefined;

  const items = { mart, elements, grains, report };
  mart.dimensions = (definition.dimensions ?? []).flatMap((item) =>
    bindMartField(item, elements.dimensions, 'dimension', items),
  );
  mart.facts = (definition.facts ?? []).flatMap((item) =>
    bindMartField(item, elements.facts, 'fact', items),
  );
  mart.measures = (definition.measures ?? []).flatMap((item) => bindMartMeasure(item, items));
  mart.measureAttributes = bindAttributes(mart, attributes, report);
  mart.view = bindView(mart, context);
  return mart;
}

function bindAttributes(
  mart: DataMart,
  known: NameIndex<MeasureAttribute>,
  report: Reporter,
): MeasureAttribute[] {
  const { type, measureAttributes: chosen = [] } = mart.definition;
  if (type !== 'with_grouping_and_pivoting') {
    if (chosen.length > 0) {
      report.error(
        placeOf(mart, 'measureAttributes'),
        'Only a pivoted mart has measure attributes.',
        'Make its type with_grouping_and_pivoting, or remove them.',
      );
    }
    return [];
  }
  const bound = chosen.flatMap(({ id, name }, index) => {
    // One that came with an id is another server's, and need not be one of ours.
    if (id !== undefined) return [{ ...(known.get(name) ?? freeAttribute(id, name)), id, name }];
    return (
      report.find(known, 'measure attribute', name, placeOf(mart, `measureAttributes.${index}`)) ??
      []
    );
  });
  const isName = ({ name }: MeasureAttribute): boolean =>
    nameKey(name) === nameKey(MEASURE_NAME.name);
  return [bound.find(isName) ?? MEASURE_NAME, ...bound.filter((attribute) => !isName(attribute))];
}

function bindView(mart: DataMart, { connections, report }: Context): PhysicalView | undefined {
  const definition = mart.definition.view;
  if (definition === undefined) return undefined;
  const place = {
    node: mart,
    origin: definition.origin ?? mart.definition.origin,
    key: 'connection',
  };
  const connection =
    definition.connection === undefined
      ? mart.factTables[0]?.connection
      : report.find(connections, 'connection', definition.connection, place);
  const view: PhysicalView = {
    kind: 'physicalView',
    name: definition.name,
    definition,
    mart,
    connection,
    physical: physicalTable({ ...definition, table: definition.name }, connection?.definition),
  };
  if (connection) addOnce(connection.views, view);
  return view;
}
