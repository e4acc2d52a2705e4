import { dependencyOrder } from '../../../model/bind/elements/dependency-order';
import type {
  Element,
  Relationship,
  Table,
  VerificationFilter,
  VersionGraph,
} from '../../../model/graph';
import { groupBy } from '../../../model/group-by';
import { KINDS } from '../../../model/kinds';
import { nameKey } from '../../../model/name-index';
import { Matcher, type MatchKey } from './matcher';
import { partProperties, sourceProperties } from '../properties/part-properties';
import { fingerprint } from '../properties/property';
import { Side, type Part, type PartKind, type Sides } from '../side';
import type { Steps } from '../../../slices/steps';

/**
 * Finds each part's counterpart: by name, then by an id that can be trusted, then by what it means.
 * Kinds go in the order they refer to each other, so a part is recognised even though what it names
 * was renamed with it.
 */
export function* matchParts(older: VersionGraph, newer: VersionGraph): Steps<Sides> {
  const sides = { before: new Side(older, true), after: new Side(newer, false) };
  yield* sides.before.collectFormulas();
  yield* sides.after.collectFormulas();
  const matcher = <T extends Part>(list: (graph: VersionGraph) => readonly T[]): Matcher<T> =>
    new Matcher(sides, list(older), list(newer));
  const plainly = (kind: PartKind): Steps<void> => {
    const parts = matcher<Part>(KINDS[kind].nodes);
    return parts.by(name, parts.id, sameMeaning);
  };

  yield* plainly('connection');
  yield* plainly('parameter');
  // The new version finds an element by its former names too.
  const presentName: MatchKey<Element> = (element) => newer.element(element.name)?.name;
  const elements = [KINDS.fact, KINDS.dimension, KINDS.measure].map(({ nodes }) =>
    matcher<Element>(nodes),
  );
  for (const kind of elements) yield* kind.by(name, presentName, kind.id);
  for (const { nodes } of [KINDS.dimensionGroup, KINDS.factTable]) {
    const tables = matcher<Table>(nodes);
    yield* tables.by(name, tables.id, both(sameRows, sameMembers), sameRows, sameMembers);
  }
  const joins = matcher(KINDS.relationship.nodes);
  yield* joins.by(
    sameMeaning,
    both(sameEnds, ({ role }) => nameKey(role ?? '')),
    joins.id,
    both(sameEnds, ({ foreignKey }) => foreignKey.join()),
  );
  renameRoles(sides.before);
  yield* matchRenamedElements(elements, sides);
  const filters = matcher(KINDS.verificationFilter.nodes);
  yield* filters.by(
    both<VerificationFilter>(({ factTable }, side) => side.name(factTable), name),
    filters.id,
    sameMeaning,
  );
  for (const kind of ['dataMart', 'view', 'policy'] as const) yield* plainly(kind);
  yield* matcher(KINDS.sqlModel.nodes).by(name, ({ definition }) => definition.sql);
  return sides;
}

const name: MatchKey<Part> = (part) => nameKey(part.name);

const sameMeaning: MatchKey<Part> = (part, side) =>
  fingerprint(partProperties(part, side)) || undefined;

const sameRows: MatchKey<Table> = (table, side) => {
  const source = fingerprint(sourceProperties(table));
  return source === '' ? undefined : `${side.name(table.connection)} ${source}`;
};

const sameMembers: MatchKey<Table> = ({ dimensions, facts, measures }, side) => {
  const all = [...dimensions, ...facts, ...measures];
  return all.length === 0 ? undefined : JSON.stringify(all.map((one) => side.name(one)).sort());
};

const sameEnds: MatchKey<Relationship> = ({ source, target }, side) =>
  JSON.stringify([side.table(source), side.name(target)]);

/** An element that is not bound yet is known by its words alone. */
const sameWords: MatchKey<Element> = ({ bindings, definition: { title, description } }) =>
  bindings.length === 0 && (title ?? description)
    ? JSON.stringify([title, description])
    : undefined;

function both<T extends Part>(first: MatchKey<T>, second: MatchKey<T>): MatchKey<T> {
  return (part, side) => {
    const keys = [first(part, side), second(part, side)];
    return keys.includes(undefined) ? undefined : JSON.stringify(keys);
  };
}

/** A role is renamed when every relationship that had it now has the same other one. */
function renameRoles(before: Side): void {
  const byRole = groupBy(before.graph.relationships, ({ role }) => role && nameKey(role));
  for (const [role, relationships] of byRole) {
    const now = new Set(relationships.map((older) => before.counterpart(older)?.role));
    const [newRole] = now;
    if (now.size === 1 && newRole !== undefined) before.renameRole(role, newRole);
  }
}

/** Level by level from the columns up, so that each formula is compared under the new names. */
function* matchRenamedElements(kinds: readonly Matcher<Element>[], { before }: Sides): Steps<void> {
  const { facts, dimensions, measures } = before.graph;
  const levels = new Map<Element, number>();
  const { order } = yield* dependencyOrder([...facts.all, ...dimensions.all, ...measures.all]);
  for (const element of order) {
    if (before.counterpart(element)) continue;
    const below = element.references.map((named) => levels.get(named) ?? 0);
    levels.set(element, 1 + below.reduce((a, b) => Math.max(a, b), 0));
  }
  const byLevel = [...groupBy(levels.keys(), (element) => levels.get(element))];
  for (const [, elements] of byLevel.sort(([a], [b]) => a - b))
    for (const kind of kinds)
      for (const key of [sameMeaning, sameWords]) yield* kind.among(elements, key);
}
