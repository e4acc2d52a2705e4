import type { Expression } from '../../formula/ast';
import { tick } from '../../formula/time-limit';
import { referencesOf } from '../../formula/walk';
import type { Field, Table } from '../../model/graph';
import { isFieldOf, type DaxNames } from './names';
import { expandedFields, expandedTable } from './names';
import { scalarOf, truthOf, type Surroundings } from './scalars';
import { argumentsOf, fault, isCallOf, type DaxNode } from './syntax';

/** What a translation needs throughout. */
export interface DaxScope extends Omit<Surroundings, 'term'> {
  readonly names: DaxNames;
}

/** How the filters on a measure differ from the result's own grouping and filters. */
export interface FilterContext {
  /** The fields whose grouping is lifted. */
  readonly ungrouped: ReadonlySet<Field>;
  /** The filters in force: those of the request that are left, and those that CALCULATE has added. */
  readonly filters: readonly DaxFilter[];
}

export interface DaxFilter {
  readonly condition: Expression;
  /** The columns that it names. */
  readonly fields: readonly Field[];
  /** Set when it is a filter of this table's rows, rather than of those columns' values. */
  readonly table?: Table;
  /** Set when those rows were chosen within the groups of the result, which they then keep. */
  readonly keepsGroups?: boolean;
  readonly at: DaxNode['at'];
}

/** One filter argument of CALCULATE or SUMMARIZECOLUMNS: it lifts the filters on some fields, and adds some. */
export interface FilterArgument {
  readonly lifts: ReadonlySet<Field>;
  readonly adds: readonly DaxFilter[];
  /** The fields whose filters it keeps, whatever the other arguments lift. */
  readonly keeps: ReadonlySet<Field>;
  readonly node: DaxNode;
}

const NONE: ReadonlySet<Field> = new Set();

export function readFilterArgument(node: DaxNode, scope: DaxScope): FilterArgument {
  const { names } = scope;
  const nothing = { lifts: NONE, adds: [], keeps: NONE, node };
  if (isCallOf(node, 'ALL', 'ALLEXCEPT')) return { ...nothing, lifts: liftedBy(node, names) };
  if (isCallOf(node, 'VALUES', 'DISTINCT'))
    return { ...nothing, keeps: new Set([names.field(argumentsOf(node, 1)[0]).field]) };
  if (!isCallOf(node, 'FILTER')) {
    const filter = conditionOn(node, scope);
    if (filter.fields.length === 0) fault(node, 'A filter must name a column.');
    return { ...nothing, lifts: new Set(filter.fields), adds: [filter] };
  }
  const [source, condition] = argumentsOf(node, 2);
  const inner =
    source.kind === 'name'
      ? { ...nothing, keeps: expandedFields(names.table(source)) }
      : readFilterArgument(source, scope);
  const table = rowsIn(source, names);
  const filter = {
    ...conditionOn(condition, scope),
    table,
    keepsGroups: table !== undefined && inner.keeps.size > 0,
  };
  const own = table
    ? new Set([...table.dimensions, ...table.facts])
    : new Set([...inner.lifts, ...inner.keeps]);
  const stranger = filter.fields.find((field) => !own.has(field));
  if (stranger) fault(condition, `"${stranger.name}" is no column of the table that is filtered.`);
  return { ...inner, adds: [...inner.adds, filter], node };
}

/** The context inside a CALCULATE. Its arguments all see the outer one, and their filters hold together. */
export function applyFilters(
  outer: FilterContext,
  given: readonly FilterArgument[],
): FilterContext {
  tick(outer.filters.length + outer.ungrouped.size);
  const kept = new Set(given.flatMap(({ keeps }) => [...keeps]));
  const lifted = new Set(
    given.flatMap(({ lifts }) => [...lifts]).filter((field) => !kept.has(field)),
  );
  const node = given.find(({ lifts }) => lifts.size > 0)?.node;
  const left = outer.filters.filter(({ fields, table, keepsGroups }) => {
    const covered = table ? [...expandedFields(table)] : fields;
    const count = covered.filter((field) => lifted.has(field)).length;
    if (count === covered.length && count > 0) return false;
    if (node && count > 0 && (keepsGroups === true || fields.some((field) => lifted.has(field))))
      fault(
        node,
        'This lifts a part of a filter on several columns, which is not supported.',
        'Filter each column apart.',
      );
    return true;
  });
  return {
    ungrouped: new Set([...outer.ungrouped, ...lifted]),
    filters: [...left, ...given.flatMap(({ adds }) => adds)],
  };
}

/** Whether a filter reaches a table's rows. Filters flow from the one side to the many side only. */
export function reaches(filter: DaxFilter, table: Table): boolean {
  const tables = expandedTable(table);
  if (filter.table === undefined) return filter.fields.every((field) => isFieldOf(tables, field));
  if (
    !tables.has(filter.table) &&
    [...expandedTable(filter.table)].some((shared) => tables.has(shared))
  )
    fault(
      filter,
      `A filter on the rows of "${filter.table.name}" would reach "${table.name}" through a table that both lead to, which is not supported.`,
      'Filter a column instead.',
    );
  return tables.has(filter.table);
}

/** A condition on the columns of one table. */
export function conditionOn(node: DaxNode, scope: DaxScope): DaxFilter {
  const { value, tables } = onRow(node, scope);
  if (tables.size > 1) fault(node, 'A filter may name the columns of one table only.');
  const fields = referencesOf(value).flatMap(({ name }) => scope.names.graph.element(name) ?? []);
  return {
    condition: truthOf(value, scope.context),
    fields: [...new Set(fields.filter((field) => field.kind !== 'measure'))],
    at: node.at,
  };
}

/** A value of each row, as a formula over fields, with the tables that it names. */
export function onRow(node: DaxNode, scope: DaxScope): { value: Expression; tables: Set<Table> } {
  const { names } = scope;
  const tables = new Set<Table>();
  const term = (inner: DaxNode): Expression | undefined => {
    const definition = names.definition(inner);
    if (definition?.kind === 'variable')
      return names.expand(definition, (value) =>
        scalarOf(value, {
          ...scope,
          term: (one) =>
            one.kind === 'member'
              ? fault(one, 'A variable that is used on each row must be a constant.')
              : term(one),
        }),
      );
    if (inner.kind !== 'member') return undefined;
    if (definition ?? (inner.table === undefined ? names.measure(inner) : undefined))
      fault(inner, `The measure [${inner.name}] is not supported on single rows.`);
    const { table, field } = names.field(inner);
    tables.add(table);
    return { kind: 'reference', name: field.name };
  };
  return { value: scalarOf(node, { ...scope, term }), tables };
}

/** The table whose whole rows a filter's source has, if it has any. */
function rowsIn(node: DaxNode, names: DaxNames): Table | undefined {
  if (node.kind === 'name') return names.table(node);
  const [first] = isCallOf(node, 'FILTER', 'ALL') ? node.args : [];
  return first && rowsIn(first, names);
}

function liftedBy(node: DaxNode & { kind: 'call' }, names: DaxNames): Set<Field> {
  const [first] = argumentsOf(node, node.name === 'ALL' ? 1 : 2, Infinity);
  if (node.name === 'ALL' && first.kind !== 'name')
    return new Set(node.args.map((column) => names.field(column).field));
  if (node.name === 'ALL') argumentsOf(node, 1);
  const fields = expandedFields(names.table(first));
  for (const column of node.args.slice(1)) fields.delete(names.field(column).field);
  return fields;
}
