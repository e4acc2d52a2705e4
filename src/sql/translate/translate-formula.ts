import type { Aggregate, Case, Expression, Reference } from '../../formula/ast';
import { tick } from '../../formula/time-limit';
import { refuse } from '../../plan/refusal';
import { boolean, NULL, number, text, type Expr } from '../tree/expression';
import { caseWhen, negate, not, nullTest, type Branch } from '../tree/operators';
import { alternatives, between, chain, comparison, membership } from './comparisons';
import { calculate } from './numbers';
import { translateCall } from './scalar-functions';
import { expecting, type Target } from './target';

/** What a formula's references and aggregates stand for, where it is being read. */
export interface Scope {
  readonly reference: (node: Reference) => Expr;
  readonly aggregate?: (node: Aggregate) => Expr;
}

export function translateFormula(expression: Expression, scope: Scope, target: Target): Expr {
  const condition = (node: Expression): Expr => expecting('boolean', visit(node), target);

  const translateCase = ({ operand, branches, otherwise }: Case): Expr => {
    const subject = operand && visit(operand);
    const results = alternatives(
      [...branches.map(({ then }) => visit(then)), otherwise ? visit(otherwise) : NULL],
      target,
    );
    const tested = branches.map(({ when }, index): Branch => [
      subject
        ? expecting('boolean', comparison(subject, '=', visit(when), target), target)
        : condition(when),
      results[index] ?? NULL,
    ]);
    return caseWhen(tested, results.at(-1));
  };

  const visit = (node: Expression): Expr => {
    tick();
    switch (node.kind) {
      case 'number':
        return number(node.text);
      case 'text':
        return text(node.value);
      case 'boolean':
        return boolean(node.value);
      case 'null':
        return NULL;
      case 'reference':
        return scope.reference(node);
      case 'negation':
        return negate(expecting('numeric', visit(node.operand), target));
      case 'not':
        return not(condition(node.operand));
      case 'arithmetic':
        return node.rest.reduce(
          (left, { operator, operand }) => calculate(left, operator, visit(operand), target),
          visit(node.first),
        );
      case 'logical':
        return chain(node.operator, node.operands.map(condition), target);
      case 'comparison':
        return comparison(visit(node.left), node.operator, visit(node.right), target);
      case 'in':
        return membership(visit(node.operand), node.values.map(visit), node.negated, target);
      case 'between':
        return between(
          visit(node.operand),
          visit(node.low),
          visit(node.high),
          node.negated,
          target,
        );
      case 'isNull':
        return nullTest(visit(node.operand), node.negated);
      case 'case':
        return translateCase(node);
      case 'call':
        return translateCall(node.name, node.args.map(visit), target);
      case 'parameter':
        return refuse(`The parameter "${node.name}" cannot be used here.`, node);
      case 'calculation':
        return refuse(`${node.name} has no value on a single row.`);
      case 'aggregate':
        return (
          scope.aggregate?.(node) ??
          refuse(`${node.name} aggregates rows, which only a measure's formula can do.`)
        );
    }
  };
  return visit(expression);
}
