import type { Calculation, Expression, Reference } from '../../formula/ast';
import { isTemporal, type ValueType } from '../../formula/data-type';
import { NODE_STEPS, tick } from '../../formula/time-limit';
import { mapChildren, isPerRow } from '../../formula/walk';
import { cachedColumnType, dataTypeOfColumn } from '../../model/columns/column-type';
import type { Dimension, Element, Field, Relationship, Table } from '../../model/graph';
import { meansTarget } from '../../model/joins/condition-end';
import type { JoinPath } from '../../model/joins/find-path';
import { reach, type Reached } from '../../model/joins/reach';
import { mention, mentionFirst } from '../../model/kinds';
import type { PlanContext } from '../context';
import { onBehalfOf, refuse } from '../refusal';
import { METRIC_TIME } from '../request';
import { expandNode, isCalendarLookup, type CalendarLookup, moved, times } from '../time/grains';
import { withMoves } from '../time/move-dates';
import {
  anyOf,
  call,
  compare,
  isColumn,
  newColumn,
  nullTest,
  text,
  type Column,
  type Computed,
} from '../tree/expressions';
import { projected, type Join, type Plan, type ScanColumn } from '../tree/nodes';
import { fieldNamed, metricTimeOf, type DatedTable, keyFormula } from './dated-table';
import { requestPartOf } from './per-group';

/** A table among the joins. One table reached by two paths is two places. */
export interface Place {
  readonly table: Table;
  /** The join that leads here, and where from. Absent for the first table. */
  readonly via?: { readonly step: Relationship; readonly from: Place };
  readonly name: string;
  readonly role?: string;
  readonly columns: ScanColumn[];
  /** What has been read or joined from here, so that nothing is twice. */
  readonly read: Map<unknown, Column>;
  readonly next: Map<Relationship, Place>;
}

/** Where a column's value comes from. `isStrict` says that it is NULL when those sources are. */
export type Origin =
  | { readonly place: Place; readonly isStrict: boolean }
  | { readonly inputs: readonly Expression[]; readonly isStrict: boolean };

type JoinTerms = Omit<Join, 'kind' | 'left' | 'right'>;
type Step = Computed | { readonly terms: JoinTerms; readonly right: Place | Plan };

/** Where the names of a formula are looked up. */
interface Site {
  readonly place: Place;
  readonly role?: string;
  readonly owner?: Element;
}

/** Turns the names in formulas into columns of one table's rows, and makes only the joins that they need. */
export class RowReader {
  readonly root: Place;
  readonly origins = new Map<Column, Origin>();
  readonly #steps: Step[] = [];
  /** The places whose join conditions are being read. */
  readonly #joining: Place[] = [];

  /** `mayMultiply` says which relationships to many rows may be joined. */
  constructor(
    private readonly source: DatedTable,
    private readonly context: PlanContext,
    private readonly mayMultiply: (step: Relationship) => boolean = () => false,
  ) {
    const table = source.tree?.root ?? source.table;
    this.root = newPlace(table, table.name);
  }

  /** Where a table of the source's tree is, and by default the source's own. */
  placeOf(table = this.source.table): Place {
    return this.follow(this.source.tree?.paths.get(table) ?? []);
  }

  bind(expression: Expression, owner?: Element): Expression {
    return this.bindAt(expression, { place: this.placeOf(), owner });
  }

  /** A warehouse's column as it is, or converted to a type. */
  stored(place: Place, name: string, type: ValueType = 'unknown'): Column {
    const identity = type === 'unknown' ? name : `${name}\0${type}`;
    return (
      place.read.get(identity) ??
      this.scan(place, identity, {
        column: newColumn(name, type),
        source: { kind: 'column', column: name },
      })
    );
  }

  scan(place: Place, identity: unknown, { column, source }: ScanColumn): Column {
    place.columns.push({ column, source });
    place.read.set(identity, column);
    this.origins.set(column, { place, isStrict: source.kind === 'column' });
    return column;
  }

  follow(path: JoinPath, from = this.root): Place {
    let place = from;
    for (const step of path) {
      tick();
      place = place.next.get(step) ?? this.joinAlong(place, step);
    }
    return place;
  }

  join(right: Plan, terms: JoinTerms): void {
    this.#steps.push({ terms, right });
  }

  /** All that has been read, over the table's rows or else over `base`. */
  plan(base: Plan = scanOf(this.root, this.source)): Plan {
    return assemble(base, this.#steps, this.source);
  }

  /** The rows of a joined place alone, with what was read after joining it. */
  planFrom(place: Place): Plan {
    const joined = this.#steps.findIndex((step) => 'right' in step && step.right === place);
    return assemble(scanOf(place, this.source), this.#steps.slice(joined + 1), this.source);
  }

  private bindAt(given: Expression, site: Site): Expression {
    return this.context.budget.descend(() => {
      const node = expandNode(given, this.context);
      if (isColumn(node)) return node;
      if (node.kind === 'reference') return this.reference(node, site);
      if (node.kind === 'calculation') return this.fixed(node, site);
      if (isCalendarLookup(node)) return this.lookUp(node, site);
      return mapChildren(node, (child) => this.bindAt(child, site));
    });
  }

  private reference(node: Reference, { place, role }: Site): Expression {
    return this.field(place, fieldNamed(node, this.source, this.context.graph), node.role ?? role);
  }

  private field(from: Place, field: Field, role?: string): Expression {
    if (field.problem !== undefined)
      refuse(`${mentionFirst(field)} has no SQL. ${field.problem}`, field);
    const { place, binding, inheritedRole } = this.locate(from, field, role);
    const identity = inheritedRole === undefined ? field : `${field.name}\0\0${inheritedRole}`;
    const known = place.read.get(identity);
    if (known) return known;

    const source =
      binding.value ??
      refuse(
        `${mentionFirst(field)} has no column, formula or sql in ${mention(place.table)}.`,
        field,
      );
    const column = newColumn(field.name, field.dataType, field, inheritedRole ?? place.role);
    if (source.kind === 'choices') return this.choices(field, column, source.choices);
    if (source.kind !== 'formula') return this.scan(place, identity, { column, source });
    const value = this.bindAt(source.expression, { place, role: inheritedRole, owner: field });
    // A column cannot be computed from a table before the join that brings it in.
    if (this.#joining.length > 0) return value;
    this.#steps.push({ column, value });
    this.origins.set(column, { inputs: [value], isStrict: true });
    place.read.set(identity, column);
    return column;
  }

  private locate(
    from: Place,
    field: Field,
    role?: string,
  ): Pick<Reached, 'binding' | 'inheritedRole'> & { place: Place } {
    const { tree } = this.source;
    if (tree && role === undefined && !field.bindings.some(({ table }) => table === from.table)) {
      const binding = field.bindings.find(
        ({ table }) => table === undefined || tree.paths.has(table),
      );
      if (binding) return { binding, place: binding.table ? this.placeOf(binding.table) : from };
    }
    const reached = reach(from.table, field, role);
    if (!reached.ok) refuse(reached.message, field, reached.suggestion);
    const { path, binding, inheritedRole } = reached;
    return { place: this.follow(path, from), binding, inheritedRole };
  }

  /** Repeats every row for each value. */
  private choices(field: Field, column: Column, values: readonly string[]): Column {
    const known = this.root.read.get(field);
    if (known) return known;
    const inputs = [...new Set(values)].map((value): Plan => ({
      kind: 'project',
      columns: [{ column, value: text(value) }],
    }));
    this.join(
      { kind: 'union', name: `${field.name} choices`, inputs, columns: [column] },
      { type: 'inner', keys: [], conditions: [] },
    );
    this.root.read.set(field, column);
    return column;
  }

  /** A column that a join matches. In a calendar table, a move makes it the date whose rows count on each day. */
  private joinKey(place: Place, name: string, step: Relationship): Expression {
    const moves = (this.source.moves ?? []).filter(({ calendar }) => calendar === place.table);
    if (moves.length === 0) return this.stored(place, name);
    if (step.foreignKey.length > 1 || moves.slice(1).some((move) => 'column' in move))
      refuse(`${mentionFirst(step)} can only be moved on one key, and by one column.`, step);
    return moves.reduce<Expression>(
      (key, move) =>
        'by' in move ? moved(key, times(move.by, -1)) : this.stored(place, move.column, 'date'),
      this.stored(place, name, 'date'),
    );
  }

  private joinAlong(from: Place, step: Relationship): Place {
    const { target, foreignKey, primaryKey } = step;
    if (
      step.cardinality === 'many' &&
      !this.mayMultiply(step) &&
      !this.source.tree?.paths.get(target)?.includes(step)
    )
      refuse(
        `${mentionFirst(step)} leads to many rows, and one value is needed here for each row of "${from.table.name}".`,
        step,
      );
    const name =
      step.role ?? (from.role === undefined ? target.name : `${from.role} ${target.name}`);
    const place = newPlace(target, name, step.role ?? from.role, { step, from });
    from.next.set(step, place);
    this.attach(from, place, () => ({
      type: step.required ? 'inner' : 'left',
      relationship: step,
      keys: foreignKey.map((column, at) => ({
        left: this.joinKey(from, column, step),
        right: this.joinKey(place, primaryKey[at] ?? '', step),
        nullsMatch: false,
      })),
      conditions: onBehalfOf(step, () => [
        ...this.validity(step, from, place),
        ...this.condition(step, from, place),
      ]),
    }));
    return place;
  }

  private attach(from: Place, place: Place, terms: () => JoinTerms): void {
    tick(NODE_STEPS);
    this.requireJoined(from);
    this.#joining.push(place);
    this.#steps.push({ terms: terms(), right: place });
    this.#joining.pop();
  }

  private requireJoined(place: Place): void {
    if (this.#joining.includes(place))
      refuse(
        `The condition for joining ${mention(place.table)} needs a further join from it.`,
        place.table,
        'Name its own columns.',
      );
  }

  /** The version in force from `from`, up to and not including `to`. A NULL end is open. */
  private validity({ valid }: Relationship, from: Place, place: Place): Expression[] {
    if (valid === undefined) return [];
    const date: Dimension = valid.at ?? metricTimeOf(this.source);
    const own = valid.at && reach(from.table, date);
    const at = this.field(own?.ok ? from : this.placeOf(), date);
    return (
      [
        [valid.from, '>='],
        [valid.to, '<'],
      ] as const
    ).map(([name, operator]) => {
      const type = dataTypeOfColumn(cachedColumnType(place.table, name) ?? '');
      const end = this.stored(place, name, isTemporal(type) ? type : date.dataType);
      const cut = valid.grain ? call('DATETRUNC', text(valid.grain), end) : end;
      return anyOf([compare(at, operator, cut), nullTest(end)]);
    });
  }

  private condition(step: Relationship, from: Place, place: Place): Expression[] {
    const bind = (node: Expression): Expression => {
      if (node.kind === 'calculation') return this.bindAt(node, { place: from });
      if (node.kind !== 'reference') return mapChildren(expandNode(node, this.context), bind);
      const field = fieldNamed(node, this.source, this.context.graph);
      if (meansTarget(step, field, node.role)) return this.field(place, field);
      return this.field(
        reach(from.table, field, node.role).ok ? from : this.root,
        field,
        node.role,
      );
    };
    return step.condition ? [bind(step.condition)] : [];
  }

  private fixed(node: Calculation, site: Site): Expression {
    const { place, owner } = site;
    const known = place.read.get(node);
    if (known) return known;
    if (!isPerRow(node)) refuse(`${node.name} has no value on a single row.`, owner);
    this.requireJoined(place);
    const { source, context } = this;
    const around = requestPartOf(node, source.request, context.graph);
    const inputs = [
      ...node.args.slice(1).map((argument) => this.bindAt(argument, site)),
      ...around.keys.map((key) =>
        this.bind(withMoves(keyFormula(key, source, context), source, context)),
      ),
    ];
    const { plan, keys, value } = context.planFixed(node, owner, place.table, around);
    this.join(plan, {
      type: 'left',
      keys: keys.map((right, at) => ({ left: inputs[at] ?? right, right, nullsMatch: true })),
      conditions: [],
    });
    this.origins.set(value, { inputs, isStrict: false });
    place.read.set(node, value);
    return value;
  }

  private lookUp(
    { grain, args: [, given = text(METRIC_TIME)] }: CalendarLookup,
    site: Site,
  ): Expression {
    if (given.kind === 'reference' && !isColumn(given) && given.name === grain.date.name)
      return this.bindAt({ ...given, name: grain.value.name }, site);
    const date = this.bindAt(given, site);
    const day = (value: Expression): Expression =>
      isColumn(value) && value.type === 'date' ? value : call('DATETRUNC', text('day'), value);
    const place = newPlace(grain.table, grain.table.name);
    this.attach(site.place, place, () => ({
      type: 'left',
      keys: [{ left: day(date), right: day(this.field(place, grain.date)), nullsMatch: false }],
      conditions: [],
    }));
    const value = this.field(place, grain.value);
    if (isColumn(value)) this.origins.set(value, { inputs: [date], isStrict: false });
    return value;
  }
}

function newPlace(table: Table, name: string, role?: string, via?: Place['via']): Place {
  return { table, via, name, role, columns: [], read: new Map(), next: new Map() };
}

export function pathTo(place: Place): JoinPath {
  const steps = [];
  for (let { via } = place; via !== undefined; { via } = via.from) steps.push(via.step);
  tick(steps.length);
  return steps.reverse();
}

export function scanOf({ table, name, columns }: Place, { filters }: DatedTable): Plan {
  return { kind: 'scan', table, name, columns: [...columns], filters };
}

function assemble(base: Plan, steps: readonly Step[], source: DatedTable): Plan {
  let plan = base;
  let computed: Computed[] = [];
  for (const step of steps) {
    if ('column' in step) {
      computed.push(step);
      continue;
    }
    const right = 'kind' in step.right ? step.right : scanOf(step.right, source);
    plan = { kind: 'join', left: projected(plan, computed), right, ...step.terms };
    computed = [];
  }
  return projected(plan, computed);
}
