import { DateTime } from 'luxon';
import type { Expression } from '../../formula/ast';
import { wholeNumberOf } from '../../formula/walk';
import type { VersionGraph } from '../../model/graph';
import { nameKey } from '../../model/name-index';
import { createContext } from '../measures/plan-request';
import type { Planned } from '../planned';
import type { PlanOptions } from '../context';
import { anyOf, call, compare, newColumn, nullTest, number } from '../tree/expressions';
import { filtered, sorted, type Order } from '../tree/nodes';
import { readFilterArgument, type DaxScope } from './filter-context';
import { DaxNames } from './names';
import { parseDax } from './parse-dax';
import { groupingIn, ResultTable } from './result-table';
import { truthOf, typeOf } from './scalars';
import { argumentsOf, fault, isCallOf, type DaxCall, type DaxNode } from './syntax';

/** The plan of a DAX query. */
export function planDax(graph: VersionGraph, source: string, options: PlanOptions = {}): Planned {
  const { now = new Date(), unrestricted = false } = options;
  const query = parseDax(source);
  const context = createContext(graph, options);
  const { calendar } = context;
  const clock = (): DateTime =>
    calendar.anchor ?? DateTime.fromJSDate(now, { zone: calendar.timezone });
  const names = new DaxNames(graph, query.definitions, unrestricted);
  const scope: DaxScope = { context, names, now: () => clock().toFormat('yyyy-MM-dd HH:mm:ss') };

  const table = tableOf(query.table, scope);
  const order = query.order.flatMap(({ by, descending }) =>
    orderOf(table.onRow(by), descending, scope),
  );
  if (table.columns.length === 0) fault(query.table, 'This table has no columns.');
  return {
    root: sorted(table.plan(), order),
    columns: table.columns.map(({ column }) => ({ column })),
    calendar,
    elements: [...names.used],
  };
}

function tableOf(node: DaxNode, scope: DaxScope): ResultTable {
  const { names, context } = scope;
  const definition = names.definition(node);
  if (definition?.kind === 'variable')
    return names.expand(definition, (value) => tableOf(value, scope));
  if (node.kind !== 'call')
    return new ResultTable(
      scope,
      names.table(node.kind === 'name' ? node : fault(node, 'A table is needed here.')),
    );
  const build = Object.hasOwn(TABLES, node.name) ? TABLES[node.name] : undefined;
  return context.budget.descend(
    () =>
      build?.(node, scope) ?? fault(node, `The function ${node.name} is not supported as a table.`),
  );
}

const TABLES: Readonly<Record<string, (node: DaxCall, scope: DaxScope) => ResultTable>> = {
  SUMMARIZECOLUMNS: summarizeColumns,
  ALL: valuesOf,
  VALUES: valuesOf,
  DISTINCT: valuesOf,
  ALLEXCEPT: (node, scope) => {
    const source = scope.names.table(argumentsOf(node, 2, Infinity)[0]);
    const left = new Set(node.args.slice(1).map((column) => scope.names.field(column).field));
    const table = new ResultTable(scope);
    for (const field of scope.names.fieldsOf(source))
      if (!left.has(field)) table.addKey(source, field);
    return table;
  },
  FILTER: (node, scope) => {
    const [source, test] = argumentsOf(node, 2);
    const table = tableOf(source, scope);
    const condition = truthOf(table.onRow(test), scope.context);
    table.steps.push((rows) => filtered(rows, [condition]));
    return table;
  },
  TOPN: topN,
  ADDCOLUMNS: (node, scope) => withColumns(node, scope, true),
  SELECTCOLUMNS: (node, scope) => withColumns(node, scope, false),
};

/** Columns, then filters, then named measures. A row in which every measure is blank is left out. */
function summarizeColumns(node: DaxCall, scope: DaxScope): ResultTable {
  argumentsOf(node, 1, Infinity);
  const { names } = scope;
  const table = new ResultTable(scope);
  const named = node.args.findIndex(({ kind }) => kind === 'text');
  for (const given of named < 0 ? node.args : node.args.slice(0, named)) {
    const argument = names.definition(given)?.value ?? given;
    const { column, part } = groupingIn(argument);
    if (column.kind === 'member') {
      const { table: source, field } = names.field(column);
      table.addKey(source, field, part);
    } else if (isCallOf(argument, 'FILTER', 'ALL', 'ALLEXCEPT', 'VALUES', 'DISTINCT')) {
      table.filters.push(
        ...readFilterArgument(argument, scope).adds.map((filter) => ({
          ...filter,
          keepsGroups: false,
        })),
      );
    } else
      fault(
        argument,
        `${argument.kind === 'call' ? argument.name : 'This'} is not supported here, where a column or a FILTER is needed.`,
      );
  }
  const measures = namedValues(
    named < 0 ? [] : node.args.slice(named),
    table.columns.map(({ column }) => column.name),
  ).map(([name, value]) => table.summarize(name, value));
  if (measures.length > 0)
    table.steps.push((rows) =>
      filtered(rows, [anyOf(measures.map((column) => nullTest(column, true)))]),
    );
  return table;
}

/** A table's rows, or the combinations of some of its columns. */
function valuesOf(node: DaxCall, scope: DaxScope): ResultTable {
  const { names } = scope;
  const [first] = argumentsOf(
    node,
    1,
    node.name === 'ALL' && node.args[0]?.kind === 'member' ? Infinity : 1,
  );
  if (first.kind === 'name' && node.name !== 'DISTINCT')
    return new ResultTable(scope, names.table(first));
  const source = names.table(first);
  const table = new ResultTable(scope);
  const fields =
    first.kind === 'name'
      ? names.fieldsOf(source).map((field) => ({ table: source, field }))
      : node.args.map((column) => names.field(column));
  for (const { table: own, field } of fields)
    table.addKey(
      own === source ? own : fault(node, `${node.name} takes the columns of one table.`),
      field,
    );
  return table;
}

/** Rows that tie with the last one are all kept. */
function topN(node: DaxCall, scope: DaxScope): ResultTable {
  const [written, source] = argumentsOf(node, 3, Infinity);
  const table = tableOf(source, scope);
  const given = scope.names.definition(written)?.value ?? written;
  const count =
    (given.kind === 'number' ? wholeNumberOf({ kind: 'number', text: given.value }) : undefined) ??
    fault(written, 'A whole number is needed here.');
  const order: Order[] = [];
  for (const rest = node.args.slice(2); rest[0] !== undefined; rest.shift()) {
    const by = table.onRow(rest[0]);
    const ascending = directionOf(rest[1]);
    if (ascending !== undefined) rest.shift();
    order.push(...orderOf(by, ascending !== true, scope));
  }
  const place = newColumn('place', 'numeric');
  table.steps.push((input) =>
    filtered(
      {
        kind: 'window',
        input,
        columns: [{ column: place, value: { kind: 'rank', order }, partition: [] }],
      },
      [compare(place, '<=', number(count))],
    ),
  );
  return table;
}

/** Whether an argument says "ascending". Undefined when it is no direction. */
function directionOf(node: DaxNode | undefined): boolean | undefined {
  const word =
    node?.kind === 'number'
      ? node.value
      : node?.kind === 'name' || isCallOf(node, 'TRUE', 'FALSE')
        ? node.name.toUpperCase()
        : '';
  return (
    ['ASC', '1', 'TRUE'].includes(word) ||
    (['DESC', '0', 'FALSE'].includes(word) ? false : undefined)
  );
}

function withColumns(node: DaxCall, scope: DaxScope, keepsOthers: boolean): ResultTable {
  const table = tableOf(argumentsOf(node, 3, Infinity)[0], scope);
  const kept = keepsOthers ? table.columns : [];
  const added = namedValues(
    node.args.slice(1),
    kept.map(({ column }) => column.name),
  ).map(([name, value]) => table.computed(name, value));
  table.columns = [...kept, ...added];
  return table;
}

/** Arguments that come in pairs of a name in quotes and a value. */
function namedValues(args: readonly DaxNode[], taken: readonly string[]): [string, DaxNode][] {
  const names = new Set(taken.map(nameKey));
  return args.flatMap((name, at): [string, DaxNode][] => {
    if (at % 2 === 1) return [];
    if (name.kind !== 'text' || name.value.trim() === '')
      return fault(
        name,
        "A column's name in double quotes is needed here.",
        name.kind === 'number'
          ? 'If this ends a number, write a decimal point in place of the comma.'
          : undefined,
      );
    if (names.has(nameKey(name.value)))
      fault(name, `The table already has a column "${name.value}".`);
    names.add(nameKey(name.value));
    return [
      [name.value, args[at + 1] ?? fault(name, `The column "${name.value}" has no expression.`)],
    ];
  });
}

/** A blank sorts before every value, and text without regard to case. */
function orderOf(value: Expression, descending: boolean, { context }: DaxScope): Order[] {
  const by = typeOf(value, context) === 'text' ? call('LOWER', value) : value;
  return [
    { by: call('IF', nullTest(value), number(0), number(1)), descending },
    { by, descending },
  ];
}
