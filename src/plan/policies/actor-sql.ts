import type { DialectName } from '../../model/engines';
import type { Actor } from '../../model/policies/actor';
import { replaceCalls } from '../../sqltext/placeholders';
import { editParts } from '../tree/edit-parts';
import { NULL } from '../tree/expressions';
import type { ScanPart } from '../tree/nodes';
import { attributeValues, singleValue } from './actor-values';

const NAMES_ACTOR = /\b(USER\s*\(\s*'|IF_RESTRICTED\()/;

/** Says that a call is all that stands between the parentheses of an IN. */
const IN_LIST = /(\bIN\s*\(\s*)USER(?=\(\s*'[^']*'\s*\)\s*\))/gi;

/** The model's own SQL, with the actor's attribute as a value in place of each `USER('name')`. */
export function withActorSql(
  parts: readonly ScanPart[],
  dialect: DialectName,
  actor: Actor,
  unrestricted: boolean,
): readonly ScanPart[] {
  return editParts(parts, (sql, insert) => {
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
      return attributeParts(name, isList, actor).map(insert).join('');
    };
    const lists = replaceCalls(marked, 'USER_LIST', dialect, filled(true));
    return replaceCalls(lists, 'USER', dialect, filled(false));
  });
}

export function sqlNamesActor(sql: string): boolean {
  return NAMES_ACTOR.test(sql);
}

const COMMA: ScanPart = { kind: 'text', text: ', ' };

/** An attribute in the model's SQL. It stays a value, which only the printer quotes. */
export function attributeParts(name: string, isInList: boolean, actor: Actor): ScanPart[] {
  const values = isInList
    ? attributeValues(name, 'unknown', actor, 'UTC')
    : [singleValue(name, 'unknown', actor, 'UTC')];
  // No value is in a list of NULL, and none is outside it either.
  return (values.length === 0 ? [NULL] : values).flatMap((value, at): ScanPart[] => [
    ...(at > 0 ? [COMMA] : []),
    { kind: 'value', value },
  ]);
}
