import type { Expression, Span } from './ast';
import type { FormulaProblem } from './formula-error';
import { childrenOf } from './walk';

/** What to write instead, if the comma at `offset` stands between two digits. */
export function decimalCommaAt(source: string, offset: number): string | undefined {
  if (source[offset] !== ',') return undefined;
  const whole = /(?<![\w.])\d+$/.exec(source.slice(Math.max(0, offset - 40), offset))?.[0];
  const fraction = /^\d+/.exec(source.slice(offset + 1, offset + 40))?.[0];
  return whole === undefined || fraction === undefined
    ? undefined
    : `A number takes a decimal point and no comma: write ${whole}.${fraction}${fraction.length === 3 && whole !== '0' ? ` or ${whole}${fraction}` : ''}.`;
}

/** The same for arguments that a decimal comma has cut in two, as in `ABS([Rate] * 0,5)`. */
export function decimalCommaIn(args: readonly Expression[]): string | undefined {
  for (const [index, argument] of args.entries()) {
    const comma = commaBetween(argument, args[index + 1]);
    if (comma) return comma.advice;
  }
  return undefined;
}

/**
 * Commas that part a call's arguments as they may, but were surely meant as decimal points: nobody
 * multiplies by 0 or 1 as `ROUND([Price] * 1,19)` does, or writes a whole number as `05`.
 */
export function doubtfulCommas(source: string, expression: Expression): FormulaProblem[] {
  const problems: FormulaProblem[] = [];
  const visit = (node: Expression): void => {
    const args = node.kind === 'call' ? node.args : [];
    for (const [index, argument] of args.entries()) {
      const comma = commaBetween(argument, args[index + 1]);
      const isRounding = node.kind === 'call' && node.name === 'ROUND';
      if (
        comma &&
        (endsIdly(argument) ||
          /^0\d/.test(comma.fraction) ||
          (isRounding && Number(comma.fraction) > MOST_DIGITS))
      )
        problems.push({
          message: 'This comma separates two arguments, but it looks like a decimal comma.',
          span: comma.span,
          suggestion: comma.advice,
        });
    }
    childrenOf(node).forEach(visit);
  };
  if (/\d,\d/.test(source)) visit(expression);
  return problems;
}

/** No engine's numbers have more decimal places to round to. */
const MOST_DIGITS = 38;

/** Whether its last operation does nothing or leaves nothing, as `+ 0`, `* 1` and `* 0` do. */
function endsIdly(node: Expression): boolean {
  if (node.kind === 'comparison') return endsIdly(node.right);
  const last = node.kind === 'arithmetic' ? node.rest.at(-1) : undefined;
  if (last === undefined) return false;
  const operand = last.operand.kind === 'negation' ? last.operand.operand : last.operand;
  if (operand.kind !== 'number') return endsIdly(operand);
  return (
    operand.text === '0' ||
    (operand === last.operand && operand.text === '1' && '*/'.includes(last.operator))
  );
}

/** The comma between two arguments, if it has digits on both sides. */
function commaBetween(
  first: Expression,
  second: Expression | undefined,
): { span: Span; fraction: string; advice: string } | undefined {
  const [left, right] = [numberAt(first, -1), numberAt(second, 0)];
  if (!left?.span || left.span.end + 1 !== right?.span?.start) return undefined;
  const advice = decimalCommaAt(`${left.text},${right.text}`, left.text.length);
  return advice === undefined
    ? undefined
    : { span: { start: left.span.end, end: right.span.start }, fraction: right.text, advice };
}

/** The number that an expression starts or ends with. */
function numberAt(
  node: Expression | undefined,
  end: 0 | -1,
): Extract<Expression, { kind: 'number' }> | undefined {
  if (node?.kind === 'arithmetic')
    return numberAt(end === 0 ? node.first : node.rest.at(-1)?.operand, end);
  if (node?.kind === 'comparison') return numberAt(end === 0 ? node.left : node.right, end);
  if (node?.kind === 'negation') return numberAt(node.operand, end);
  return node?.kind === 'number' ? node : undefined;
}
