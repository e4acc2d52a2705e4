import type { Expression } from '../../formula/ast';
import { parseFormula } from '../../formula/parse-formula';
import type { Measure, Table, VersionGraph } from '../../model/graph';
import type { KindWith, NodeOfKind } from '../../model/kinds';
import { nameKey } from '../../model/name-index';
import type { Canon, ReferenceKind } from '../../model/shapes/shape';
import { measureSignature } from '../measures/measure-signature';
import { canonicalFormula, canonicalSql } from '../canonical';
import { each } from '../../slices/loops';
import type { Steps } from '../../slices/steps';

/** What is matched from one version to the other. */
export type Part = NodeOfKind<PartKind>;

export type PartKind = KindWith<'nodes'> & KindWith<'parts'>;

/**
 * One of two versions being compared. The old side speaks of each part by the name that it has in the
 * new one, so whatever refers to a renamed part reads the same on both sides.
 */
export class Side implements Canon {
  readonly #counterparts = new Map<Part, Part>();
  readonly #roles = new Map<string, string>();
  readonly #parsed = new Map<string, Expression>();

  constructor(
    readonly graph: VersionGraph,
    private readonly isOld: boolean,
  ) {}

  /** Most formulas were parsed when the graph was bound, and need not be again. */
  collectFormulas(): Steps<void> {
    const { measures, dimensions, facts } = this.graph;
    return each([...measures.all, ...dimensions.all, ...facts.all], ({ bindings }) => {
      for (const { value } of bindings)
        if (value?.kind === 'formula') this.#parsed.set(value.text, value.expression);
    });
  }

  counterpart<T extends Part>(part: T): T | undefined {
    return this.#counterparts.get(part) as T | undefined;
  }

  pair<T extends Part>(part: T, counterpart: T): void {
    this.#counterparts.set(part, counterpart);
  }

  renameRole(role: string, newRole: string): void {
    this.#roles.set(nameKey(role), nameKey(newRole));
  }

  name(part: Part | undefined): string {
    if (part === undefined) return '';
    return nameKey(((this.isOld ? this.counterpart(part) : undefined) ?? part).name);
  }

  /** A fact table and a group may share a name. */
  table(table: Table | undefined): string {
    return table ? `${table.kind} ${this.name(table)}` : '';
  }

  role(role: string | undefined): string | undefined {
    return role === undefined ? undefined : (this.#roles.get(nameKey(role)) ?? nameKey(role));
  }

  reference(kind: ReferenceKind, name: string): string {
    const { graph } = this;
    const part = {
      element: () => graph.element(name) ?? graph.parameters.get(name),
      dataset: () => graph.factTables.get(name) ?? graph.dimensionGroups.get(name),
      connection: () => graph.connections.get(name),
      role: () => undefined,
    }[kind]();
    return this.name(part) || (kind === 'role' && this.role(name)) || nameKey(name);
  }

  signature(measure: Measure): string | undefined {
    return measureSignature(this.graph, measure, {
      part: (part) => `${part.kind} ${this.name(part)}`,
      formula: (expression) => this.formula(expression),
      sql: canonicalSql,
    });
  }

  formulaText(text: string): string {
    // A bound formula holds the options of its parameters, which are theirs to change.
    if (this.graph.parameters.all.length > 0)
      return this.formula(parseFormula(text).expression, text);
    return this.formula(this.#parsed.get(text) ?? parseFormula(text).expression, text);
  }

  /** One that does not parse is compared as text. */
  formula(expression: Expression | undefined, text = ''): string {
    if (expression === undefined) return text.trim().replace(/\s+/g, ' ');
    return canonicalFormula(expression, ({ name, role }) => ({
      kind: 'reference',
      name: this.reference('element', name),
      role: this.role(role),
    }));
  }
}

export interface Sides {
  readonly before: Side;
  readonly after: Side;
}
