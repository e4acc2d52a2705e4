import type { Expression } from '../../formula/ast';
import type { Relationship, Table } from '../../model/graph';
import { tablesAhead, type JoinPath } from '../../model/joins/find-path';
import { remembered } from '../../model/remembered';
import type { PlanContext } from '../context';
import { refuse } from '../refusal';
import {
  becomesNull,
  call,
  columnsIn,
  compare,
  isColumn,
  kept,
  newColumn,
  number,
  type Column,
  type Computed,
} from '../tree/expressions';
import { filtered, type JoinKey, type Plan } from '../tree/nodes';
import type { DatedTable } from './dated-table';
import { pathTo, RowReader, type Place } from './row-reader';

/**
 * What a table's rows are grouped and filtered by across relationships to many rows.
 *
 * Joining those would repeat a row once for each match. So the matches are first filtered and
 * reduced to one for each combination of the keys, and only that is joined. A row then counts once
 * in each group that it reaches, and a filter never multiplies it.
 */
export class ManySide {
  readonly #keys: Computed[] = [];
  readonly #filters: Expression[] = [];
  /** The conditions of single measures, each with the column that says whether any match meets it. */
  readonly #tests: Computed[] = [];

  /** The `joined` relationships are those that the rows are meant to be repeated for. */
  constructor(
    private readonly source: DatedTable,
    private readonly joined: ReadonlySet<Relationship>,
    private readonly context: PlanContext,
  ) {}

  /** Whether a formula reads this side. */
  has(formula: Expression): boolean {
    if (this.source.tree || !mayChangeRows(this.source.table)) return false;
    const steps = rowChangingSteps(formula, this.source, this.context);
    const step = steps.find((one) => this.isCrossedBy(one));
    if (step && columnsIn(formula).length > 0)
      refuse(
        `A calculation over time needs one date for each row, but "${step.name}" leads to many.`,
        step,
      );
    return step !== undefined;
  }

  key(formula: Expression, { name, type }: Column): Column {
    const column = newColumn(name, type);
    this.#keys.push({ column, value: formula });
    return column;
  }

  filter(condition: Expression): void {
    this.#filters.push(condition);
  }

  /** A condition that holds for a row when any of its matches in the group meets the given one. */
  anyMatch(condition: Expression): Expression {
    const column = newColumn('matches', 'numeric');
    this.#tests.push({ column, value: condition });
    return compare(column, '=', number(1));
  }

  /** Joins the reduced matches to the rows, which are known to pass `rowFilters`. */
  joinTo(rows: RowReader, rowFilters: readonly Expression[]): void {
    if (this.#keys.length + this.#filters.length + this.#tests.length === 0) return;
    const reader = new RowReader(this.source, this.context, () => true);
    const bind = ({ column, value }: Computed): Computed => ({ column, value: reader.bind(value) });
    const [keys, tests] = [this.#keys.map(bind), this.#tests.map(bind)];
    const filters = this.#filters.map((condition) => reader.bind(condition));
    const conditions = [...filters, ...tests.map(({ value }) => value)];

    const place = this.soleSide(
      reader,
      keys.map(({ value }) => value),
      conditions,
    );
    const { links, input } = place
      ? linkByKey(place, reader, rows)
      : this.linkByValues(reader, rows, rowFilters);
    const values = tests.map(({ column, value }): Computed => ({
      column,
      value: { kind: 'aggregate', name: 'MAX', argument: call('IF', value, number(1), number(0)) },
    }));
    const reduced = {
      name: `${(place ?? reader.root).table.name} matches`,
      input: filtered(input, filters),
      keys: [...links.flatMap(({ right }) => (isColumn(right) ? [kept(right)] : [])), ...keys],
    };
    const keepsUnmatched = place !== undefined && filters.length === 0 && !place.via?.step.required;
    rows.join(
      values.length === 0
        ? { kind: 'distinct', ...reduced }
        : { kind: 'aggregate', ...reduced, values, keepsEmpty: false },
      {
        type: keepsUnmatched ? 'left' : 'inner',
        keys: links,
        conditions: [],
        relationship: place?.via?.step,
      },
    );
  }

  private isCrossedBy(step: Relationship): boolean {
    return step.cardinality === 'many' && !this.joined.has(step);
  }

  /**
   * The one place on the many side, if it can be reduced without the table's own rows: it is joined
   * by keys alone, nothing else is read, and a row without a match has NULL keys and meets no condition.
   */
  private soleSide(
    reader: RowReader,
    keys: readonly Expression[],
    conditions: readonly Expression[],
  ): Place | undefined {
    const tested = conditions.map((one) =>
      one.kind === 'isNull' && one.negated ? one.operand : one,
    );
    const places = placesOf([...keys, ...conditions], reader);
    const path = pathTo(places[0] ?? reader.root);
    const depth = path.findIndex((step) => this.isCrossedBy(step));
    const isPlain = ({ valid, condition }: Relationship): boolean => !valid && !condition;
    const isBelow = (other: JoinPath): boolean =>
      path.slice(0, depth + 1).every((step, at) => other[at] === step) &&
      other.slice(depth).every(isPlain);
    const fits =
      depth >= 0 &&
      places.map(pathTo).every(isBelow) &&
      [...keys, ...tested].every((one) => isStrict(one, reader));
    return fits ? reader.follow(path.slice(0, depth + 1)) : undefined;
  }

  /** In general the matches are found from the table's own rows, and linked by all that was read of those. */
  private linkByValues(
    reader: RowReader,
    rows: RowReader,
    rowFilters: readonly Expression[],
  ): Linked {
    const links: JoinKey[] = [];
    const places = new Set([reader.root]);
    for (const place of places) {
      for (const [step, next] of place.next) if (!this.isCrossedBy(step)) places.add(next);
      for (const { column, source } of [...place.columns]) {
        const left = rows.scan(rows.follow(pathTo(place)), column, {
          column: { ...column },
          source,
        });
        links.push({ left, right: column, nullsMatch: true });
      }
    }
    const conditions = rowFilters.map((condition) => reader.bind(condition));
    return { links, input: filtered(reader.plan(), conditions) };
  }
}

interface Linked {
  readonly links: readonly JoinKey[];
  readonly input: Plan;
}

function linkByKey(place: Place, reader: RowReader, rows: RowReader): Linked {
  const { foreignKey = [], primaryKey = [] } = place.via?.step ?? {};
  const from = rows.follow(pathTo(place).slice(0, -1));
  const links = foreignKey.map((name, at) => ({
    left: rows.stored(from, name),
    right: reader.stored(place, primaryKey[at] ?? ''),
    nullsMatch: false,
  }));
  return { links, input: reader.planFrom(place) };
}

/** The relationships that a formula follows and that add or drop rows: those to many, and required ones. */
export function rowChangingSteps(
  formula: Expression,
  source: DatedTable,
  context: PlanContext,
): Relationship[] {
  if (!mayChangeRows(source.table)) return [];
  const reader = new RowReader(source, context, () => true);
  reader.bind(formula);
  // A table may be joined although none of its columns is read, as for a constant dimension.
  const places = [reader.root];
  for (const { next } of places) places.push(...next.values());
  return [...new Set(places.flatMap(({ via }) => via?.step ?? []).filter(changesRows))];
}

function changesRows({ cardinality, required }: Relationship): boolean {
  return cardinality === 'many' || required;
}

/** Whether any join from the table can add or drop rows. */
export const mayChangeRows = remembered((table: Table) =>
  [...tablesAhead(table)].some(({ relationships }) => relationships.some(changesRows)),
);

function placesOf(expressions: readonly Expression[], { origins }: RowReader): Place[] {
  const columns = new Set(expressions.flatMap(columnsIn));
  const places = new Set<Place>();
  for (const column of columns) {
    const origin = origins.get(column);
    if (origin && 'place' in origin) places.add(origin.place);
    else for (const input of origin?.inputs.flatMap(columnsIn) ?? []) columns.add(input);
  }
  return [...places];
}

/** Whether an expression is NULL when the tables that it reads have no match. */
function isStrict(expression: Expression, reader: RowReader): boolean {
  const known = new Map<Column, boolean>();
  const check = (node: Expression): boolean =>
    becomesNull(node, (column) => {
      if (!isColumn(column)) return false;
      const origin = reader.origins.get(column);
      const answer =
        known.get(column) ??
        (origin?.isStrict === true && ('place' in origin || origin.inputs.every(check)));
      known.set(column, answer);
      return answer;
    });
  return check(expression);
}
