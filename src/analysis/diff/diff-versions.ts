import { isTemporal } from '../../formula/data-type';
import type { DataMart, VersionGraph } from '../../model/graph';
import { KINDS, kindsWith } from '../../model/kinds';
import { nameKey } from '../../model/name-index';
import { NAMED } from '../../model/schema/common';
import { PHYSICAL_VIEW } from '../../model/schema/data-mart';
import { CALENDAR, VERSION } from '../../model/schema/version';
import type { LineageNode } from '../lineage/lineage-node';
import { restrictedBy } from '../lineage/read-policy';
import { perGraph } from '../../model/per-graph';
import { affectedBy } from './affected-by';
import type { Change } from './change';
import { columnChanges } from './column-changes';
import { comparePart, isElement, type CompileMart } from './compare-part';
import { describeChange } from './describe-change';
import { matchParts } from './matching/match-parts';
import {
  compareProperties,
  statedProperties,
  type Property,
  type PropertyDifference,
} from './properties/property';
import { reroutedBy } from './reroutes';
import type { Part, Side, Sides } from './side';
import { changedNodes } from './properties/sql-model-properties';
import { flatMap } from '../../slices/loops';
import { once, sliceable, type Sliceable, type Steps } from '../../slices/steps';

/** What changed from one version to another: breaking changes first, then from the warehouse up. */
export const diffVersions = sliceable(
  (before: VersionGraph, after: VersionGraph, compile: CompileMart) => {
    const known = diffsFrom(before);
    const diff = known.get(after) ?? once(() => compareVersions(before, after, compile));
    known.set(after, diff);
    return diff.steps();
  },
);

const diffsFrom = perGraph(() => new WeakMap<VersionGraph, Sliceable<[], readonly Change[]>>());

function* compareVersions(
  older: VersionGraph,
  newer: VersionGraph,
  compile: CompileMart,
): Steps<readonly Change[]> {
  const sides = yield* matchParts(older, newer);
  const { before, after } = sides;
  const changes = [
    ...versionChanges(sides),
    ...(yield* columnChanges(sides)),
    ...(yield* flatMap(partsOf(older), (was) => {
      const is = before.counterpart(was);
      return is ? modification(was, is, sides, compile) : removal(was, sides);
    })),
    ...(yield* flatMap(partsOf(newer), (is) => (after.counterpart(is) ? [] : addition(is, sides)))),
    ...before.graph.dataMarts.all.flatMap((was) =>
      physicalViewChange(was, before.counterpart(was), sides),
    ),
    ...after.graph.dataMarts.all.flatMap((is) =>
      after.counterpart(is) ? [] : physicalViewChange(undefined, is, sides),
    ),
  ];
  return changes.map(gradeRollup).sort((a, b) => Number(b.breaking) - Number(a.breaking));
}

/** A rollup that is built only to answer queries faster changes no answer, whatever happens to it. */
function gradeRollup(change: Change): Change {
  const { before } = change;
  const mart = before?.kind === 'physicalView' ? before.mart : before;
  if (mart?.kind !== 'dataMart' || !isCache(mart)) return change;
  const properties = change.properties.map((one) => ({ ...one, breaking: false }));
  return { ...change, breaking: false, properties };
}

function isCache({ definition }: DataMart): boolean {
  return definition.servesQueries === true && definition.build !== undefined;
}

function partsOf(graph: VersionGraph): Part[] {
  return kindsWith('nodes').flatMap<Part>((kind) =>
    kind === 'physicalView' ? [] : KINDS[kind].nodes(graph),
  );
}

export const AFFECTS_NOTHING = { affectedIn: 'after', affected: (): LineageNode[] => [] } as const;

function removal(was: Part, { before }: Sides): Change {
  return describeChange({
    before: was,
    breaking: true,
    affectedIn: 'before',
    affected: () => downstreamOf(was, before.graph),
  });
}

function addition(is: Part, sides: Sides): Change {
  if (is.kind === 'policy') {
    const affected = (): LineageNode[] => downstreamOf(is, sides.after.graph);
    return describeChange({ after: is, breaking: true, affectedIn: 'after', affected });
  }
  const reroute = is.kind === 'relationship' ? reroutedBy(is, sides) : undefined;
  if (reroute === undefined) return describeChange({ ...AFFECTS_NOTHING, after: is });
  const { reason: remark, affected } = reroute;
  return describeChange({ after: is, breaking: true, remark, affectedIn: 'before', affected });
}

function modification(was: Part, is: Part, sides: Sides, compile: CompileMart): Change[] {
  const properties = comparePart(was, is, sides, compile);
  // A relationship without a name of its own is called after its ends.
  const isRenamed = was.definition.name !== is.definition.name && was.name !== is.name;
  if (!isRenamed && properties.length === 0) return [];

  // Names are matched in any letter case and by former ones, but a mart's heading is spelled as its element is.
  const breaking =
    isRenamed &&
    is.kind !== 'policy' &&
    (isElement(is)
      ? sides.after.graph.element(was.name) !== is || !is.dataMarts.every(isCache)
      : nameKey(was.name) !== nameKey(is.name));
  const effects = properties.filter(({ propagates }) => propagates);
  const common = { before: was, after: is, isRenamed, properties, breaking };
  if (!breaking && effects.length === 0) return [describeChange({ ...common, ...AFFECTS_NOTHING })];

  // Those who lose a binding are found only in the old graph.
  const isLoss = effects.some(
    ({ table, after }) => (table ?? is.kind === 'sqlModel') && after === undefined,
  );
  const [side, part] = isLoss ? [sides.before, was] : [sides.after, is];
  const tables = effects.flatMap(({ table }) =>
    table ? [table, side === sides.before ? (sides.after.counterpart(table) ?? table) : table] : [],
  );
  const isLocal = !breaking && effects.every(({ table }) => table !== undefined);
  const isDateOnly = !breaking && effects.every(({ property }) => property === 'primary_date');
  const affected = (): LineageNode[] => {
    if (part.kind === 'sqlModel' && !breaking)
      return affectedBy(side.graph, changedNodes(side.graph, part, effects)).filter(
        (node) => node !== part,
      );
    if (isLocal && isElement(part)) return affectedBy(side.graph, [part], tables);
    const all = downstreamOf(part, side.graph);
    if (!isDateOnly || part.kind !== 'factTable') return all;
    // A table's primary date is nothing to its fields and joins.
    const measures = all.filter(({ kind }) => kind === 'measure');
    return [...measures, ...affectedBy(side.graph, measures)];
  };
  return [describeChange({ ...common, affectedIn: isLoss ? 'before' : 'after', affected })];
}

function downstreamOf(part: Part, graph: VersionGraph): LineageNode[] {
  if (part.kind !== 'connection' && part.kind !== 'policy') return affectedBy(graph, [part]);
  const roots = part.kind === 'policy' ? restrictedBy(graph, part) : part.datasets;
  return [...roots, ...affectedBy(graph, roots).filter((node) => node !== part)];
}

function physicalViewChange(
  older: DataMart | undefined,
  newer: DataMart | undefined,
  sides: Sides,
): Change[] {
  const [before, after] = [older?.view, newer?.view];
  if (!before && !after) return [];
  if (!before || !after)
    return [describeChange({ ...AFFECTS_NOTHING, before, after, breaking: after === undefined })];
  const properties = compareProperties(
    statedProperties(PHYSICAL_VIEW, before.definition, sides.before, { except: ['name'] }),
    statedProperties(PHYSICAL_VIEW, after.definition, sides.after, { except: ['name'] }),
  );
  const isRenamed = before.name !== after.name;
  if (!isRenamed && properties.length === 0) return [];
  return [
    describeChange({
      ...AFFECTS_NOTHING,
      before,
      after,
      properties,
      isRenamed,
      breaking: isRenamed,
    }),
  ];
}

/** Versions of different names differ in their ids, descriptions and standing as a matter of course. */
function versionChanges({ before, after }: Sides): Change[] {
  const [older, newer] = [before.graph.definition, after.graph.definition];
  const differences = (read: (side: Side) => Property[]): PropertyDifference[] =>
    compareProperties(read(before), read(after));
  const identity = older.version.name === newer.version.name ? [] : IDENTITY;
  const calendar = differences((side) =>
    statedProperties(CALENDAR, side.graph.definition.version.calendar ?? {}, side),
  );
  const settings = differences((side) => {
    const { version, project } = side.graph.definition;
    const within = { label: ' of the project', key: 'project' };
    return [
      ...statedProperties(VERSION, version, side, { except: ['name', 'calendar', ...identity] }),
      ...(older.project.name === newer.project.name
        ? statedProperties(NAMED, project, side, { except: ['name'], within })
        : []),
    ];
  });
  const affected = (): LineageNode[] => {
    const dates = after.graph.dimensions.all.filter(({ dataType }) => isTemporal(dataType));
    return [...dates, ...affectedBy(after.graph, dates)];
  };
  return [
    describeChange({ name: 'calendar', properties: calendar, affectedIn: 'after', affected }),
    describeChange({ name: newer.version.name, properties: settings, ...AFFECTS_NOTHING }),
  ].filter(({ properties }) => properties.length > 0);
}

const IDENTITY = ['id', 'description', 'global'] as const;
