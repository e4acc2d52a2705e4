import { DateTime } from 'luxon';
import { printReference } from '../../formula/print-formula';
import type { JsonValue } from '../../model/definition';
import type { Element } from '../builder/references';
import { unsupported } from '../builder/unsupported';
import type { Entry } from '../documents/entry';
import { attributeIn, CONTEXT } from './security/security-context';
import type { MemberOwner } from './cube';
import { withoutBraces } from './without-braces';

const SIGNS = new Map([
  ['gt', '>'],
  ['gte', '>='],
  ['lt', '<'],
  ['lte', '<='],
  ['afterdate', '>'],
  ['afterorondate', '>='],
  ['beforedate', '<'],
  ['beforeorondate', '<='],
]);

/** The member that a filter names: a cube's where the path has one, and otherwise its owner's. */
export function filteredMember(path: string, { members, peers }: MemberOwner): Element {
  const [name = '', cube] = withoutBraces(path).split('.').reverse();
  return (peers.get(cube ?? '')?.members ?? members).need(name);
}

/** A filter that a model writes as Cube's queries do, as a formula with Cube's meaning. */
export function cubeFilter(filter: Entry, find: (name: string) => Element): string {
  for (const word of ['and', 'or']) {
    const parts = filter.entries(word).map((part) => `(${cubeFilter(part, find)})`);
    if (parts.length > 0) return parts.join(` ${word.toUpperCase()} `);
  }
  const member = find(filter.required('member') ?? '');
  const subject = printReference(member.name);
  const written = filter.required('operator') ?? '';
  const [, negation, operator = ''] =
    /^(not)?(.*)$/.exec(written.toLowerCase().replaceAll('_', '')) ?? [];
  if (operator === 'set') return `${subject} IS ${negation ? '' : 'NOT '}NULL`;

  const given = [filter.value('values') ?? []].flat();
  const values = given.filter((value) => value !== null);
  if (given.length === 0) unsupported(`Its filter "${written}" has no value.`);
  const [first = null, last = first] = values;
  const sign = SIGNS.get(operator);
  if (sign !== undefined && !negation) return bound(member, sign, first);
  if (operator === 'indaterange' || operator === 'onthedate')
    return `${negation ? 'NOT ' : ''}(${bound(member, '>=', first)} AND ${bound(member, '<=', last)})`;

  const tests = values.map((value) => {
    if (operator === 'equals' || operator === 'in') return `${subject} = ${literal(value, member)}`;
    if (!/^(contains|startswith|endswith)$/.test(operator))
      unsupported(`The filter operator "${written}" is not known.`);
    return `${operator.toUpperCase()}(LOWER(${subject}), LOWER(${literal(value, { dataType: 'text' })}))`;
  });
  const listsNull = values.length < given.length;
  const any = tests.length === 0 ? 'FALSE' : tests.join(' OR ');
  if (!negation) return listsNull ? `${any} OR ${subject} IS NULL` : any;
  return `NOT (${any}) ${listsNull ? `AND ${subject} IS NOT NULL` : `OR ${subject} IS NULL`}`;
}

/** A date stands for its whole day. */
function bound(member: Element, sign: string, value: JsonValue): string {
  const subject = printReference(member.name);
  const isUpTo = member.dataType === 'datetime' && (sign === '<=' || sign === '>');
  if (isUpTo && typeof value === 'string' && attributeIn(value) !== undefined) {
    const given = literal(value, member);
    return `IF(LENGTH(${given}) = 10, DATETRUNC('day', ${subject}) ${sign} ${given}, ${subject} ${sign} ${given})`;
  }
  const isDay = typeof value === 'string' && /^\d{4}-\d\d-\d\d$/.test(value);
  if (!isDay || member.dataType !== 'datetime' || sign === '<' || sign === '>=')
    return `${subject} ${sign} ${literal(value, member)}`;
  const next = DateTime.fromISO(value).plus({ days: 1 }).toISODate() ?? value;
  return `${subject} ${sign === '>' ? '>=' : '<'} '${next}'`;
}

function literal(value: JsonValue, { dataType }: Pick<Element, 'dataType'>): string {
  if (typeof value === 'object') unsupported('A value of its filter is neither text nor a number.');
  const text = String(value);
  const attribute = attributeIn(text);
  if (attribute !== undefined) return `USER('${attribute}')`;
  if (CONTEXT.test(text))
    unsupported(`The value "${text}" of its filter is more than an attribute.`);
  const isWord = dataType === 'boolean' && /^(true|false)$/i.test(text);
  const isNumber = dataType === 'numeric' && /^-?\d+(\.\d+)?$/.test(text);
  if (isWord || isNumber) return text.toUpperCase();
  if (dataType === 'boolean' || dataType === 'numeric')
    unsupported(`The value "${text}" of its filter is not ${dataType}.`);
  return `'${text.replaceAll("'", "''")}'`;
}
