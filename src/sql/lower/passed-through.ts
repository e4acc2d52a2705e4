import type { ValueType } from '../../formula/data-type';
import type { ScanPart } from '../../plan/tree/nodes';
import { shapeOfSql, type SqlPart } from '../../sqltext/scan-sql';
import type { Target } from '../translate/target';
import { translateFormula } from '../translate/translate-formula';
import {
  column,
  NULL,
  Precedence,
  tableAlias,
  template,
  type Expr,
  type Template,
} from '../tree/expression';
import { ExpressionPrinter } from '../tree/expression-printer';

const PRECEDENCES = {
  operand: Precedence.Atom,
  condition: Precedence.Or,
  other: Precedence.Unknown,
};

/** An element's own SQL, with its columns qualified by the table's alias. */
export function passedThrough(
  parts: readonly ScanPart[],
  alias: string,
  type: ValueType,
  target: Target,
): Template {
  const { form, hasSubquery } = shapeOfSql(
    parts.map((part): SqlPart => (part.kind === 'value' ? { kind: 'text', text: 'NULL' } : part)),
    target.dialect.name,
  );
  return {
    ...templateOf(parts, alias, target),
    type,
    precedence: PRECEDENCES[form],
    phase: hasSubquery ? 'subquery' : undefined,
  };
}

/** A table's own SQL as text. */
export function printParts(parts: readonly ScanPart[], target: Target): string {
  return new ExpressionPrinter(target.dialect).value(templateOf(parts, '', target), '');
}

function templateOf(parts: readonly ScanPart[], alias: string, target: Target): Template {
  const pieces = [''];
  const args: Expr[] = [];
  for (const part of parts) {
    if (part.kind === 'text') {
      pieces.push(`${pieces.pop() ?? ''}${part.text}`);
      continue;
    }
    if (part.kind === 'value')
      args.push(translateFormula(part.value, { reference: () => NULL }, target));
    else
      args.push(
        part.kind === 'table' ? tableAlias(alias) : column(alias, part.column, { type: 'unknown' }),
      );
    pieces.push('');
  }
  return template(pieces, args);
}
