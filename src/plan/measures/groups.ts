import type { Expression } from '../../formula/ast';
import { listWords } from '../../formula/suggest';
import { tick } from '../../formula/time-limit';
import { referencesOf } from '../../formula/walk';
import type { Table } from '../../model/graph';
import { tablesAhead } from '../../model/joins/find-path';
import type { AggregateRows } from '../../model/measures/measure-tree';
import { remembered } from '../../model/remembered';
import type { PlanContext } from '../context';
import { refuse } from '../refusal';
import { METRIC_TIME } from '../request';
import { primaryDateOf } from '../rows/dated-table';
import { treeIdentity } from '../rows/join-tree';
import { mayChangeRows, rowChangingSteps } from '../rows/many-side';
import { movingRule, rulesIdentity } from '../spine/row-rules';
import { fillGaps } from '../time/fill-gaps';
import { movesIdentity } from '../time/move-dates';
import { selectRows } from '../time/select-rows';
import type { Column } from '../tree/expressions';
import type { Plan } from '../tree/nodes';
import { hasRoot, rowFormulasOf, sourceUnder } from './read-source';
import { droppingPick, stepsIdentity, type Scope } from './scope';
import { TableBranch, type OwnRows } from './table-branch';

/** Something that gives a row for some combinations of the keys. */
export interface Branch {
  readonly values: readonly { readonly column: Column }[];
  plan(name: string, keepsEmpty: boolean): Plan;
}

/** What setting up one more pass over a table counts as. */
const BRANCH_STEPS = 100;

const ALL_ROWS: OwnRows = { joined: new Set(), filters: [] };

/**
 * The combinations of some keys that have rows, with the aggregates over those rows. Each table is
 * aggregated on its own and only then merged, so no join can inflate a sum.
 */
export class Groups {
  readonly #branches = new Map<unknown, { branch: Branch; subject: string }>();
  readonly #filterIds = new Map<readonly Expression[], number>();
  /** Most aggregates want the same rows as the one before. */
  #last?: { table: Table; scope: Scope; own: OwnRows; branch: TableBranch };

  /** `isResult` says that these are the request's own rows. */
  constructor(
    private readonly scope: Scope,
    private readonly isResult: boolean,
    private readonly context: PlanContext,
  ) {}

  get isEmpty(): boolean {
    return this.#branches.size === 0;
  }

  /** Whether a row may come from elsewhere than the branch that a value does. */
  get isMerged(): boolean {
    return this.#branches.size > 1 || this.fillsGaps;
  }

  /** The branch of a table's rows under a scope. */
  table(table: Table, scope: Scope, own = ALL_ROWS): TableBranch {
    const last = this.#last;
    if (last?.table === table && last.scope === scope && last.own === own) return last.branch;
    const branch = this.branchOf(table, scope, own);
    this.#last = { table, scope, own, branch };
    return branch;
  }

  private branchOf(table: Table, scope: Scope, own: OwnRows): TableBranch {
    const source = sourceUnder(table, scope, own.reads ?? [], this.context);
    tick(scope.keys.length);
    const { tree } = source;
    const date =
      scope.steps.length + scope.rules.length > 0
        ? scope.date
        : usesMetricTime(table, scope)
          ? primaryDateOf(source)
          : undefined;
    const filters =
      own.filters.length === 0 ? '' : (this.#filterIds.get(own.filters) ?? this.#filterIds.size);
    if (filters !== '') this.#filterIds.set(own.filters, filters);
    const joined = [...own.joined].map(({ id }) => id).sort();
    const rows = tree && scope.isPerRow ? '' : `${table.kind} ${table.id}`;
    const pick = droppingPick(scope, this.context);
    const identity = [
      rows,
      pick && [pick.pick, pick.date?.id, ...pick.per.map(({ id }) => id)].join(),
      date?.id,
      filters,
      joined.join(),
      stepsIdentity(scope.steps),
      rulesIdentity(scope.rules),
      tree && treeIdentity(tree),
      movesIdentity(source),
    ].join(' ');
    const known = this.#branches.get(identity)?.branch;
    if (known instanceof TableBranch) return known;
    tick(BRANCH_STEPS);
    const branch = new TableBranch(source, scope, own, this.context);
    const step = movingRule(scope.rules) ?? scope.steps.findLast((one) => one.kind !== 'unfilter');
    this.#branches.set(identity, { branch, subject: (step?.owner ?? table).name });
    return branch;
  }

  aggregate(node: AggregateRows, scope: Scope): Column {
    const own = hasRoot(scope.request, this.context.graph)
      ? rootedRowsOf(node, scope)
      : ownRowsOf(node, scope, this.context);
    // Filters in a branch drop the groups that they empty, so the table's own rows say which exist.
    if (own.filters.length > 0) this.table(node.table, scope, { ...ALL_ROWS, reads: own.reads });
    return this.table(node.table, scope, own).add(node, scope);
  }

  /** Gives every period of a window a row, where the periods are all that there is to group by. */
  addPeriods(table: Table, scope: Scope): void {
    const source = sourceUnder(table, scope, [], this.context);
    const identity = `periods ${stepsIdentity(scope.steps.slice(0, -1))}`;
    if (
      this.#branches.has(identity) ||
      scope.keys.length === 0 ||
      scope.keys.length > scope.windowKeys.length
    )
      return;
    const { keys, periods } = selectRows(source, scope, this.context);
    if (periods === undefined) return;
    const columns = [...keys].map(([{ column }, value]) => ({ column, value }));
    const plan = (name: string): Plan => ({ kind: 'project', name, input: periods.plan, columns });
    this.#branches.set(identity, { branch: { values: [], plan }, subject: 'period' });
  }

  add(subject: string, branch: Branch): void {
    this.#branches.set(branch, { branch, subject });
  }

  /** `level` says in the names of the branches what they are grouped by. */
  plan(level: string): Plan {
    const { keys, request, isPerRow } = this.scope;
    const branches = [...this.#branches.values()];
    if (isPerRow && branches.length > 1) {
      const tables = [...new Set(branches.map(({ subject }) => `"${subject}"`))];
      refuse(
        `Ungrouped rows come from one table under one date, but these measures need ${listWords(tables)}.`,
      );
    }
    const keepsEmpty = keys.length === 0 && !(this.isResult && request.needsRows);
    const inputs = branches.map(({ branch, subject }) =>
      branch.plan(`${subject} ${level}`, keepsEmpty),
    );
    const [only] = inputs;
    if (only === undefined) refuse('Nothing that is asked for belongs to a table.');
    if (!this.isMerged) return only;
    return {
      kind: 'merge',
      inputs: this.fillsGaps ? [...inputs, fillGaps(inputs, this.scope, this.context)] : inputs,
      keys: keys.map(({ column }) => column),
      values: branches.flatMap(({ branch }) => branch.values.map(({ column }) => column)),
      keepsEmpty,
    };
  }

  private get fillsGaps(): boolean {
    return this.isResult && this.scope.request.fillsGaps === true;
  }
}

export function ownRowsOf(
  { table, source }: AggregateRows,
  scope: Scope,
  context: PlanContext,
): OwnRows {
  const stepsOf = (formula: Expression | undefined): ReturnType<typeof rowChangingSteps> =>
    formula ? rowChangingSteps(formula, { table, date: scope.date }, context) : [];
  if (source.kind === 'sql')
    return scope.conditions.length === 0 ? ALL_ROWS : { ...ALL_ROWS, filters: scope.conditions };
  if (!mayChangeRows(table)) return ALL_ROWS;
  const required = [...scope.conditions, source.filter]
    .flatMap(stepsOf)
    .filter(({ cardinality }) => cardinality === 'one');
  const joined = [...stepsOf(source.argument), ...required];
  return joined.length === 0 ? ALL_ROWS : { ...ALL_ROWS, joined: new Set(joined) };
}

/** From a root, the tree joins all that an aggregate reads. */
function rootedRowsOf(node: AggregateRows, { conditions }: Scope): OwnRows {
  const filters = node.source.kind === 'sql' ? conditions : [];
  return { ...ALL_ROWS, filters, reads: [...rowFormulasOf(node), ...conditions] };
}

const joinsByMetricTime = remembered((table: Table) =>
  [...tablesAhead(table)].some(({ relationships }) =>
    relationships.some(({ valid }) => valid && !valid.at),
  ),
);

/** Whether measures with different primary dates need different rows of the table. */
function usesMetricTime(table: Table, { keys, request }: Scope): boolean {
  return (
    joinsByMetricTime(table) ||
    keys.some(({ field }) => field === undefined) ||
    request.filters.some(({ condition }) =>
      referencesOf(condition).some(({ name }) => name === METRIC_TIME),
    )
  );
}
