import type { Expression } from '../../formula/ast';
import { tick } from '../../formula/time-limit';
import { childrenOf } from '../../formula/walk';
import type { Column, Computed } from './expressions';
import type { Plan } from './nodes';

export function inputsOf(node: Plan): readonly Plan[] {
  tick();
  if (node.kind === 'scan') return [];
  if (node.kind === 'join') return [node.left, node.right];
  if (node.kind === 'merge' || node.kind === 'union') return node.inputs;
  return node.input ? [node.input] : [];
}

/**
 * The input whose rows a node works on. Such steps can follow each other by the thousand, as in a chain
 * of joins, so they are walked in loops and not by recursion.
 */
export function firstInputOf(node: Plan): Plan | undefined {
  if (node.kind === 'join') return node.left;
  return node.kind === 'scan' || node.kind === 'merge' || node.kind === 'union'
    ? undefined
    : node.input;
}

/** Every node once, the root first, with the number of its parents. */
export function nodesOfPlan(root: Plan): Map<Plan, number> {
  const parents = new Map([[root, 0]]);
  for (const node of parents.keys())
    for (const input of inputsOf(node)) parents.set(input, (parents.get(input) ?? 0) + 1);
  return parents;
}

/** The columns that a node gives to its parent. */
export function outputsOf(node: Plan): Column[] {
  const columns = (items: readonly { column: Column }[]): Column[] =>
    items.map(({ column }) => column);
  switch (node.kind) {
    case 'distinct':
      return columns(node.keys);
    case 'aggregate':
      return columns([...node.keys, ...node.values]);
    case 'merge':
      return [...node.keys, ...node.values];
    case 'union':
      return [...node.columns];
    case 'periods':
      return [...inputsOf(node).flatMap(outputsOf), node.start];
    default:
      return [
        ...inputsOf(node).flatMap(outputsOf),
        ...('columns' in node ? columns(node.columns) : []),
      ];
  }
}

/** Rewrites a plan from the leaves up. What does not change is not copied, and what was shared stays so. */
export function rewritePlan(root: Plan, rewrite: (node: Plan) => Plan): Plan {
  const done = new Map<Plan, Plan>();
  const visit = (top: Plan): Plan => {
    const chain: Plan[] = [];
    let below: Plan | undefined = top;
    for (; below && !done.has(below); below = firstInputOf(below)) chain.push(below);
    let result = below && done.get(below);
    for (const node of chain.reverse()) {
      result = rewrite(withInputs(node, result, visit));
      done.set(node, result);
    }
    return result ?? top;
  };
  return visit(root);
}

function withInputs(node: Plan, first: Plan | undefined, map: (input: Plan) => Plan): Plan {
  tick();
  if (node.kind === 'merge' || node.kind === 'union') {
    const inputs = node.inputs.map(map);
    return inputs.every((input, at) => input === node.inputs[at]) ? node : { ...node, inputs };
  }
  if (first === undefined || node.kind === 'scan') return node;
  // A spread is several times slower where it meets as many shapes as here.
  if (node.kind !== 'join')
    return first === node.input ? node : Object.assign({}, node, { input: first });
  const right = map(node.right);
  return first === node.left && right === node.right ? node : { ...node, left: first, right };
}

/** The expressions that a node works out from its inputs, and the columns that it takes from them. */
export function expressionsOf(node: Plan): readonly Expression[] {
  const values = (items: readonly Computed[]): Expression[] => items.map(({ value }) => value);
  switch (node.kind) {
    case 'filter':
      return node.conditions;
    case 'project':
      return values(node.columns);
    case 'join':
      return [
        ...node.keys.map(({ left }) => left),
        ...node.keys.map(({ right }) => right),
        ...node.conditions,
      ];
    case 'distinct':
      return values(node.keys);
    case 'aggregate':
      return values([...node.keys, ...node.values]);
    case 'window':
      return node.columns.flatMap(({ value, partition }) => [
        ...(value.kind === 'rank' ? value.order.map(({ by }) => by) : childrenOf(value)),
        ...partition,
      ]);
    case 'merge':
    case 'union':
      return outputsOf(node);
    case 'sort':
      return node.order.map(({ by }) => by);
    case 'periods':
      return node.reach ? [node.first, node.reach] : [node.first];
    case 'scan':
    case 'limit':
      return [];
  }
}

/** A node with each of its own expressions replaced. */
export function mapExpressions(node: Plan, map: (expression: Expression) => Expression): Plan {
  const computed = (items: readonly Computed[]): Computed[] =>
    items.map(({ column, value }) => ({ column, value: map(value) }));
  switch (node.kind) {
    case 'filter':
      return { ...node, conditions: node.conditions.map(map) };
    case 'project':
      return { ...node, columns: computed(node.columns) };
    case 'join':
      return {
        ...node,
        keys: node.keys.map((key) => ({ ...key, left: map(key.left), right: map(key.right) })),
        conditions: node.conditions.map(map),
      };
    case 'distinct':
      return { ...node, keys: computed(node.keys) };
    case 'aggregate':
      return { ...node, keys: computed(node.keys), values: computed(node.values) };
    case 'window': {
      const columns = node.columns.map(({ column, value, partition }) => ({
        column,
        value:
          value.kind === 'rank'
            ? { ...value, order: value.order.map((one) => ({ ...one, by: map(one.by) })) }
            : { ...value, argument: value.argument && map(value.argument) },
        partition: partition.map(map),
      }));
      return { ...node, columns };
    }
    case 'sort':
      return { ...node, order: node.order.map((one) => ({ ...one, by: map(one.by) })) };
    default:
      return node;
  }
}
