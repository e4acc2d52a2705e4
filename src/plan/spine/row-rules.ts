import type { Expression } from '../../formula/ast';
import { printFormula } from '../../formula/print-formula';
import type { Element } from '../../model/graph';
import type { ContextChange } from '../../model/measures/measure-tree';
import type { DatedTable } from '../rows/dated-table';

/**
 * What a measure's settings do to the rows of its aggregates, after the request's filters, shifts
 * and windows. Rows under different rules are read apart, so each has only its own groups.
 */
export type RowRule = Where | SpineMove | Attribution;

/** A measure's filter that drops the groups in which no row passes. */
export interface Where {
  readonly kind: 'where';
  readonly condition: Expression;
}

export type SpineMove = Extract<ContextChange, { kind: 'offset' | 'spineWindow' }> & {
  readonly owner: Element;
};

export type Attribution = Extract<ContextChange, { kind: 'attribute' }> & {
  readonly owner: Element;
  /** The base events, and the rules that they are read under. */
  readonly events: DatedTable;
  readonly rules: readonly RowRule[];
};

export function conditionOf(rule: RowRule): Expression[] {
  return rule.kind === 'where' ? [rule.condition] : [];
}

/** The rule of the innermost setting that gives rows other dates or dimensions than their own. */
export function movingRule(rules: readonly RowRule[]): SpineMove | Attribution | undefined {
  return rules.findLast((rule) => rule.kind !== 'where');
}

/** The same for rules that select the same rows, so that their aggregates share a scan. */
export function rulesIdentity(rules: readonly RowRule[]): string {
  if (rules.length === 0) return '';
  const identity = (rule: RowRule): unknown => {
    if (rule.kind === 'where') return printFormula(rule.condition);
    if (rule.kind === 'attribute')
      return [rule.owner.name, rule.events.date?.name, rule.rules.map(identity)];
    return rule.kind === 'offset' ? [rule.back, rule.startOf, rule.withinRange] : rule.window;
  };
  return rules.length === 0 ? '' : JSON.stringify(rules.map(identity));
}
