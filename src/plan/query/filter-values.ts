import { DateTime } from 'luxon';
import type { Expression } from '../../formula/ast';
import type { ValueType } from '../../formula/data-type';
import { parseTemporalLiteral, type TemporalLiteral } from '../../formula/temporal-literal';
import { DATE_STEPS, tick } from '../../formula/time-limit';
import { number } from '../tree/expressions';
import type { FilterValue } from './parse-query';

/** The kinds of member, as filter errors name them. */
export type MemberType = 'string' | 'number' | 'time' | 'boolean' | 'unknown';

export const MEMBER_TYPES: Readonly<Record<ValueType, MemberType>> = {
  numeric: 'number',
  text: 'string',
  date: 'time',
  datetime: 'time',
  boolean: 'boolean',
  unknown: 'unknown',
};

/**
 * A filter's value as a literal of the member's type, or undefined when it is none. A member that no
 * time zone moves has no `timezone`, and meets a time's clock as it is written.
 */
export function literalOf(
  value: FilterValue,
  type: MemberType,
  timezone: string | undefined,
): Expression | undefined {
  tick();
  const text = String(value);
  if (value === null) return undefined;
  if (type === 'time') {
    const moment = momentOf(text, timezone);
    return moment && { kind: 'text', value: moment.value };
  }
  if (type === 'number' || (type === 'unknown' && typeof value === 'number')) {
    if (Number.isSafeInteger(value)) return number(Number(value));
    const [, sign, digits] =
      /^\s*([+-]?)((?:\d+(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?)\s*$/i.exec(text) ?? [];
    if (digits === undefined) return undefined;
    return sign === '-'
      ? { kind: 'negation', operand: { kind: 'number', text: digits } }
      : { kind: 'number', text: digits };
  }
  if (type === 'boolean' || (type === 'unknown' && typeof value === 'boolean')) {
    return /^(true|false|1|0)$/i.test(text)
      ? { kind: 'boolean', value: /^(true|1)$/i.test(text) }
      : undefined;
  }
  return { kind: 'text', value: text };
}

/** A time with `Z` or an offset is an instant, and is put on the query's clock. Any other is on it already. */
function momentOf(text: string, timezone: string | undefined): TemporalLiteral | undefined {
  if (!/^\d{4}-\d\d-\d\d[T ]\d\d:\d\d.*(Z|[+-]\d\d(:?\d\d)?)$/.test(text))
    return parseTemporalLiteral(text);
  tick(DATE_STEPS);
  const local = DateTime.fromISO(text.replace(' ', 'T'), {
    zone: timezone,
    setZone: timezone === undefined,
  });
  return local.isValid
    ? parseTemporalLiteral(local.toISO({ includeOffset: false, suppressMilliseconds: true }))
    : undefined;
}
