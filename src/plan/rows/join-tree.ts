import { listWords } from '../../formula/suggest';
import { tick } from '../../formula/time-limit';
import type { Field, Relationship, Table, TablePath } from '../../model/graph';
import { shortestPath, type JoinPath } from '../../model/joins/find-path';
import { fieldsNamedBy } from '../../model/joins/reach';
import { mentionFirst } from '../../model/kinds';
import type { Grouping } from '../../model/measures/measure-tree';
import { refuse } from '../refusal';

/** The joins from one root to each of some tables. */
export interface JoinTree {
  readonly root: Table;
  readonly paths: ReadonlyMap<Table, JoinPath>;
}

/**
 * The tree with the fewest joins that has these tables, and of two such the one whose root is named
 * first. A table that lies on one of the `given` paths is reached along it. Where none of them
 * leads to the rest, one of the `otherRoots` may.
 */
export function joinTree(
  tables: readonly Table[],
  given: readonly TablePath[],
  otherRoots: () => readonly Table[] = () => [],
): JoinTree {
  const ways = [...new Set(tables)].map((table) => {
    const path =
      given.find((one) => one.at(-1) === table) ?? given.find((one) => one.includes(table));
    return path?.slice(0, path.indexOf(table) + 1) ?? [table];
  });
  for (const takesImplied of [false, true]) {
    const trees = ways.flatMap((way) => treeAlong([way, ...ways], takesImplied) ?? []);
    const rooted =
      trees.length > 0
        ? trees
        : otherRoots().flatMap((root) => treeAlong([[root], ...ways], takesImplied) ?? []);
    const [smallest] = rooted.sort((a, b) => a.paths.size - b.paths.size);
    if (smallest) return smallest;
  }
  const names = [...new Set(ways.flat())].slice(0, 10).map(({ name }) => `"${name}"`);
  const broken = tables
    .flatMap(({ incoming }) => incoming)
    .find(({ problem }) => problem !== undefined);
  return refuse(
    `No joins lead from one of ${listWords(names)} to the others.`,
    tables[0],
    broken
      ? `${mentionFirst(broken)} cannot be joined: ${broken.problem ?? ''}`
      : 'Add a relationship.',
  );
}

/** Whether the tree's joins can repeat a row of this table. */
export function repeatsRows({ paths }: JoinTree, table: Table): boolean {
  const towards = paths.get(table) ?? [];
  return [...paths.values()].some((path) => {
    const step = path.at(-1);
    return (
      step !== undefined &&
      (towards.includes(step) ? !comesFromOne(step) : step.cardinality === 'many')
    );
  });
}

export function treeIdentity({ root, paths }: JoinTree): string {
  return [
    root.kind,
    root.id,
    ...[...paths.values()].flatMap((path) => path.at(-1)?.id ?? []).sort(),
  ].join();
}

/** The columns that tell a table's rows apart, in a tree that may repeat them. */
export function keyColumnsOf({ paths }: JoinTree, table: Table): readonly string[] {
  const step = paths.get(table)?.at(-1);
  if (table.primaryKey.length > 0) return table.primaryKey;
  if (step?.cardinality === 'one' && !step.condition && !step.valid) return step.primaryKey;
  return refuse(
    `${mentionFirst(table)} needs a primary key, since joins repeat or add to its rows here.`,
    table,
  );
}

/** The tables in which these fields, and those in their formulas, are bound alone. */
export function tablesHolding(fields: readonly Grouping[]): Table[] {
  const plain = (named: readonly Grouping[]): Field[] =>
    named.flatMap(({ field, role }) => (field && role === undefined ? field : []));
  const pending = new Set(plain(fields));
  const tables: Table[] = [];
  for (const {
    bindings: [binding, other],
  } of pending) {
    if (binding === undefined || other !== undefined) continue;
    if (binding.table) tables.push(binding.table);
    for (const next of plain(fieldsNamedBy(binding))) pending.add(next);
  }
  return tables;
}

function treeAlong(ways: readonly TablePath[], takesImplied: boolean): JoinTree | undefined {
  const root = ways[0]?.[0];
  if (root === undefined) return undefined;
  const paths = new Map<Table, JoinPath>([[root, []]]);
  for (const way of ways) {
    tick();
    let from = root;
    for (const table of way) {
      const steps = paths.has(table) ? [] : stepsBetween(from, table, takesImplied);
      if (steps === undefined) return undefined;
      for (const step of steps) {
        const before = paths.get(step.source) ?? [];
        tick(before.length + 1);
        if (!paths.has(step.target)) paths.set(step.target, [...before, step]);
      }
      from = table;
    }
  }
  return { root, paths };
}

function stepsBetween(from: Table, to: Table, takesImplied: boolean): JoinPath | undefined {
  const isOpen = ({ role, problem, definition }: Relationship): boolean =>
    role === undefined && problem === undefined && (takesImplied || definition.implied !== true);
  return shortestPath(
    { from, targets: new Set([to]), needsRole: false, hasRole: () => false },
    isOpen,
  );
}

/** Whether a row of the target is matched by one row at most, as the same join from there says. */
function comesFromOne({
  source,
  target,
  foreignKey,
  primaryKey,
  definition,
}: Relationship): boolean {
  return target.relationships.some(
    (back) =>
      back.target === source &&
      back.cardinality === 'one' &&
      back.foreignKey.join() === primaryKey.join() &&
      back.primaryKey.join() === foreignKey.join() &&
      back.definition.condition === definition.condition,
  );
}
