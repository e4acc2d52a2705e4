import type { DialectName } from '../../model/engines';
import type { Actor } from '../../model/policies/actor';
import { replaceCalls } from '../../sqltext/placeholders';
import { stringLiteral } from '../../sqltext/quoting';
import { refuse } from '../refusal';
import { requiredAttribute, requireSingle } from './actor-values';

const NAMES_ACTOR = /\b(USER\s*\(\s*'|IF_RESTRICTED\()/;

/** Says that a call is all that stands between the parentheses of an IN. */
const IN_LIST = /(\bIN\s*\(\s*)USER(?=\(\s*'[^']*'\s*\)\s*\))/gi;

/** The model's own SQL, with the actor's attribute as a literal in place of each `USER('name')`. */
export function withActorSql(
  sql: string,
  dialect: DialectName,
  actor: Actor,
  unrestricted: boolean,
): string {
  if (!sqlNamesActor(sql)) return sql;
  const restricted = replaceCalls(sql, 'IF_RESTRICTED', dialect, (args) =>
    unrestricted ? '(1 = 1)' : `(${args.join(', ')})`,
  );
  const marked = restricted.replace(IN_LIST, (whole, opening: string) =>
    whole.endsWith('USER') ? `${opening}USER_LIST` : whole,
  );
  const filled = (isList: boolean) => (args: string[]) => {
    const name = /^'([^']*)'$/.exec(args.join())?.[1];
    if (name === undefined) return `USER(${args.join(', ')})`;
    if (!isList) requireSingle(actor, name);
    const values = [requiredAttribute(actor, name)].flat();
    // No value is in a list of NULL, and none is outside it either.
    return values.map((value) => literal(value, name, dialect)).join(', ') || 'NULL';
  };
  const lists = replaceCalls(marked, 'USER_LIST', dialect, filled(true));
  return replaceCalls(lists, 'USER', dialect, filled(false));
}

export function sqlNamesActor(sql: string): boolean {
  return NAMES_ACTOR.test(sql);
}

function literal(value: unknown, name: string, dialect: DialectName): string {
  if (typeof value === 'number') return value < 0 ? `(${value})` : String(value);
  // Every engine takes this text for a boolean, and not every one has TRUE.
  if (typeof value === 'boolean') return `'${String(value)}'`;
  if (typeof value !== 'string' || value.includes('\0'))
    refuse(`The attribute "${name}" must be text, a number or a boolean.`);
  return stringLiteral(value, dialect);
}
