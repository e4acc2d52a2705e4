import { didYouMean, listWords } from '../../formula/suggest';
import { tick } from '../../formula/time-limit';
import { rowReferencesOf } from '../../formula/walk';
import { remembered } from '../remembered';
import { bindingsIn } from './bindings-in';
import { findPath, rolesTowards, type JoinPath } from './find-path';
import type { Binding, Field, Table } from '../graph';
import { mention, mentionFirst } from '../kinds';
import { NameIndex, nameKey } from '../name-index';

export type Reach = Reached | Unreached;

export interface Reached {
  readonly ok: true;
  /** Empty when the field is read in the table itself. */
  readonly path: JoinPath;
  /** Its formula's references are reached from the end of `path`. */
  readonly binding: Binding;
  /** Set when the binding has no table: its references without a role of their own take this one. */
  readonly inheritedRole?: string;
}

export interface Unreached {
  readonly ok: false;
  /** Only `unreachable` means that the table has nothing to do with the field. */
  readonly reason: 'unreachable' | 'unbound' | 'ambiguous' | 'unjoinable';
  readonly message: string;
  readonly suggestion?: string;
}

/**
 * How a table gets at a dimension or fact. Its own binding wins, then one in a group that it can
 * join, then a formula that belongs to no table, if all that the formula names can be reached.
 */
export function reach(from: Table, field: Field, role?: string): Reach {
  tick();
  const first = reachOneStep(from, field, role);
  if (!first.ok || first.binding.table !== undefined) return first;

  const complete = cacheOf(from).complete;
  const pending = new Set([first]);
  for (const reached of pending) {
    if (complete.has(reached)) continue;
    for (const { field: next, role: own } of fieldsNamedBy(reached.binding)) {
      const step = reachOneStep(from, next, own ?? reached.inheritedRole);
      if (!step.ok)
        return {
          ...step,
          message: `${mentionFirst(field)} rests on "${next.name}". ${step.message}`,
        };
      if (step.binding.table === undefined) pending.add(step);
    }
  }
  for (const reached of pending) complete.add(reached);
  return first;
}

/** The dimensions and facts that a binding's formula reads on its row, each with the role it is named through. */
export function fieldsNamedBy({ value, element }: Binding): { field: Field; role?: string }[] {
  if (value?.kind !== 'formula') return [];
  const byName = new NameIndex(element.references);
  return rowReferencesOf(value.expression).flatMap(({ name, role }) => {
    const field = byName.get(name);
    return field === undefined || field.kind === 'measure' ? [] : [{ field, role }];
  });
}

interface TableCache {
  /** Only successes are kept: they are bounded by the model, while roles asked for are not. */
  readonly steps: Map<Field, Map<string, Reached>>;
  readonly complete: Set<Reached>;
}

const cacheOf = remembered<Table, TableCache>(() => ({ steps: new Map(), complete: new Set() }));

function reachOneStep(from: Table, field: Field, role?: string): Reach {
  const own = role === undefined ? bindingsIn(field, from)[0] : undefined;
  if (own !== undefined) return { ok: true, path: [], binding: own };

  const { steps } = cacheOf(from);
  const key = role === undefined ? '' : nameKey(role);
  const known = steps.get(field)?.get(key);
  if (known !== undefined) return known;
  const result = chooseBinding(from, field, role);
  if (result.ok)
    steps.set(field, (steps.get(field) ?? new Map<string, Reached>()).set(key, result));
  return result;
}

function chooseBinding(from: Table, field: Field, role?: string): Reach {
  tick(field.bindings.length);
  const groups = new Set(
    field.bindings.flatMap(({ table }) => (table && table.incoming.length > 0 ? [table] : [])),
  );
  const [path, other] = groups.size === 0 ? [] : findPath(from, groups, role);
  if (path !== undefined && other !== undefined) {
    const roles = rolesTowards(from, groups).map((name) => `"${name}"`);
    return {
      ok: false,
      reason: 'ambiguous',
      message:
        `${mentionFirst(field)} can be reached from "${from.name}" in several ways, such as ${describePath(path)} and ${describePath(other)}.` +
        (roles.length > 0 ? ` The roles are ${listWords(roles)}.` : ''),
      suggestion:
        roles.length > 0
          ? 'Name one of the roles.'
          : 'Give all but one of the relationships a role.',
    };
  }
  const broken = path?.find((step) => step.problem !== undefined);
  if (broken?.problem !== undefined) {
    return {
      ok: false,
      reason: 'unjoinable',
      message: `${mentionFirst(field)} needs ${mention(broken)}, which cannot be joined: ${broken.problem}`,
    };
  }
  const binding = field.bindings.find(({ table }) => table === path?.at(-1)?.target);
  if (binding !== undefined)
    return {
      ok: true,
      path: path ?? [],
      binding,
      inheritedRole: path === undefined ? role : undefined,
    };

  if (field.bindings.length === 0) {
    return {
      ok: false,
      reason: 'unbound',
      message: `${mentionFirst(field)} is not bound to any table.`,
    };
  }
  return {
    ok: false,
    reason: 'unreachable',
    message: `${mentionFirst(field)} cannot be reached from ${mention(from)}${role === undefined ? '' : ` through the role "${role}"`}.`,
    suggestion:
      (role === undefined ? undefined : didYouMean(role, rolesTowards(from, groups))) ??
      `${whereBound(field)} ${missingLink(from, field)}`,
  };
}

function whereBound({ bindings }: Field): string {
  const tables = bindings.slice(0, 5).flatMap(({ table }) => (table ? [mention(table)] : []));
  return `It is bound in ${listWords(bindings.length > 5 ? [...tables, 'others'] : tables)}.`;
}

function missingLink(from: Table, { bindings }: Field): string {
  const child = bindings.find(
    ({ table }) => table && findPath(table, new Set([from])).length > 0,
  )?.table;
  return child
    ? `"${child.name}" leads to "${from.name}", but nothing leads back. Add a relationship with "cardinality: many".`
    : `No relationship leads there from "${from.name}".`;
}

function describePath(path: JoinPath): string {
  const steps = path.map(({ target, foreignKey }) => `${target.name} (${foreignKey.join(', ')})`);
  return (steps.length > 4 ? [...steps.slice(0, 2), '…', ...steps.slice(-2)] : steps).join(' → ');
}
