import type { Aggregate, Calculation, Expression, Reference } from './ast';
import { tick } from './time-limit';

/** A node's direct children, in the order they are written. */
export function childrenOf(node: Expression): readonly Expression[] {
  const children = listChildren(node);
  tick(Math.ceil(children.length / CHILDREN_PER_STEP));
  return children;
}

const CHILDREN_PER_STEP = 8;

function listChildren(node: Expression): readonly Expression[] {
  switch (node.kind) {
    case 'negation':
    case 'not':
    case 'isNull':
      return [node.operand];
    case 'arithmetic':
      return [node.first, ...node.rest.map((step) => step.operand)];
    case 'logical':
      return node.operands;
    case 'comparison':
      return [node.left, node.right];
    case 'in':
      return [node.operand, ...node.values];
    case 'between':
      return [node.operand, node.low, node.high];
    case 'case':
      return [
        node.operand,
        ...node.branches.flatMap(({ when, then }) => [when, then]),
        node.otherwise,
      ].filter((child) => child !== undefined);
    case 'call':
    case 'calculation':
      return node.args;
    case 'aggregate':
      if (node.argument === undefined) return node.filter ? [node.filter] : [];
      return node.filter ? [node.filter, node.argument] : [node.argument];
    default:
      return NO_CHILDREN;
  }
}

const NO_CHILDREN: readonly Expression[] = [];

/** A copy of the node with each direct child replaced. */
export function mapChildren(node: Expression, map: (child: Expression) => Expression): Expression {
  tick();
  switch (node.kind) {
    case 'negation':
    case 'not':
    case 'isNull':
      return { ...node, operand: map(node.operand) };
    case 'arithmetic':
      return {
        ...node,
        first: map(node.first),
        rest: node.rest.map((step) => ({ ...step, operand: map(step.operand) })),
      };
    case 'logical':
      return { ...node, operands: node.operands.map((operand) => map(operand)) };
    case 'comparison':
      return { ...node, left: map(node.left), right: map(node.right) };
    case 'in':
      return {
        ...node,
        operand: map(node.operand),
        values: node.values.map((value) => map(value)),
      };
    case 'between':
      return { ...node, operand: map(node.operand), low: map(node.low), high: map(node.high) };
    case 'case':
      return {
        ...node,
        operand: node.operand && map(node.operand),
        branches: node.branches.map(({ when, then }) => ({ when: map(when), then: map(then) })),
        otherwise: node.otherwise && map(node.otherwise),
      };
    case 'call':
      return { ...node, args: node.args.map((argument) => map(argument)) };
    case 'calculation': {
      const [operand, ...rest] = node.args;
      return { ...node, args: [map(operand), ...rest.map((argument) => map(argument))] };
    }
    case 'aggregate':
      return {
        ...node,
        filter: node.filter && map(node.filter),
        argument: node.argument && map(node.argument),
      };
    default:
      return node;
  }
}

export function mapReferences(
  node: Expression,
  map: (reference: Reference) => Expression,
): Expression {
  return node.kind === 'reference'
    ? map(node)
    : mapChildren(node, (child) => mapReferences(child, map));
}

/** The terms that a condition joins with AND. */
export function conjunctsOf(condition: Expression): readonly Expression[] {
  const terms: Expression[] = [];
  const add = (node: Expression): void => {
    if (node.kind === 'logical' && node.operator === 'AND')
      for (const operand of childrenOf(node)) add(operand);
    else terms.push(node);
  };
  add(condition);
  return terms;
}

export function referencesOf(node: Expression): Reference[] {
  return outermost(node, ['reference'], childrenOf);
}

/** Whether a calculation gives each row a measure's value, as FIXED does. */
export function isPerRow({ name }: Calculation): boolean {
  return name === 'FIXED' || name === 'PERGROUP';
}

/** The references that are read on a source row. The measure inside a FIXED reads rows of its own. */
export function rowReferencesOf(node: Expression): Reference[] {
  return outermost(node, ['reference'], (parent) => {
    if (parent.kind !== 'calculation') return childrenOf(parent);
    return isPerRow(parent) ? parent.args.slice(1) : [parent.args[0]];
  });
}

/** The aggregates over source rows in a measure expression, those inside its calculations too. */
export function aggregatesOf(node: Expression): Aggregate[] {
  return measureTermsOf(node).filter((term) => term.kind === 'aggregate');
}

/** The references of a measure expression that stand for measures or constants. */
export function outerReferencesOf(node: Expression): Reference[] {
  return measureTermsOf(node).filter((term) => term.kind === 'reference');
}

/** What an expression's operators and scalar functions work on, but for literals. */
export function termsOf(node: Expression): (Reference | Aggregate | Calculation)[] {
  return outermost(node, ['reference', 'aggregate', 'calculation'], childrenOf);
}

/** The INCLUDE of `AVG(INCLUDE(…))`, whose values the aggregate takes in place of source rows. */
export function includeOf({ argument }: Aggregate): Calculation | undefined {
  return argument?.kind === 'calculation' && argument.name === 'INCLUDE' ? argument : undefined;
}

/** What `ASCENDING(…)` or `DESCENDING(…)` says of a rank. */
export function rankOrderOf(
  node: Expression,
): { by: Expression; order: 'ascending' | 'descending' } | undefined {
  if (node.kind !== 'calculation' || (node.name !== 'ASCENDING' && node.name !== 'DESCENDING'))
    return undefined;
  return { by: node.args[0], order: node.name === 'ASCENDING' ? 'ascending' : 'descending' };
}

/** The dimension that a calculation's argument names: `[Date]`, or `DATETRUNC('month', [Date])`. */
export function dimensionOf(
  node: Expression,
): { reference: Reference; grain?: string } | undefined {
  if (node.kind === 'reference') return { reference: node };
  const [grain, reference] = node.kind === 'call' && node.name === 'DATETRUNC' ? node.args : [];
  return grain?.kind === 'text' && reference?.kind === 'reference'
    ? { reference, grain: grain.value }
    : undefined;
}

/** The value of a whole number that is written out, with or without a sign. */
export function wholeNumberOf(node: Expression | undefined): number | undefined {
  const digits = node?.kind === 'negation' ? node.operand : node;
  if (digits?.kind !== 'number' || !/^\d{1,6}$/.test(digits.text)) return undefined;
  return node === digits ? Number(digits.text) : 0 - Number(digits.text);
}

function measureTermsOf(node: Expression): (Reference | Aggregate)[] {
  return termsOf(node).flatMap((term) => {
    if (term.kind === 'reference') return [term];
    if (term.kind === 'calculation')
      return isPerRow(term) || term.name === 'VALUE' ? [] : measureTermsOf(term.args[0]);
    const include = includeOf(term);
    return include ? measureTermsOf(include) : [term];
  });
}

type OfKind<Kind> = Extract<Expression, { kind: Kind }>;

function outermost<Kind extends Expression['kind']>(
  node: Expression,
  kinds: readonly Kind[],
  children: (parent: Expression) => readonly Expression[],
  found: OfKind<Kind>[] = [],
): OfKind<Kind>[] {
  if (kinds.includes(node.kind as Kind)) found.push(node as OfKind<Kind>);
  else for (const child of children(node)) outermost(child, kinds, children, found);
  return found;
}
