import type { Aggregate, Calculation, Expression, Reference } from '../../formula/ast';
import { parseLength } from '../../formula/length-literal';
import { formulaLimits } from '../../formula/limits';
import { listWords } from '../../formula/suggest';
import { tick } from '../../formula/time-limit';
import { dimensionOf, includeOf, termsOf, wholeNumberOf, rankOrderOf } from '../../formula/walk';
import type { Element, FactTable, Measure, Table, VersionGraph } from '../graph';
import { mentionFirst } from '../kinds';
import { perGraph } from '../per-graph';
import type { ContextChange, Grouping, MeasureTree, Unresolved, WindowSpan } from './measure-tree';
import { tablesOfAggregate } from './tables-of-aggregate';
import { withSettings } from './with-settings';

/** Where a measure is computed, if it could be in several tables. */
export interface Placement {
  /** When there are any, no other table may be read. */
  readonly allowed?: readonly Table[];
  readonly preferred?: FactTable;
}

/** The tree of a measure. It is made once for each graph and placement. */
export function resolveMeasure(
  graph: VersionGraph,
  measure: Measure,
  placement?: Placement,
): MeasureTree {
  const known = placement ? undefined : unplacedTrees(graph).get(measure);
  if (known) return known;
  const { allowed = [], preferred } = placement ?? {};
  const tree = resolving(graph, allowed, measure, (resolver) =>
    resolver.measure(measure, preferred),
  );
  if (!placement) unplacedTrees(graph).set(measure, tree);
  return tree;
}

const unplacedTrees = perGraph(() => new Map<Measure, MeasureTree>());

/** The tree of a measure expression that is no measure's whole formula, such as the one in a FIXED. */
export function resolveExpression(
  graph: VersionGraph,
  expression: Expression,
  owner: Element,
  preferred?: FactTable,
): MeasureTree {
  return resolving(graph, [], owner, (resolver) =>
    resolver.formula(expression, { owner, preferred }),
  );
}

/** The dimensions that a calculation lists after its measure. */
export function groupingsOf(graph: VersionGraph, { args }: Calculation): Grouping[] {
  return args.slice(1).flatMap((argument) => {
    const named = dimensionOf(argument);
    const field = named && graph.element(named.reference.name);
    return named && field?.kind !== 'measure'
      ? [{ field, role: named.reference.role, grain: named.grain }]
      : [];
  });
}

/** What a SHIFT, TODATE or ROLLING does, by its literal arguments. */
export function changeOverTime({ name, args: [, second, third] }: Calculation): ContextChange {
  const word = (node: Expression | undefined): string => (node?.kind === 'text' ? node.value : '');
  const interval = { count: wholeNumberOf(second) ?? 0, unit: word(third) };
  if (name === 'SHIFT') return { kind: 'shift', by: interval };
  return {
    kind: 'window',
    window:
      name === 'TODATE'
        ? { kind: 'toDate', grain: word(second) }
        : { kind: 'rolling', trailing: interval },
  };
}

const resolvers = new WeakMap<VersionGraph, Map<string, Resolver>>();

function resolving(
  graph: VersionGraph,
  allowed: readonly Table[],
  owner: Element,
  resolve: (resolver: Resolver) => MeasureTree,
): MeasureTree {
  const known = resolvers.get(graph) ?? new Map<string, Resolver>();
  const key = allowed.map(({ kind, id }) => `${kind}${id}`).join();
  const resolver = known.get(key) ?? new Resolver(graph, allowed);
  resolvers.set(graph, known.set(key, resolver));
  try {
    return resolve(resolver);
  } catch (error) {
    if (!(error instanceof TooDeep)) throw error;
    return unresolved(
      owner,
      `is too deep. With its references expanded, it nests deeper than the limit of ${formulaLimits.maxNesting * 2} measures.`,
    );
  }
}

class TooDeep extends Error {}

interface Resolved {
  /** Absent when it is too deep. */
  readonly tree?: MeasureTree;
  /** How many elements lie on its longest chain of references. */
  readonly height: number;
}

/** Whose formula is being read. */
interface Site {
  readonly owner: Element;
  /** The table that the formula is bound in. */
  readonly table?: FactTable;
  readonly preferred?: FactTable;
}

class Resolver {
  readonly #trees = new Map<FactTable | undefined, Map<Element, Resolved>>();
  #depth = 0;
  /** The greatest height among what the element being read has named so far. */
  #height = 0;

  constructor(
    private readonly graph: VersionGraph,
    private readonly allowed: readonly Table[],
  ) {}

  measure(measure: Measure, preferred: FactTable | undefined): MeasureTree {
    if (measure.problem !== undefined) return unresolved(measure, `has no SQL. ${measure.problem}`);
    tick(measure.bindings.length);
    const tables = measure.bindings
      .map(({ table }) => table)
      .filter((table) => table?.kind === 'factTable');
    const table =
      tables.length > 1 ? this.chooseTable(tables, { owner: measure, preferred }) : tables[0];
    if (table?.kind === 'unresolved') return table;
    return this.element(measure, { owner: measure, table, preferred: table ?? preferred });
  }

  formula(expression: Expression, site: Site): MeasureTree {
    const found = termsOf(expression);
    const terms = new Map<Expression, MeasureTree>(
      found.map((term) => [term, this.term(term, site)]),
    );
    const whole = terms.get(expression);
    if (whole && whole.owner === site.owner) return whole;
    const { owner, table } = site;
    const namesMeasures = [...terms].some(
      ([term, node]) => term.kind === 'reference' && node.owner.kind === 'measure',
    );
    const [within, other] = new Set([...terms.values()].flatMap(plainTables));
    const sparse = owner.kind === 'measure' ? owner.definition.sparse : undefined;
    const staysInTable =
      !sparse && other === undefined && within !== null && (table !== undefined || !namesMeasures);
    return {
      kind: 'calculate',
      owner,
      expression,
      terms,
      table,
      within: staysInTable ? within : undefined,
      sparse,
    };
  }

  private element(element: Element, site: Site): MeasureTree {
    const trees = this.#trees.get(site.preferred) ?? new Map<Element, Resolved>();
    this.#trees.set(site.preferred, trees);
    const isTop = this.#depth === 0;
    try {
      const { tree, height } = trees.get(element) ?? this.fresh(element, site);
      // A known tree counts with its height, so that the limit does not depend on what was asked before.
      if (tree === undefined || this.#depth + height > formulaLimits.maxNesting * 2)
        throw new TooDeep();
      trees.set(element, { tree, height });
      this.#height = Math.max(this.#height, height);
      return tree;
    } catch (error) {
      if (isTop && error instanceof TooDeep) trees.set(element, { height: Infinity });
      throw error;
    }
  }

  private fresh(element: Element, site: Site): Resolved {
    if (this.#depth >= formulaLimits.maxNesting * 2) throw new TooDeep();
    const outer = this.#height;
    this.#height = 0;
    this.#depth++;
    try {
      const value = this.value(element, site);
      const tree =
        element.kind === 'measure'
          ? withSettings(value, element, (base) => this.measure(base, undefined))
          : value;
      return { tree, height: this.#height + 1 };
    } finally {
      this.#depth--;
      this.#height = outer;
    }
  }

  private value({ bindings }: Element, site: Site): MeasureTree {
    const { value } = bindings.find(({ table }) => table === site.preferred) ?? bindings[0] ?? {};
    if (value?.kind === 'formula') return this.formula(value.expression, site);
    if (value?.kind === 'sql' && site.table) return this.overRows(value, [site.table], site);
    return unresolved(
      site.owner,
      site.owner.kind === 'measure'
        ? 'has no formula or sql.'
        : 'is not a constant, so it must be aggregated.',
    );
  }

  private term(term: Reference | Aggregate | Calculation, site: Site): MeasureTree {
    if (term.kind === 'aggregate') return this.aggregate(term, site);
    if (term.kind === 'calculation') return this.calculation(term, site);
    const named = this.graph.element(term.name);
    if (named === undefined)
      return unresolved(site.owner, `names "${term.name}", which does not exist.`);
    const { preferred } = site;
    return named.kind === 'measure'
      ? this.measure(named, preferred)
      : this.element(named, { owner: named, preferred });
  }

  private aggregate(aggregate: Aggregate, site: Site): MeasureTree {
    const { owner, table } = site;
    const include = includeOf(aggregate);
    if (include === undefined) {
      const { graph } = this;
      const tables = table
        ? [table]
        : tablesOfAggregate(aggregate, (name) => graph.element(name), graph.factTables.all);
      return this.overRows(aggregate, tables ?? [], site);
    }
    const operand = this.formula(include.args[0], site);
    const condition = aggregate.filter;
    return {
      kind: 'reaggregate',
      owner,
      aggregate,
      dimensions: groupingsOf(this.graph, include),
      operand: condition
        ? { kind: 'inContext', owner, change: { kind: 'filter', condition }, operand }
        : operand,
    };
  }

  private overRows(
    source: Extract<MeasureTree, { kind: 'aggregate' }>['source'],
    tables: readonly FactTable[],
    site: Site,
  ): MeasureTree {
    const table = this.chooseTable(tables, site);
    return table.kind === 'unresolved'
      ? table
      : { kind: 'aggregate', owner: site.owner, table, source };
  }

  private calculation(calculation: Calculation, site: Site): MeasureTree {
    const { owner } = site;
    const [measure, second, third, fourth] = calculation.args;
    if (calculation.name === 'VALUE') {
      const [dimension = {}] = groupingsOf(this.graph, {
        ...calculation,
        args: [measure, measure],
      });
      return { kind: 'value', owner, dimension };
    }
    const ranked = rankOrderOf(measure);
    const operand = this.formula(ranked?.by ?? measure, site);
    const dimensions = groupingsOf(this.graph, calculation);
    const word = (node: Expression | undefined): string =>
      node?.kind === 'text' ? node.value : '';
    const under = (change: ContextChange): MeasureTree => ({
      kind: 'inContext',
      owner,
      change,
      operand,
    });
    switch (calculation.name) {
      case 'SHIFT':
      case 'TODATE':
      case 'ROLLING':
        return {
          kind: 'inContext',
          owner,
          change: changeOverTime(calculation),
          operand,
          written: calculation,
        };
      case 'RUNNING':
        return under({ kind: 'window', window: { kind: 'running' } });
      case 'WINDOW':
        return under({
          kind: 'window',
          window: windowBetween(word(second), word(third), word(fourth)),
        });
      case 'MOVE':
        return under({ kind: 'move', by: word(second), date: dimensions[0] });
      case 'TOTAL':
        return under({ kind: 'exclude', dimensions, except: true });
      case 'EXCLUDE':
        return under({ kind: 'exclude', dimensions });
      case 'UNFILTER':
        return under({ kind: 'unfilter', dimensions });
      case 'UNFILTEREXCEPT':
        return under({ kind: 'unfilter', dimensions, except: true });
      case 'FILTER':
        return under({ kind: 'unfilter', dimensions: [], adds: second });
      case 'RESET':
        return under({ kind: 'unfilter', dimensions: [], resets: true });
      case 'RANK':
      case 'RANKACROSS':
        return {
          kind: 'rank',
          owner,
          dimensions,
          except: calculation.name !== 'RANK',
          order: ranked?.order,
          operand,
        };
      case 'ASCENDING':
      case 'DESCENDING':
        return unresolved(owner, `has ${calculation.name} outside a rank.`);
      case 'PERGROUP':
      case 'INCLUDE':
      case 'FIXED':
        return unresolved(owner, `has ${calculation.name} outside an aggregate.`);
    }
  }

  private chooseTable(
    candidates: readonly FactTable[],
    { owner, preferred }: Site,
  ): FactTable | Unresolved {
    const { allowed } = this;
    const usable =
      allowed.length === 0 ? candidates : candidates.filter((table) => allowed.includes(table));
    const chosen = usable.length === 1 ? usable[0] : usable.find((table) => table === preferred);
    if (chosen) return chosen;
    const names = (tables: readonly Table[], word: 'and' | 'or'): string =>
      listWords(
        tables.slice(0, 10).map(({ name }) => `"${name}"`),
        word,
      );
    if (usable.length > 1)
      return unresolved(
        owner,
        `could be computed in ${names(usable, 'or')}.`,
        'Use a measure of one of these tables.',
      );
    if (candidates.length === 0) return unresolved(owner, 'has no fact table to be computed in.');
    return unresolved(
      owner,
      `needs the fact table ${names(candidates, 'or')}, but only ${names(allowed, 'and')} can be read here.`,
    );
  }
}

function windowBetween(back: string, ahead: string, edge: string): WindowSpan {
  return {
    kind: 'between',
    trailing: parseLength(back) ?? (back === 'range' ? back : 'unbounded'),
    leading: parseLength(ahead) ?? 'unbounded',
    offset: edge.toLowerCase() === 'start' ? 'start' : 'end',
  };
}

const tablesByNode = new WeakMap<MeasureTree, (FactTable | null)[]>();

/** The tables whose rows of the group a node aggregates, with null for any other rows. */
function plainTables(node: MeasureTree): (FactTable | null)[] {
  if (node.kind === 'aggregate') return [node.table];
  if (node.kind === 'inContext' && ['filter', 'pick'].includes(node.change.kind))
    return plainTables(node.operand);
  if (node.kind !== 'calculate') return [null];
  const tables = tablesByNode.get(node) ?? [
    ...new Set([...node.terms.values()].flatMap(plainTables)),
  ];
  tablesByNode.set(node, tables);
  return tables;
}

function unresolved(owner: Element, fault: string, suggestion?: string): Unresolved {
  return { kind: 'unresolved', owner, message: `${mentionFirst(owner)} ${fault}`, suggestion };
}
