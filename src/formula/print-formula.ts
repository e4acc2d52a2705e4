import type { Expression } from './ast';
import { tick } from './time-limit';

/** The canonical text of a tree. Parsing it gives the same tree. */
export function printFormula(node: Expression): string {
  tick();
  const operand = (child: Expression): string =>
    precedence(child) > precedence(node) ? printFormula(child) : `(${printFormula(child)})`;

  switch (node.kind) {
    case 'number':
      return node.text;
    case 'text':
      return `'${node.value.replaceAll("'", "''")}'`;
    case 'boolean':
      return node.value ? 'TRUE' : 'FALSE';
    case 'null':
      return 'NULL';
    case 'reference':
      return printReference(node.name, node.role);
    case 'parameter':
      return printReference(node.name);
    case 'negation':
      return `-${operand(node.operand)}`;
    case 'not':
      return `NOT ${operand(node.operand)}`;
    case 'arithmetic':
      return (
        operand(node.first) +
        node.rest.map((step) => ` ${step.operator} ${operand(step.operand)}`).join('')
      );
    case 'logical':
      return node.operands.map(operand).join(` ${node.operator} `);
    case 'comparison':
      return `${operand(node.left)} ${node.operator} ${operand(node.right)}`;
    case 'in':
      return `${operand(node.operand)} ${not(node)}IN (${node.values.map(printFormula).join(', ')})`;
    case 'between':
      return `${operand(node.operand)} ${not(node)}BETWEEN ${operand(node.low)} AND ${operand(node.high)}`;
    case 'isNull':
      return `${operand(node.operand)} IS ${not(node)}NULL`;
    case 'case':
      return [
        node.operand ? `CASE ${printFormula(node.operand)}` : 'CASE',
        ...node.branches.map(
          ({ when, then }) => `WHEN ${printFormula(when)} THEN ${printFormula(then)}`,
        ),
        node.otherwise ? `ELSE ${printFormula(node.otherwise)} END` : 'END',
      ].join(' ');
    case 'call':
    case 'calculation':
      return `${node.name}(${node.args.map(printFormula).join(', ')})`;
    case 'aggregate': {
      const filter = node.filter ? `{${printFormula(node.filter)}} ` : '';
      const fraction = node.fraction === undefined ? '' : `, ${node.fraction}`;
      return `${node.name}(${filter}${node.argument ? printFormula(node.argument) : '*'}${fraction})`;
    }
  }
}

export function printReference(name: string, role?: string): string {
  const bracketed = `[${name.replaceAll(']', ']]')}]`;
  return role === undefined ? bracketed : `${printReference(role)}.${bracketed}`;
}

function not(node: { readonly negated: boolean }): string {
  return node.negated ? 'NOT ' : '';
}

function precedence(node: Expression): number {
  switch (node.kind) {
    case 'logical':
      return node.operator === 'OR' ? 1 : 2;
    case 'not':
      return 3;
    case 'isNull':
    case 'comparison':
    case 'in':
    case 'between':
      return 4;
    case 'arithmetic':
      return node.rest.some(({ operator }) => operator === '+' || operator === '-') ? 5 : 6;
    case 'negation':
      return 7;
    default:
      return 8;
  }
}
