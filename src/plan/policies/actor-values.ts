import type { Expression } from '../../formula/ast';
import { checkTypes, TYPE_WORDS } from '../../formula/check-types';
import type { ValueType } from '../../formula/data-type';
import { childrenOf, mapChildren } from '../../formula/walk';
import type { JsonValue } from '../../model/definition';
import { attributeOf, type Actor } from '../../model/policies/actor';
import { literalOf, MEMBER_TYPES } from '../query/filter-values';
import { refuse } from '../refusal';
import { isColumn, NULL } from '../tree/expressions';

/** An expression of a plan with the actor's attribute, as a literal, in place of each `USER('name')`. */
export function withActorValues(node: Expression, actor: Actor, timezone: string): Expression {
  const visit = (child: Expression): Expression => withActorValues(child, actor, timezone);
  const own = attributeNamedBy(node);
  if (own !== undefined) return singleValue(own, 'unknown', actor, timezone);
  const children = childrenOf(node);
  const isTest = node.kind === 'comparison' || node.kind === 'in' || node.kind === 'between';
  if (!isTest || children.every((child) => attributeNamedBy(child) === undefined))
    return mapChildren(node, visit);

  // An attribute takes the type of what it is compared with, as a filter's value does.
  const type = children.map(typeOf).find((one) => one !== 'unknown') ?? 'unknown';
  const single = (child: Expression): Expression => {
    const name = attributeNamedBy(child);
    return name === undefined ? visit(child) : singleValue(name, type, actor, timezone);
  };
  const listed = (child: Expression): readonly Expression[] => {
    const name = attributeNamedBy(child);
    return name === undefined ? [visit(child)] : attributeValues(name, type, actor, timezone);
  };
  const among = (
    operand: Expression,
    values: readonly Expression[],
    negated: boolean,
  ): Expression =>
    // An empty list admits nothing, whether or not the test is negated.
    values.length === 0 ? NULL : { kind: 'in', operand: single(operand), values, negated };
  if (node.kind === 'in') return among(node.operand, node.values.flatMap(listed), node.negated);
  if (node.kind === 'comparison' && ['=', '!='].includes(node.operator)) {
    const list = [node.right, node.left].find((side) =>
      Array.isArray(attributeOf(actor, attributeNamedBy(side) ?? '')),
    );
    if (list)
      return among(
        list === node.right ? node.left : node.right,
        listed(list),
        node.operator === '!=',
      );
  }
  return mapChildren(node, single);
}

export function namesActor(node: Expression): boolean {
  return attributeNamedBy(node) !== undefined || childrenOf(node).some(namesActor);
}

export function requiredAttribute(actor: Actor, name: string): NonNullable<JsonValue> {
  return (
    attributeOf(actor, name) ??
    refuse(`The attribute "${name}" is needed, and the caller does not have it.`)
  );
}

export function attributeValues(
  name: string,
  type: ValueType,
  actor: Actor,
  timezone: string,
): Expression[] {
  return listOf(requiredAttribute(actor, name)).map(
    (value) =>
      (typeof value === 'object' ? undefined : literalOf(value, MEMBER_TYPES[type], timezone)) ??
      refuse(
        `The attribute "${name}" must be ${type === 'unknown' ? 'text, a number or a boolean' : TYPE_WORDS[type]}.`,
      ),
  );
}

export function singleValue(
  name: string,
  type: ValueType,
  actor: Actor,
  timezone: string,
): Expression {
  requireSingle(actor, name);
  return attributeValues(name, type, actor, timezone)[0] ?? NULL;
}

function listOf(value: JsonValue): readonly JsonValue[] {
  return Array.isArray(value) ? value : [value];
}

function requireSingle(actor: Actor, name: string): void {
  if (Array.isArray(attributeOf(actor, name)))
    refuse(
      `The attribute "${name}" is a list, where one value is needed.`,
      undefined,
      'Test it with IN.',
    );
}

function attributeNamedBy(node: Expression): string | undefined {
  const [name] = node.kind === 'call' && node.name === 'USER' ? node.args : [];
  return name?.kind === 'text' ? name.value : undefined;
}

function typeOf(node: Expression): ValueType {
  if (node.kind === 'reference') return isColumn(node) ? node.type : 'unknown';
  if (attributeNamedBy(node) !== undefined) return 'unknown';
  return checkTypes(node, (reference) => (isColumn(reference) ? reference.type : 'unknown')).type;
}
