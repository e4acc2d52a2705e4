import type { Aggregate, Expression } from '../../formula/ast';
import type { AggregateName } from '../../formula/functions';
import { NODE_STEPS, tick } from '../../formula/time-limit';
import { referencesOf } from '../../formula/walk';
import type { FactTable, Field, Measure, Table } from '../../model/graph';
import type { ContextChange, MeasureTree } from '../../model/measures/measure-tree';
import { resolveMeasure } from '../../model/measures/resolve-measure';
import type { Key } from '../request';
import {
  allOf,
  anyOf,
  arithmetic,
  call,
  compare,
  newColumn,
  nullTest,
  number,
  text,
} from '../tree/expressions';
import {
  applyFilters,
  conditionOn,
  onRow,
  reaches,
  readFilterArgument,
  type DaxFilter,
  type DaxScope,
  type FilterContext,
} from './filter-context';
import { expandedTable, isFieldOf } from './names';
import { scalarOf, typeOf } from './scalars';
import { argumentsOf, fault, isCallOf, type DaxCall, type DaxNode } from './syntax';

/** The grouping and the filters of the request that a measure is part of. */
export interface DaxRequest {
  readonly keys: readonly Key[];
  readonly filters: readonly DaxFilter[];
}

const OVER_COLUMNS: Readonly<Record<string, AggregateName>> = {
  SUM: 'SUM',
  AVERAGE: 'AVG',
  MIN: 'MIN',
  MAX: 'MAX',
  COUNT: 'COUNT',
  COUNTA: 'COUNT',
};
const OVER_TABLES: Readonly<Record<string, AggregateName>> = {
  SUMX: 'SUM',
  AVERAGEX: 'AVG',
  MINX: 'MIN',
  MAXX: 'MAX',
  COUNTX: 'COUNT',
};
const AGGREGATES = [
  ...Object.keys(OVER_COLUMNS),
  ...Object.keys(OVER_TABLES),
  'COUNTROWS',
  'DISTINCTCOUNT',
  'COUNTBLANK',
];

/** Whether a node aggregates rows, by itself or through a measure or CALCULATE. */
export function isAggregate(node: DaxNode): boolean {
  return isCallOf(node, 'CALCULATE', ...AGGREGATES);
}

/** Turns one DAX expression into a measure's tree. */
export class MeasureBuilder {
  /** Whether it can have a value in a group that has no rows. */
  ignoresGroups = false;
  readonly #terms = new Map<Expression, MeasureTree>();

  constructor(
    private readonly owner: Measure,
    private readonly request: DaxRequest,
    private readonly scope: DaxScope,
  ) {}

  tree(expression: Expression): MeasureTree {
    const used = referencesOf(expression).flatMap((reference) => {
      const term = this.#terms.get(reference);
      return term ? [[reference, term] as const] : [];
    });
    return { kind: 'calculate', owner: this.owner, expression, terms: new Map(used) };
  }

  /** A formula in which columns stand for the aggregates, each under the filters in force where it is. */
  value(node: DaxNode, context: FilterContext): Expression {
    return scalarOf(node, { ...this.scope, term: (inner) => this.term(inner, context) });
  }

  private term(node: DaxNode, context: FilterContext): Expression | undefined {
    const { names } = this.scope;
    const definition = names.definition(node);
    // A variable has its value before anything is grouped or filtered.
    if (definition)
      return names.expand(definition, (value) =>
        this.value(value, definition.kind === 'measure' ? context : this.unfiltered()),
      );
    if (node.kind === 'member') {
      const measure = names.measure(node);
      if (measure)
        return this.placed(
          resolveMeasure(names.graph, measure),
          measure.sourceTables,
          context,
          measure.dataType,
        );
      if (node.table === undefined) fault(node, `There is no measure [${node.name}].`);
      fault(
        node,
        `The column "${names.field(node).field.name}" has a value on each row, so it must be aggregated here.`,
      );
    }
    if (isCallOf(node, 'CALCULATE')) {
      const filters = node.args
        .slice(1)
        .map((argument) => readFilterArgument(argument, this.scope));
      return this.value(argumentsOf(node, 1, Infinity)[0], applyFilters(context, filters));
    }
    return isCallOf(node, ...AGGREGATES) ? this.aggregate(node, context) : undefined;
  }

  unfiltered(): FilterContext {
    return {
      ungrouped: new Set(this.request.keys.flatMap(({ field }) => field ?? [])),
      filters: [],
    };
  }

  private aggregate(node: DaxCall, context: FilterContext): Expression {
    const iterator = OVER_TABLES[node.name];
    const [first, second] = argumentsOf(node, iterator ? 2 : 1);
    if (iterator ?? node.name === 'COUNTROWS')
      return this.overTable(iterator ?? 'COUNT', first, iterator && second, context);
    const { table, field } = this.scope.names.field(first);
    const argument: Expression = { kind: 'reference', name: field.name };
    if (node.name === 'DISTINCTCOUNT')
      return this.distinctCount(table, argument, undefined, context);
    if (node.name !== 'COUNTBLANK')
      return this.overRows(
        table,
        { name: OVER_COLUMNS[node.name] ?? 'COUNT', argument },
        context,
        node,
      );
    // It is 0 where there are rows and none is blank, and empty text is blank too.
    const isBlank =
      field.dataType === 'text'
        ? anyOf([nullTest(argument), compare(argument, '=', text(''))])
        : nullTest(argument);
    return this.overRows(
      table,
      { name: 'SUM', argument: call('IF', isBlank, number(1), number(0)) },
      context,
      node,
    );
  }

  /** An iterator over a table, its filtered rows, or a column's values. */
  private overTable(
    name: AggregateName,
    source: DaxNode,
    body: DaxNode | undefined,
    given: FilterContext,
  ): Expression {
    const { names } = this.scope;
    const conditions: Expression[] = [];
    let [rows, context] = [source, given];
    for (; isCallOf(rows, 'FILTER'); rows = argumentsOf(rows, 2)[0])
      conditions.push(conditionOn(argumentsOf(rows, 2)[1], this.scope).condition);
    const filter = conditions.length === 0 ? undefined : allOf(conditions);
    if (isCallOf(rows, 'ALL'))
      context = applyFilters(context, [readFilterArgument(rows, this.scope)]);
    const target = isCallOf(rows, 'ALL', 'VALUES', 'DISTINCT') ? argumentsOf(rows, 1)[0] : rows;

    if (target.kind === 'member') {
      const { table, field } = names.field(target);
      if (body)
        fault(
          source,
          'Iterating over the values of a column is not supported.',
          'Iterate over a table.',
        );
      // ALL of a column lists its values whatever else is filtered.
      return this.distinctCount(
        table,
        { kind: 'reference', name: field.name },
        filter,
        isCallOf(rows, 'ALL') ? this.unfiltered() : context,
      );
    }
    const table = names.table(target);
    const row = body && onRow(body, this.scope);
    const [stranger] = [...(row?.tables ?? [])].filter((other) => other !== table);
    if (body && stranger)
      fault(
        body,
        `The columns of "${stranger.name}" have no single value on a row of "${table.name}".`,
      );
    return this.overRows(table, { name, argument: row?.value, filter }, context, source);
  }

  /** BLANK is one of the values. */
  private distinctCount(
    table: Table,
    argument: Expression,
    filter: Expression | undefined,
    context: FilterContext,
  ): Expression {
    const part = (name: AggregateName, value: Expression): Expression =>
      this.placed(
        {
          kind: 'aggregate',
          owner: this.owner,
          table: table as FactTable,
          source: { kind: 'aggregate', name, argument: value, filter },
        },
        [table],
        context,
        'numeric',
      );
    return arithmetic(
      part('COUNTDISTINCT', argument),
      '+',
      part('MAX', call('IF', nullTest(argument), number(1), number(0))),
    );
  }

  private overRows(
    table: Table,
    source: Omit<Aggregate, 'kind'>,
    context: FilterContext,
    node: DaxNode,
  ): Expression {
    const type = source.argument ? typeOf(source.argument, this.scope.context) : 'numeric';
    if (['SUM', 'AVG'].includes(source.name) && type !== 'numeric' && type !== 'unknown')
      fault(node, 'Only numbers can be added up or averaged.');
    // The planner aggregates any dataset's rows, although a model's own measures are all in fact tables.
    const tree: MeasureTree = {
      kind: 'aggregate',
      owner: this.owner,
      table: table as FactTable,
      source: { kind: 'aggregate', ...source },
    };
    const value = this.placed(
      tree,
      [table],
      context,
      source.name === 'MIN' || source.name === 'MAX' ? type : 'numeric',
    );
    // A count of nothing is BLANK.
    return source.name === 'COUNT' ? call('NULLIF', value, number(0)) : value;
  }

  /** A tree under a context. A grouping or filter that does not reach its tables has no effect on it. */
  private placed(
    operand: MeasureTree,
    tables: readonly Table[],
    { ungrouped, filters }: FilterContext,
    type: Measure['dataType'],
  ): Expression {
    tick(NODE_STEPS + this.request.keys.length + this.request.filters.length);
    const reached = new Set(tables.flatMap((table) => [...expandedTable(table)]));
    const inForce = filters.filter((filter) => tables.some((table) => reaches(filter, table)));
    const fields = (all: readonly Field[]): { field: Field }[] =>
      [...new Set(all)].map((field) => ({ field }));
    const lifted = fields(
      this.request.filters
        .filter((filter) => !inForce.includes(filter))
        .flatMap((filter) => filter.fields),
    );
    const excluded = fields(
      this.request.keys.flatMap(({ field }) =>
        field && (ungrouped.has(field) || !isFieldOf(reached, field)) ? [field] : [],
      ),
    );
    // The request's other filters on those fields are lifted with them, and so are put back.
    const isLifted = (filter: DaxFilter): boolean =>
      filter.fields.some((field) => lifted.some((one) => one.field === field));
    const added = inForce.filter(
      (filter) => !this.request.filters.includes(filter) || isLifted(filter),
    );
    const changes: ContextChange[] = [
      ...added.map(({ condition }) => ({ kind: 'filter', condition }) as const),
      ...(lifted.length > 0 ? [{ kind: 'unfilter', dimensions: lifted } as const] : []),
      ...(excluded.length > 0 ? [{ kind: 'exclude', dimensions: excluded } as const] : []),
    ];
    this.ignoresGroups ||= lifted.length + excluded.length > 0;
    return this.standIn(
      changes.reduce<MeasureTree>(
        (inner, change) => ({ kind: 'inContext', owner: this.owner, change, operand: inner }),
        operand,
      ),
      type,
    );
  }

  standIn(tree: MeasureTree, type: Measure['dataType']): Expression {
    const column = newColumn(this.owner.name, type);
    this.#terms.set(column, tree);
    return column;
  }
}
