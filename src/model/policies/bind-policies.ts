import type { Expression } from '../../formula/ast';
import { TYPE_WORDS } from '../../formula/check-types';
import { isTemporal } from '../../formula/data-type';
import { referencesOf } from '../../formula/walk';
import { parseAt, type Elements } from '../bind/elements/bind-elements';
import {
  checkCondition,
  checkMeasureFormula,
  checkRowFormula,
} from '../bind/elements/check-formula';
import { unknownName } from '../bind/elements/link-references';
import { nodeOf } from '../bind/mutable';
import { Reporter, type Place } from '../bind/reporter';
import type { PolicyDefinition, RowRuleDefinition } from '../definition';
import type { Element, Policy, RowRule, VersionGraph } from '../graph';
import { NameIndex, nameKey } from '../name-index';
import { matchTable } from './match-table';
import { readRuleSql } from './rule-sql';
import { map } from '../../slices/loops';
import type { Steps } from '../../slices/steps';

type Model = Pick<VersionGraph, 'definition' | 'connections' | 'datasets' | 'dataMarts' | 'views'>;

export function* bindPolicies(
  model: Model,
  elements: Elements,
  report: Reporter,
): Steps<NameIndex<Policy>> {
  return new NameIndex(
    yield* map(model.definition.policies ?? [], (definition) =>
      new PolicyBinder(definition, model, elements).bind(report),
    ),
  );
}

class PolicyBinder {
  /** Its own, since any error in a policy must close what the policy guards. */
  readonly #report = new Reporter();
  readonly #references = new Set<Element>();

  constructor(
    private readonly definition: PolicyDefinition,
    private readonly model: Model,
    private readonly elements: Elements,
  ) {}

  bind(report: Reporter): Policy {
    const { definition, model } = this;
    const { rows = [], hide = [], mask = {}, admitsTo, invalidReason } = definition;
    const guarded = new NameIndex([...model.views.all, ...model.datasets]);
    const bound = {
      guards:
        admitsTo === undefined
          ? undefined
          : this.#report.find(guarded, 'dataset or view', admitsTo, this.at('admitsTo')),
      rules: rows.flatMap((rule) => this.rule(rule) ?? []),
      hides: hide.flatMap((name, index) => this.hidden(name, this.at(`hide.${index}`))),
      masks: new Map(Object.entries(mask).flatMap(([name, text]) => this.mask(name, text))),
    };
    this.checkChoices();
    const { diagnostics } = this.#report;
    if (invalidReason === undefined) report.diagnostics.push(...diagnostics);
    else
      report.warning(
        this.at('invalidReason'),
        `It cannot be applied, so it closes what it guards. ${invalidReason}`,
      );
    const problem =
      invalidReason ?? diagnostics.find(({ severity }) => severity === 'error')?.message;
    return {
      kind: 'policy',
      ...nodeOf(definition),
      ...bound,
      references: [...this.#references],
      problem,
    };
  }

  private rule(definition: RowRuleDefinition): RowRule | undefined {
    const { formula, sql, tables, origin } = definition;
    const at = (key: string): Place => ({ ...this.at('rows'), ...(origin && { origin, key }) });
    if (formula !== undefined && (sql ?? tables) === undefined) {
      const condition = this.formula(formula, at('formula'));
      for (const problem of condition ? checkCondition(condition, this.elements) : [])
        this.#report.inFormula(at('formula'), problem);
      return condition && { kind: 'formula', definition, condition };
    }
    if (
      formula !== undefined ||
      sql === undefined ||
      tables === undefined ||
      Object.keys(tables).length === 0
    ) {
      this.#report.error(
        at('sql'),
        'A row rule is either a formula, or sql with the tables that it filters.',
        'Write, say, tables: { with_column: tenant }.',
      );
      return undefined;
    }
    if (this.definition.admitsTo !== undefined)
      this.#report.error(
        at('sql'),
        'A policy with admits_to takes formulas only.',
        'Write the rule as a formula.',
      );
    if (tables.connection !== undefined)
      this.#report.find(this.model.connections, 'connection', tables.connection, at('tables'));

    const matches = this.model.datasets.map((table) => ({
      table,
      match: matchTable(tables, table),
    }));
    const matched = matches.filter(({ match }) => match === 'yes').map(({ table }) => table);
    const unsure = matches.filter(({ match }) => match === 'unknown').map(({ table }) => table);
    if (matched.length + unsure.length === 0)
      this.#report.error(at('tables'), 'Its rule matches no table.', 'Correct the matcher.');
    if (unsure[0])
      this.#report.warning(
        at('tables'),
        `Whether its rule covers "${unsure[0].name}" is unknown, so queries on that are refused.`,
        'Refresh the connection, or list the tables under names.',
      );
    const [problem] = matched.flatMap((table) => readRuleSql(sql, table).problem ?? []);
    if (problem !== undefined)
      this.#report.error(
        at('sql'),
        `Its sql cannot be used: ${problem}.`,
        'Give a single condition.',
      );
    return { kind: 'sql', definition, sql, tables: matched, unsure };
  }

  /** A name means an element, and failing that every dataset, data mart and view that has it. */
  private hidden(name: string, place: Place): Policy['hides'] {
    const { datasets, dataMarts, views } = this.model;
    const element = this.elements.all.get(name);
    if (element) this.#references.add(element);
    const found = element
      ? [element]
      : [...datasets, ...dataMarts.all, ...views.all].filter(
          (part) => nameKey(part.name) === nameKey(name),
        );
    if (found.length === 0)
      this.#report.find(this.elements.all, 'element, dataset, data mart or view', name, place);
    return found;
  }

  private mask(name: string, text: string): [Element, Expression][] {
    const place = this.at('mask');
    const element = this.#report.find(this.elements.all, 'element', name, place);
    const value = this.formula(text, place);
    if (element === undefined) return [];
    this.#references.add(element);
    const { type, problems } = (element.kind === 'measure' ? checkMeasureFormula : checkRowFormula)(
      value ?? NULL,
      this.elements,
    );
    for (const problem of problems) this.#report.inFormula(place, problem);
    const own = element.dataType;
    if (
      own !== 'unknown' &&
      type !== 'unknown' &&
      type !== own &&
      !(isTemporal(own) && (isTemporal(type) || value?.kind === 'text'))
    )
      this.#report.error(
        place,
        `"${element.name}" is ${TYPE_WORDS[own]}, but its mask is ${TYPE_WORDS[type]}.`,
        'Give a value of its type, or NULL.',
      );
    return [[element, problems.length === 0 ? (value ?? NULL) : NULL]];
  }

  private checkChoices(): void {
    for (const key of ['schema', 'connection'] as const) {
      const choice = this.definition[key];
      if (choice === undefined) continue;
      const place = this.at(key);
      const connections = [
        ...(choice.of === undefined ? [] : [choice.of]),
        ...(key === 'connection' ? choice.allowed : []),
      ];
      for (const name of connections)
        this.#report.find(this.model.connections, 'connection', name, place);
      if (choice.default !== undefined && !choice.allowed.includes(choice.default))
        this.#report.error(
          place,
          `Its default ${key} "${choice.default}" is not among the allowed ones.`,
          'Add it to them.',
        );
      if (this.definition.admitsTo !== undefined)
        this.#report.error(
          place,
          `A policy with admits_to cannot choose a ${key}.`,
          'Give that a policy of its own.',
        );
    }
  }

  private formula(text: string, place: Place): Expression | undefined {
    const expression = parseAt(text, place, this.#report);
    for (const reference of expression ? referencesOf(expression) : []) {
      const element = this.elements.all.get(reference.name);
      if (element) this.#references.add(element);
      else this.#report.inFormula(place, unknownName(reference, this.elements, this.#report));
    }
    return expression;
  }

  private at(key: string): Place {
    return {
      node: { kind: 'policy', name: this.definition.name },
      origin: this.definition.origin,
      key,
    };
  }
}

const NULL: Expression = { kind: 'null' };
