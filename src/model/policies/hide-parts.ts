import { parseFormula } from '../../formula/parse-formula';
import { referencesOf } from '../../formula/walk';
import { columnsOfSql } from '../../sqltext/scan-sql';
import type {
  ConnectionDefinition,
  ElementDefinition,
  ModelDefinition,
  ParameterDefinition,
  ViewDefinition,
} from '../definition';
import type { Binding, Element, Table, VersionGraph, View } from '../graph';
import { KINDS } from '../kinds';
import { nameKey } from '../name-index';
import { CALENDAR } from '../schema/version';
import type { Fields } from '../shapes/records';
import type { Canon } from '../shapes/shape';
import type { Restrictions } from './restrictions';
import { listingOf } from './listing';
import { visibleSqlModels } from './hide-sql-models';
import { each, filter, flatMap } from '../../slices/loops';
import type { Steps } from '../../slices/steps';
import { bindingsIn } from '../joins/bindings-in';

/**
 * A definition without the hidden parts and all that rests on them, and without its policies.
 *
 * What a part names is found through the schema, by writing it out. So a property that is added to
 * the model later cannot leak a hidden name, whether or not anyone thinks of this file.
 */
export function* hideParts(
  graph: VersionGraph,
  named: Restrictions['hidden'],
): Steps<ModelDefinition> {
  const { policies, ...model } = graph.definition;
  const hiding = new Hiding(graph, named);
  yield* hiding.hideElements();
  const { hidden } = hiding;
  const elements = <T extends ElementDefinition>(all: readonly { definition: T }[]): Steps<T[]> =>
    flatMap(all, (element) =>
      hidden.has(element) ? [] : [hiding.withoutHiddenBindings(element.definition)],
    );
  const datasets = (all: readonly Table[]): Steps<Table['definition'][]> =>
    flatMap(all, (table) =>
      hidden.has(table) ? [] : [hiding.pruned(table.definition, KINDS[table.kind].fields)],
    );
  const { calendar } = model.version;
  return {
    ...model,
    version: { ...model.version, calendar: calendar && hiding.pruned(calendar, CALENDAR) },
    factTables: yield* datasets(graph.factTables.all),
    dimensionGroups: yield* datasets(graph.dimensionGroups.all),
    relationships: yield* flatMap(graph.relationships, ({ source, target, definition }) =>
      hidden.has(source) ||
      hidden.has(target) ||
      hiding.isNamedBy(definition, KINDS.relationship.fields)
        ? []
        : [definition],
    ),
    measures: yield* elements(graph.measures.all),
    dimensions: yield* elements(graph.dimensions.all),
    facts: yield* elements(graph.facts.all),
    dataMarts: yield* flatMap(graph.dataMarts.all, (mart) =>
      hidden.has(mart) || hiding.isNamedBy(mart.definition, KINDS.dataMart.fields)
        ? []
        : [mart.definition],
    ),
    parameters: graph.parameters.all.flatMap(({ definition }) =>
      hiding.offersHidden(definition) ? [] : [hiding.pruned(definition, KINDS.parameter.fields)],
    ),
    sqlModels: visibleSqlModels(graph, hidden),
    views: yield* flatMap(graph.views.all, (view) => hiding.visibleView(view)),
  };
}

class Hiding {
  readonly hidden: Set<object>;
  readonly #canon: Canon;
  #met = false;

  constructor(
    private readonly graph: VersionGraph,
    named: Restrictions['hidden'],
  ) {
    this.hidden = new Set(named);
    const note = (part: object | undefined): void =>
      void (this.#met ||= part !== undefined && this.hidden.has(part));
    this.#canon = {
      reference: (kind, name) => {
        if (kind === 'element') note(graph.element(name));
        if (kind === 'dataset')
          for (const index of [graph.factTables, graph.dimensionGroups]) note(index.get(name));
        return name;
      },
      formulaText: (text) => {
        const { expression } = parseFormula(text);
        const names = expression
          ? referencesOf(expression).map(({ name }) => name)
          : [...text.matchAll(/\[([^\]]+)\]/g)].map(([, name = '']) => name);
        for (const name of names) note(graph.element(name));
        return text;
      },
    };
  }

  isNamedBy(definition: object, fields: Fields): boolean {
    this.#met = false;
    for (const [property, value] of Object.entries(definition))
      if (value !== undefined) fields[property]?.shape.write(value, this.#canon);
    return this.#met;
  }

  /** A definition without the properties, and the items of lists, that name something hidden. */
  pruned<T extends object>(definition: T, fields: Fields): T {
    const entries = Object.entries(definition).flatMap(([property, value]: [string, unknown]) => {
      const isClear = (part: unknown): boolean => !this.isNamedBy({ [property]: part }, fields);
      if (isClear(value)) return [[property, value]];
      return Array.isArray(value) ? [[property, value.filter((item) => isClear([item]))]] : [];
    });
    return Object.fromEntries(entries) as T;
  }

  withoutHiddenBindings<T extends ElementDefinition>(definition: T): T {
    const bindings = definition.bindings?.filter(
      ({ tableKind, table }) => !this.hidden.has(this.graph[`${tableKind}s`].get(table) ?? {}),
    );
    return bindings?.length === definition.bindings?.length
      ? definition
      : { ...definition, bindings };
  }

  /** Whatever names such a parameter rests on all its options, and so is hidden as well. */
  offersHidden({ type, options = [] }: ParameterDefinition): boolean {
    return (
      type === 'measure' && options.some((name) => this.hidden.has(this.graph.element(name) ?? {}))
    );
  }

  visibleView(view: View): ViewDefinition[] {
    const members = view.members.filter(
      (member) =>
        !this.hidden.has(member.element) && !this.hidden.has(listingOf(view, member, this.graph)),
    );
    const names = new Set(members.map(({ name }) => nameKey(name)));
    const definition = {
      ...view.definition,
      members: members.map((member) => member.definition),
      folders: view.definition.folders?.map((folder) => ({
        ...folder,
        members: folder.members.filter((name) => names.has(nameKey(name))),
      })),
    };
    return this.hidden.has(view) || this.isNamedBy(definition, KINDS.view.fields)
      ? []
      : [definition];
  }

  *hideElements(): Steps<void> {
    const { hidden, graph } = this;
    const all = [...graph.facts.all, ...graph.dimensions.all, ...graph.measures.all];
    const isHomeless = ({ bindings }: Element): boolean =>
      bindings.length > 0 && bindings.every(({ table }) => table && hidden.has(table));
    const isOnlyForHidden = ({ definition, referencedBy }: Element): boolean =>
      definition.private === true &&
      definition.hidden === true &&
      referencedBy.length > 0 &&
      referencedBy.every((user) => hidden.has(user));
    for (let size = -1; size !== hidden.size;) {
      size = hidden.size;
      const found = new Set(
        yield* filter(
          all,
          (element) =>
            hidden.has(element) ||
            isHomeless(element) ||
            isOnlyForHidden(element) ||
            this.mentionsHidden(element),
        ),
      );
      for (const element of found) for (const user of element.referencedBy) found.add(user);
      for (const element of found) hidden.add(element);
    }
  }

  /** What its references do not cover: its settings, and the text of an element that has no SQL. */
  private mentionsHidden({ kind, definition }: Element): boolean {
    const { formula, ...settings } = definition;
    if (this.isNamedBy(settings, KINDS[kind].fields)) return true;
    if (definition.invalidReason === undefined) return false;
    const text = nameKey(JSON.stringify({ ...definition, name: undefined, origin: undefined }));
    return [...this.hidden].some(
      (part) => 'bindings' in part && text.includes(nameKey((part as Element).name)),
    );
  }
}

/** The connections without the cached tables and columns that only hidden parts read. */
export function* hideCachedColumns(
  graph: VersionGraph,
  visible: ModelDefinition,
): Steps<ConnectionDefinition[]> {
  const ids = (parts: readonly { id?: number }[]): Set<number | undefined> =>
    new Set(parts.map(({ id }) => id));
  const kept = {
    measure: ids(visible.measures),
    dimension: ids(visible.dimensions),
    fact: ids(visible.facts),
    factTable: ids(visible.factTables),
    dimensionGroup: ids(visible.dimensionGroups),
  };
  const isKept = ({ kind, id }: Element | Table): boolean => kept[kind].has(id);
  const [shown, secret] = [new Set<string>(), new Set<string>()];
  const keyOf = (table: { name: string; schema?: string }, column = ''): string =>
    nameKey(`${table.schema ?? ''}\n${table.name}\n${column}`);
  yield* each(graph.datasets, (table) => {
    const cached = table.physical?.cached;
    if (cached === undefined) return;
    (isKept(table) ? shown : secret).add(keyOf(cached));
    for (const column of [
      ...table.primaryKey,
      ...table.relationships.flatMap(({ foreignKey }) => foreignKey),
    ])
      shown.add(keyOf(cached, column));
    for (const element of [...table.dimensions, ...table.facts, ...table.measures])
      for (const column of bindingsIn(element, table).flatMap(columnsOf))
        (isKept(element) ? shown : secret).add(keyOf(cached, column));
  });
  // A mart's own table has its headings for columns.
  const keptMarts = ids(visible.dataMarts);
  for (const { id, view } of graph.dataMarts.all)
    if (view?.physical?.cached)
      (keptMarts.has(id) ? shown : secret).add(keyOf(view.physical.cached));
  const isVisible = (key: string): boolean => shown.has(key) || !secret.has(key);
  return visible.connections.map((connection) => ({
    ...connection,
    tables: connection.tables
      ?.filter((table) => isVisible(keyOf(table)))
      .map((table) => ({
        ...table,
        columns: table.columns.filter(({ name }) => isVisible(keyOf(table, name))),
      })),
  }));
}

function columnsOf({ value }: Binding): string[] {
  return value?.kind === 'column'
    ? [value.column]
    : value?.kind === 'sql'
      ? columnsOfSql(value.parts)
      : [];
}
