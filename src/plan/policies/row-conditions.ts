import type { Expression } from '../../formula/ast';
import { tick } from '../../formula/time-limit';
import { rowReferencesOf } from '../../formula/walk';
import type { Element, Policy, RowRule, Table, VersionGraph, View } from '../../model/graph';
import { reach } from '../../model/joins/reach';
import { mention, mentionFirst } from '../../model/kinds';
import type { Access } from '../../model/policies/access';
import { shows } from '../../model/policies/restrictions';
import { remembered } from '../../model/remembered';
import { refuse } from '../refusal';
import { allOf, anyOf } from '../tree/expressions';
import { listingOf, listingsOf } from '../../model/policies/listing';
import type { Planned } from '../planned';

const knownRules = remembered<Access, Map<Table, readonly RowRule[]>>(() => new Map());

/** The rules of the policies that hold together, for one table of the whole version. */
export function rulesOn(table: Table, access: Access): readonly RowRule[] {
  const known = knownRules(access).get(table);
  if (known) return known;
  const rules = findRules(table, access);
  knownRules(access).set(table, rules);
  return rules;
}

function findRules(table: Table, { whole, restrictions }: Access): RowRule[] {
  return restrictions.policies.flatMap((policy) => {
    if (policy.problem !== undefined)
      refuse(`${mentionFirst(policy)} cannot be applied, so nothing can be read under it.`, policy);
    return policy.rules.filter((rule) => {
      if (rule.kind === 'formula') return reachesAll(table, rule.condition, policy, whole);
      if (rule.unsure.includes(table))
        refuse(
          `It is unknown whether ${mention(policy)} covers ${mention(table)}.`,
          policy,
          'Refresh the connection, or list the tables in its rule.',
        );
      return rule.tables.includes(table);
    });
  });
}

/**
 * What the rows of a table must meet under the policies that admit to it, or to a view in use. For
 * each element that is `used`, one of the policies that grant it must admit the row.
 */
export function admissionsOn(
  table: Table,
  used: () => ReadonlySet<Element>,
  { whole, restrictions }: Access,
): Expression[] {
  if (restrictions.admissions.size === 0) return [];
  tick(restrictions.admissions.size);
  return [...restrictions.admissions].flatMap(([guarded, admitting]) => {
    if (guarded !== table && guarded.kind !== 'view') return [];
    const members = membersOf(guarded, whole).filter((element) => used().has(element));
    if (guarded !== table && members.length === 0) return [];
    const granting = (element: Element): Policy[] =>
      admitting.filter((policy) =>
        restrictions.masks.has(element) ? !policy.hides.includes(element) : shows(policy, element),
      );
    const sets = members.length === 0 ? [admitting] : members.map(granting);
    const distinct = new Map(sets.map((set) => [set.map(({ id }) => id).join(), set]));
    return [...distinct.values()].flatMap((set) => {
      const options = set.map((policy) => ({
        policy,
        conditions: policy.rules.flatMap((rule) =>
          rule.kind === 'formula' ? [rule.condition] : [],
        ),
      }));
      if (options.some(({ conditions }) => conditions.length === 0)) return [];
      const reached = options.filter(
        ({ policy, conditions }) =>
          guarded === table || reachesAll(table, allOf(conditions), policy, whole),
      );
      if (reached.length === 0) return guarded === table ? [{ kind: 'boolean', value: false }] : [];
      return [anyOf(reached.map(({ conditions }) => allOf(conditions)))];
    });
  });
}

/** A view's rules hold for all its tables only where the rows are read from its root. */
export function requireViewsCovered(
  { listings = [] }: Planned,
  used: () => ReadonlySet<Element>,
  access: Access,
): void {
  const { whole, restrictions } = access;
  for (const [view, admitting] of restrictions.admissions) {
    if (view.kind !== 'view' || view.root === undefined) continue;
    const { root } = view;
    const members = view.members.filter((member) => used().has(listingOf(view, member, whole)));
    const ruled = admitting.filter(({ rules }) => rules.length > 0);
    if (members.length === 0 || ruled.length === 0) continue;
    for (const policy of ruled)
      for (const rule of policy.rules)
        if (rule.kind === 'formula' && !reachesAll(root, rule.condition, policy, whole))
          cannotApply(policy, root);
    const own = listingsOf(view, whole).filter((one, at) => one !== view.members[at]?.element);
    const isThroughView = own.some(({ name }) => listings.some((one) => one.name === name));
    if (!isThroughView && own.some((one) => used().has(one)))
      refuse(
        `${mentionFirst(view)} has a policy, so a query must name at least one of its members itself.`,
        view,
      );
  }
}

function membersOf(guarded: Table | View, graph: VersionGraph): Element[] {
  return guarded.kind === 'view'
    ? listingsOf(guarded, graph)
    : [...guarded.dimensions, ...guarded.facts, ...guarded.measures];
}

/** A table that has to do with a field but cannot settle how is refused, rather than left unfiltered. */
function reachesAll(
  table: Table,
  condition: Expression,
  policy: Policy,
  graph: VersionGraph,
): boolean {
  const results = rowReferencesOf(condition).flatMap(({ name, role }) => {
    const field = graph.element(name);
    return field && field.kind !== 'measure' ? [reach(table, field, role)] : [];
  });
  if (results.some((result) => !result.ok && result.reason === 'unreachable')) return false;
  return results.every(({ ok }) => ok) || cannotApply(policy, table);
}

/** It does not say why, since the cause may name what is hidden. */
export function cannotApply(policy: Policy | undefined, table: Table): never {
  return refuse(
    `${policy ? mentionFirst(policy) : 'A policy'} cannot be applied to ${mention(table)}, so its rows cannot be read.`,
    policy,
    "To see why, its author can ask for the rule's elements from that table, unrestricted.",
  );
}
