import type { Element } from '../../graph';
import { each } from '../../../slices/loops';
import type { Steps } from '../../../slices/steps';

export interface DependencyOrder {
  /** Every element, each after those it refers to, save for the step that closes a cycle. */
  readonly order: readonly Element[];
  /** Each as the elements on it, in the order they refer to each other. */
  readonly cycles: readonly (readonly Element[])[];
}

/** A depth-first walk with a stack of its own, since chains of references can be thousands long. */
export function* dependencyOrder(elements: readonly Element[]): Steps<DependencyOrder> {
  const order: Element[] = [];
  const cycles: Element[][] = [];
  const onCycle = new Set<Element>();
  /** Of each element that has been met: its place on the stack, or `DONE`. */
  const depths = new Map<Element, number>();
  const stack: { element: Element; next: number }[] = [];
  const enter = (element: Element): void => {
    depths.set(element, stack.push({ element, next: 0 }) - 1);
  };

  yield* each(elements, (root) => {
    if (!depths.has(root)) enter(root);
    for (let top = stack.at(-1); top !== undefined; top = stack.at(-1)) {
      const child = top.element.references[top.next++];
      const depth = child && depths.get(child);
      if (child === undefined) {
        order.push(top.element);
        depths.set(top.element, DONE);
        stack.pop();
      } else if (depth === undefined) {
        enter(child);
      } else if (depth !== DONE && !onCycle.has(top.element)) {
        const cycle = stack.slice(depth).map(({ element }) => element);
        for (const element of cycle) onCycle.add(element);
        cycles.push(cycle);
      }
    }
  });
  return { order, cycles };
}

const DONE = -1;
