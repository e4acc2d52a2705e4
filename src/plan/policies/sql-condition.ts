import type { Expression, Reference } from '../../formula/ast';
import type { ValueType } from '../../formula/data-type';
import { mapReferences } from '../../formula/walk';
import { cachedColumnType, dataTypeOfColumn } from '../../model/columns/column-type';
import type { RowRule, Table } from '../../model/graph';
import type { Actor } from '../../model/policies/actor';
import { readRuleSql, type RuleSql } from '../../model/policies/rule-sql';
import { remembered } from '../../model/remembered';
import type { ResolvedCalendar } from '../calendar';
import { isColumn, newColumn } from '../tree/expressions';
import type { ScanColumn } from '../tree/nodes';
import { attributeParts } from './actor-sql';
import { withActorValues } from './actor-values';

type SqlRule = Extract<RowRule, { kind: 'sql' }>;

/** A rule as one table reads it. In its formula, the references have the types of the table's columns. */
function readRule(rule: SqlRule, table: Table): RuleSql {
  const known = readRules(rule).get(table);
  if (known) return known;
  const { parts, formula } = readRuleSql(rule.sql, table);
  const typed = ({ name }: Reference): Expression =>
    newColumn(name, dataTypeOfColumn(cachedColumnType(table, name) ?? ''));
  const read = { parts, formula: formula && mapReferences(formula, typed) };
  readRules(rule).set(table, read);
  return read;
}

const readRules = remembered<SqlRule, Map<Table, RuleSql>>(() => new Map());

/** A `sql` rule as a condition, with the columns that a Scan must read for it. */
export function sqlCondition(
  rule: SqlRule,
  table: Table,
  actor: Actor,
  calendar: ResolvedCalendar | undefined,
  timezone: string,
): { condition: Expression; columns: ScanColumn[] } {
  const { parts, formula } = readRule(rule, table);
  const columns: ScanColumn[] = [];
  const scanned = (name: string, type: ValueType, source: ScanColumn['source']): Expression => {
    const column = calendar ? { ...newColumn(name, type), calendar } : newColumn(name, type);
    columns.push({ column, source });
    return column;
  };
  if (formula) {
    const condition = mapReferences(formula, (named) =>
      scanned(named.name, isColumn(named) ? named.type : 'unknown', {
        kind: 'column',
        column: named.name,
      }),
    );
    return { condition: withActorValues(condition, actor, timezone), columns };
  }
  const filled = parts.flatMap((part) =>
    part.kind === 'attribute' ? attributeParts(part.name, part.isInList, actor) : [part],
  );
  return { condition: scanned('allowed', 'boolean', { kind: 'sql', parts: filled }), columns };
}
