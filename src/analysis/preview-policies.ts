import { printFormula } from '../formula/print-formula';
import type { Policy, RowRule, VersionGraph } from '../model/graph';
import { accessOf } from '../model/policies/access';
import { bindingOf, type Actor } from '../model/policies/actor';
import { withActorValues } from '../plan/policies/actor-values';
import { rulesOn } from '../plan/policies/row-conditions';
import { sqlCondition } from '../plan/policies/sql-condition';
import { attempt } from '../plan/refusal';
import { filter, flatMap, map } from '../slices/loops';
import { sliceable, type Steps } from '../slices/steps';

/** What a version's policies come to for one actor. It names hidden things, so it is for their authors. */
export interface PolicyPreview {
  readonly policies: readonly {
    readonly name: string;
    readonly binds: boolean;
    readonly reason: string;
  }[];
  readonly rules: readonly {
    readonly policy: string;
    readonly rule: string;
    readonly tables: readonly string[];
  }[];
  /** With all that rests on what the policies name. */
  readonly hidden: readonly string[];
  readonly masks: readonly { readonly element: string; readonly formula: string }[];
  /** Why a table cannot be read at all. */
  readonly refusals: readonly string[];
}

export const previewPolicies = sliceable(function* (
  graph: VersionGraph,
  actor: Actor,
): Steps<PolicyPreview> {
  const access = accessOf(graph, actor);
  const { whole, restrictions } = access;
  const catalog = yield* access.bindCatalog.steps();
  const ruled = yield* map(whole.datasets, (table) => ({
    table,
    result: attempt(() => rulesOn(table, access)),
  }));
  // Filling in a rule refuses an attribute that is missing or unfit.
  const filled = yield* flatMap(ruled, ({ table, result }) =>
    ('errors' in result ? [] : result).map((rule) =>
      attempt(() =>
        rule.kind === 'sql'
          ? sqlCondition(rule, table, actor, undefined, 'UTC')
          : withActorValues(rule.condition, actor, 'UTC'),
      ),
    ),
  );
  const tablesOf = ({ guards }: Policy, rule: RowRule): string[] =>
    guards
      ? [guards.name]
      : ruled.flatMap(({ table, result }) =>
          Array.isArray(result) && result.includes(rule) ? [table.name] : [],
        );
  const binding = [...restrictions.policies, ...[...restrictions.admissions.values()].flat()];
  const lists = [
    'measures',
    'dimensions',
    'facts',
    'factTables',
    'dimensionGroups',
    'dataMarts',
    'views',
  ] as const;
  const hidden: string[][] = [];
  for (const list of lists)
    hidden.push(
      yield* filter(whole[list].names(), (name) => catalog[list].get(name) === undefined),
    );
  return {
    policies: whole.policies.all.map((policy) => ({
      name: policy.name,
      ...bindingOf(policy, actor),
    })),
    rules: binding.flatMap((policy) =>
      policy.rules.map((rule) => ({
        policy: policy.name,
        rule: rule.definition.formula ?? rule.definition.sql ?? '',
        tables: tablesOf(policy, rule),
      })),
    ),
    hidden: hidden.flat(),
    masks: [...restrictions.masks].map(([{ name }, mask]) => ({
      element: name,
      formula: printFormula(mask),
    })),
    refusals: [
      ...new Set(
        [...ruled.map(({ result }) => result), ...filled].flatMap((result) =>
          'errors' in result ? result.errors.map(({ message }) => message) : [],
        ),
      ),
    ],
  };
});
