import { didYouMean } from '../../formula/suggest';
import { tick } from '../../formula/time-limit';
import type { Element, Field, Measure, Table, VersionGraph } from '../../model/graph';
import { bindingsIn } from '../../model/joins/bindings-in';
import { nameKey } from '../../model/name-index';
import { remembered } from '../../model/remembered';
import { requirePublic } from '../query/resolve-member';
import { fault, type DaxMember, type DaxNode, type Definition } from './syntax';

/** What the names of a DAX query stand for: the query's own definitions, and then the model's parts. */
export class DaxNames {
  /** The model's elements that the query has named. */
  readonly used = new Set<Element>();
  readonly #definitions = new Map<string, Definition>();
  readonly #expanding = new Set<Definition>();

  constructor(
    readonly graph: VersionGraph,
    definitions: readonly Definition[],
    private readonly unrestricted: boolean,
  ) {
    for (const definition of definitions) {
      const key = `${definition.kind} ${nameKey(definition.name)}`;
      if (this.#definitions.has(key)) fault(definition, `"${definition.name}" is defined twice.`);
      this.#definitions.set(key, definition);
    }
  }

  /** The query's own measure or variable that a node names. */
  definition(node: DaxNode): Definition | undefined {
    if (node.kind !== 'member' && node.kind !== 'name') return undefined;
    // Table[Name] is a column wherever the table has one of that name.
    if (node.kind === 'member' && node.table !== undefined && this.findField(node, false))
      return undefined;
    return this.#definitions.get(
      `${node.kind === 'member' ? 'measure' : 'variable'} ${nameKey(node.name)}`,
    );
  }

  expand<T>(definition: Definition, read: (value: DaxNode) => T): T {
    if (this.#expanding.has(definition))
      fault(definition, `"${definition.name}" refers to itself.`);
    this.#expanding.add(definition);
    const result = read(definition.value);
    this.#expanding.delete(definition);
    return result;
  }

  table(node: DaxNode): Table {
    const name = node.kind === 'name' ? node.name : node.kind === 'member' ? node.table : undefined;
    if (name === undefined)
      fault(
        node,
        node.kind === 'call'
          ? `${node.name} is not supported here, where a table's name is needed.`
          : 'A table is needed here.',
      );
    const { factTables, dimensionGroups, datasets } = this.graph;
    return (
      factTables.get(name) ??
      dimensionGroups.get(name) ??
      fault(
        node,
        `There is no table "${name}".`,
        didYouMean(
          name,
          datasets.map((table) => table.name),
        ),
      )
    );
  }

  field(node: DaxNode): { table: Table; field: Field } {
    if (node.kind !== 'member' || node.table === undefined)
      fault(
        node,
        node.kind === 'call'
          ? `${node.name} is not supported here, where a column is needed.`
          : 'A column is needed here, as in Table[Column].',
      );
    const table = this.table(node);
    const names = (): string[] => this.fieldsOf(table).map((one) => columnName(one, table));
    const field =
      this.findField(node, true) ??
      fault(
        node,
        `The table "${table.name}" has no column "${node.name}".`,
        didYouMean(node.name, names()),
      );
    return { table, field: this.use(field) };
  }

  /** The model's measure that a member names, unless it names a column. */
  measure(node: DaxMember): Measure | undefined {
    const { measures } = this.graph;
    if (node.table !== undefined && this.findField(node, false)) return undefined;
    const [only, other] =
      node.table === undefined && !measures.get(node.name) ? measures.endingWith(node.name) : [];
    const measure =
      measures.get(`${node.table ?? ''}.${node.name}`) ??
      measures.get(node.name) ??
      (other ? undefined : only);
    return measure && this.use(measure);
  }

  /** The columns that a table shows. */
  fieldsOf({ dimensions, facts }: Table): Field[] {
    return [...dimensions, ...facts].filter(
      ({ definition, problem }) =>
        problem === undefined && !definition.hidden && !definition.private,
    );
  }

  /** By its name with or without the table's, or else by the warehouse column that it is. */
  private findField(node: DaxMember, byColumn: boolean): Field | undefined {
    const { named, stored } = fieldIndexOf(this.table(node));
    const wanted = nameKey(node.name);
    return named.get(wanted) ?? (byColumn ? stored.get(wanted) : undefined);
  }

  private use<E extends Element>(element: E): E {
    if (!this.unrestricted) requirePublic(element);
    this.used.add(element);
    return element;
  }
}

/** A table's fields by the keys of their names, and of their warehouse columns. */
type FieldIndex = Record<'named' | 'stored', Map<string, Field>>;

/** Of fields that share a key, the first is found. */
const fieldIndexOf = remembered((table: Table) => {
  const index: FieldIndex = { named: new Map(), stored: new Map() };
  for (const field of [...table.dimensions, ...table.facts].reverse()) {
    index.named.set(nameKey(field.name), field).set(nameKey(columnName(field, table)), field);
    for (const { value } of bindingsIn(field, table))
      if (value?.kind === 'column') index.stored.set(nameKey(value.column), field);
  }
  return index;
});

/** `region` for `orders.region`. */
export function columnName({ name }: Field, table: Table): string {
  return nameKey(name).startsWith(`${nameKey(table.name)}.`)
    ? name.slice(table.name.length + 1)
    : name;
}

/** A table and those that it leads to by steps to one row, which DAX calls its expanded table. */
export function expandedTable(table: Table): Set<Table> {
  const tables = new Set([table]);
  for (const { relationships } of tables)
    for (const { target, cardinality } of relationships)
      if (cardinality === 'one') tables.add(target);
  tick(tables.size);
  return tables;
}

/** The fields whose filters reach a table's rows. */
export function expandedFields(table: Table): Set<Field> {
  const fields = new Set<Field>();
  for (const { dimensions, facts } of expandedTable(table))
    for (const field of [...dimensions, ...facts]) fields.add(field);
  tick(fields.size);
  return fields;
}

/** Whether a filter on a field reaches the rows of a table whose expanded table is this. */
export function isFieldOf(tables: ReadonlySet<Table>, { bindings }: Field): boolean {
  tick(bindings.length);
  return bindings.some(({ table }) => table !== undefined && tables.has(table));
}
