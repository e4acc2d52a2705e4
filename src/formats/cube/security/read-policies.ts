import { printReference } from '../../../formula/print-formula';
import type { Attributes, PolicyDefinition } from '../../../model/definition';
import type { Element } from '../../builder/references';
import { attempt, unsupported } from '../../builder/unsupported';
import { plainKey, type Entry } from '../../documents/entry';
import type { ByName } from '../../peers/by-name';
import { cubeFilter, filteredMember } from '../cube-filter';
import { memberSource } from '../cube-sql';
import type { MemberOwner } from '../cube';
import { inherited } from '../inherited';
import { attributeIn, CONTEXT } from './security-context';
import { withoutBraces } from '../without-braces';

const KEYS = {
  policy: 'group groups role conditions member_level member_masking row_level',
  members: 'includes excludes',
  rows: 'filters allow_all',
};

/**
 * The `access_policy` of a cube or a view. `shown` has what a policy hides or masks for each of its
 * members: in a view, that is the element that lists the member under the view's name.
 */
export function readPolicies(owner: MemberOwner, shown: ByName<Element>): void {
  const { lineage, builder } = owner;
  const name = lineage[0]?.name ?? '';
  const entries = lineage.toReversed().flatMap((one) => one.entries('access_policy'));
  for (const [index, entry] of entries.entries()) {
    const policy: PolicyDefinition = { name: '', admitsTo: name, origin: entry.origin };
    const alternatives = attempt(policy, () => {
      requireKnown(entry, KEYS.policy);
      policy.for = groupsOf(entry);
      policy.rows = rowsOf(entry.child('row_level'), owner);
      restrictMembers(policy, entry, owner, shown);
      return conditionsOf(entry);
    }) ?? [undefined];
    const label = `${name} policy ${index + 1}`;
    // A condition that never holds leaves a policy for no group, which still closes the cube.
    if (alternatives.length === 0) builder.addPolicy({ ...policy, name: label, for: [] });
    for (const [at, when] of alternatives.entries())
      builder.addPolicy({ ...policy, name: at === 0 ? label : `${label}.${at + 1}`, when });
  }
}

/** Whether a cube, a view or a member is kept from queries. */
export function isPrivate(entry: Entry | undefined): boolean {
  // One that Cube shows to some callers only is kept from all, since we cannot tell which.
  return ['public', 'shown'].some((key) => {
    const text = entry?.text(key);
    return text !== undefined && (CONTEXT.test(text) || entry?.flag(key) === false);
  });
}

/** A slip in a key would open what it was meant to close. */
function requireKnown(entry: Entry, keys: string): void {
  const known = keys.split(' ').map(plainKey);
  const unknown = Object.keys(entry.whole ?? {}).find((key) => !known.includes(plainKey(key)));
  if (unknown !== undefined) unsupported(`Its key "${unknown}" is not known.`);
}

function groupsOf(entry: Entry): string[] | undefined {
  const groups = ['group', 'groups', 'role'].flatMap((key) => entry.texts(key));
  if (groups.length === 0) unsupported('It names no group.');
  return groups.includes('*') ? undefined : groups;
}

function rowsOf(level: Entry, owner: MemberOwner): PolicyDefinition['rows'] {
  requireKnown(level, KEYS.rows);
  const find = (path: string): Element => filteredMember(path, owner);
  const allowsAll = level.flag('allow_all');
  const filters = allowsAll === true ? [] : level.entries('filters');
  if (filters.length === 0) return allowsAll === false ? [{ formula: 'FALSE' }] : undefined;
  return filters.map((filter) => ({ formula: cubeFilter(filter, find), origin: filter.origin }));
}

/** What `member_level` leaves out is masked if `member_masking` takes it in, and otherwise hidden. */
function restrictMembers(
  policy: PolicyDefinition,
  entry: Entry,
  owner: MemberOwner,
  shown: ByName<Element>,
): void {
  const chosen = (key: string): Set<Element> => {
    const level = entry.child(key);
    requireKnown(level, KEYS.members);
    const listed = (list: string): Element[] =>
      level
        .texts(list)
        .flatMap((path) => (path === '*' ? shown.all : shown.need(path.split('.').at(-1) ?? '')));
    const excluded = listed('excludes');
    const included = level.has('includes') ? listed('includes') : shown.all;
    return new Set(included.filter((member) => !excluded.includes(member)));
  };
  const [plain, masked] = [chosen('member_level'), chosen('member_masking')];
  for (const name of shown.names) {
    const member = shown.need(name);
    if (plain.has(member)) continue;
    owner.builder.elements.about(member).isRestricted = true;
    if (entry.has('member_masking') && masked.has(member))
      (policy.mask ??= {})[member.name] = maskOf(owner.members.need(name), owner);
    else (policy.hide ??= []).push(member.name);
  }
}

/** A member's `mask` as a formula. Without one, it is NULL. */
function maskOf(member: Element, owner: MemberOwner): string {
  const { builder, peers } = owner;
  const { entry, kind, dataset } = builder.elements.about(member);
  if (entry?.shapeOf('mask') !== 'map') {
    const value = entry?.text('mask');
    if (value === undefined) return 'NULL';
    const isText =
      kind !== 'measure' && member.dataType !== 'numeric' && member.dataType !== 'boolean';
    return isText || !/^(-?\d+(\.\d+)?|true|false)$/i.test(value)
      ? `'${value.replaceAll("'", "''")}'`
      : value;
  }
  const name = `${member.name} (mask)`;
  if (builder.elements.named(name) === undefined) {
    const home = peers.all.find((cube) => cube.dataset === dataset) ?? owner;
    const { ownNames = [] } =
      inherited(home.lineage, `${kind}s`).find((one) => one.entry.name === entry.name) ?? {};
    const sql = memberSource(entry, home, ownNames).read(entry.child('mask').required('sql') ?? '');
    const mask: Element = { name, hidden: true, dataType: member.dataType, origin: entry.origin };
    builder.addElement(kind, mask, { internal: true, dataset, isMask: true });
    builder.bind(mask, sql, { dataset });
  }
  return printReference(name);
}

/** The `conditions` of a policy, as sets of attributes of which an actor must have one. */
function conditionsOf(entry: Entry): (Attributes | undefined)[] {
  let alternatives: Attributes[] = [{}];
  for (const condition of entry.entries('conditions')) {
    const text = withoutBraces(condition.required('if') ?? '');
    const options = text.split(/\s+or\s+/).map((option) => option.split(/\s+and\s+/));
    alternatives = alternatives.flatMap((earlier) =>
      options.flatMap((tests) => tests.reduce<Attributes[]>(withTest, [earlier])),
    );
    if (alternatives.length > MOST_ALTERNATIVES) unsupported('Its conditions have too many cases.');
  }
  return alternatives.map((when) => (Object.keys(when).length > 0 ? when : undefined));
}

const MOST_ALTERNATIVES = 64;

/** Those of the sets of attributes that can also meet a test, with what it asks of them. */
function withTest(sets: Attributes[], test: string): Attributes[] {
  const [, not, inner, bare = ''] = /^(not\b\s*)?(?:\(([^()]*)\)|(.*))$/s.exec(test) ?? [];
  const [word, wanted] = [(inner ?? bare).trim(), not === undefined];
  if (/^(true|false)$/i.test(word)) return /^true$/i.test(word) === wanted ? sets : [];
  const name =
    attributeIn(word) ??
    unsupported(`Its condition "${test}" is more than attributes with and, or and not.`);
  return sets.filter((set) => set[name] !== !wanted).map((set) => ({ ...set, [name]: wanted }));
}
