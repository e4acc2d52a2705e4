import type {
  Aggregate,
  Calculation,
  Case,
  Expression,
  ParameterUse,
  Reference,
  ScalarCall,
} from './ast';
import {
  DATE_PARTS,
  GRAINS,
  isSubDaily,
  isTemporal,
  parseGrain,
  type DataType,
  type ValueType,
} from './data-type';
import { decimalCommaIn } from './decimal-comma';
import type { FormulaProblem } from './formula-error';
import { AGGREGATES, CALCULATIONS, SCALARS, type Parameter, type Signature } from './functions';
import { parseLength } from './length-literal';
import { didYouMean } from './suggest';
import { tick } from './time-limit';
import { dimensionOf, wholeNumberOf } from './walk';
import { parseTemporalLiteral } from './temporal-literal';

export interface TypeCheck {
  readonly type: ValueType;
  /** The type of every node. A text literal that stands for a date has the date's type. */
  readonly types: ReadonlyMap<Expression, ValueType>;
  readonly problems: readonly FormulaProblem[];
}

/** `grains` are the names of those that the model has, the standard ones included. */
export function checkTypes(
  expression: Expression,
  typeOfReference: (reference: Reference) => ValueType,
  grains: readonly string[] = GRAINS,
): TypeCheck {
  const checker = new Checker(typeOfReference, grains);
  return { type: checker.visit(expression), types: checker.types, problems: checker.problems };
}

export const TYPE_WORDS: Readonly<Record<DataType, string>> = {
  numeric: 'a number',
  text: 'text',
  date: 'a date',
  datetime: 'a date and time',
  boolean: 'a condition',
};

/** What may stand in place of a length of time. */
const LENGTH_WORDS = { back: /^(unbounded|range)$/, ahead: /^unbounded$/, move: /^\w+$/ };

class Checker {
  readonly types = new Map<Expression, ValueType>();
  readonly problems: FormulaProblem[] = [];
  /** The parameters that stand in the list of an IN. */
  private readonly listed = new Set<Expression>();

  constructor(
    private readonly typeOfReference: (reference: Reference) => ValueType,
    private readonly grains: readonly string[],
  ) {}

  visit(node: Expression): ValueType {
    tick();
    const type = this.infer(node);
    this.types.set(node, type);
    return type;
  }

  private infer(node: Expression): ValueType {
    switch (node.kind) {
      case 'number':
        return 'numeric';
      case 'text':
      case 'boolean':
        return node.kind;
      case 'null':
        return 'unknown';
      case 'reference':
        return this.typeOfReference(node);
      case 'parameter':
        return this.parameter(node);
      case 'negation':
        return this.require(node.operand, 'numeric', '"-"');
      case 'not':
        return this.require(node.operand, 'boolean', 'NOT');
      case 'arithmetic':
        this.require(node.first, 'numeric', `"${node.rest[0]?.operator ?? '+'}"`);
        for (const { operator, operand } of node.rest)
          this.require(operand, 'numeric', `"${operator}"`);
        return 'numeric';
      case 'logical':
        for (const operand of node.operands) this.require(operand, 'boolean', node.operator);
        return 'boolean';
      case 'comparison':
        this.unify([node.left, node.right], `"${node.operator}"`);
        return 'boolean';
      case 'in':
        for (const value of node.values)
          if (
            value.kind === 'parameter' &&
            (value.type !== 'date_range' || node.values.length === 1)
          )
            this.listed.add(value);
        this.unify([node.operand, ...node.values], 'IN');
        return 'boolean';
      case 'between':
        this.unify([node.operand, node.low, node.high], 'BETWEEN');
        return 'boolean';
      case 'isNull':
        this.visit(node.operand);
        return 'boolean';
      case 'case':
        return this.case(node);
      case 'call':
        return this.call(node, SCALARS[node.name], node.args);
      case 'calculation':
        return this.call(node, CALCULATIONS[node.name], node.args);
      case 'aggregate':
        if (node.filter) this.require(node.filter, 'boolean', `The filter of ${node.name}`);
        return this.call(node, AGGREGATES[node.name], node.argument ? [node.argument] : []);
    }
  }

  private parameter(node: ParameterUse): ValueType {
    if (node.isList && !this.listed.has(node))
      this.report(node, `[${node.name}] stands for several values.`, `Write IN ([${node.name}]).`);
    return node.type === 'grain' ? 'text' : node.type === 'date_range' ? 'date' : node.type;
  }

  private case({ operand, branches, otherwise }: Case): ValueType {
    const tests = branches.map(({ when }) => when);
    if (operand) this.unify([operand, ...tests], 'CASE');
    else for (const test of tests) this.require(test, 'boolean', 'WHEN');
    return this.unify(
      [...branches.map(({ then }) => then), ...(otherwise ? [otherwise] : [])],
      'CASE',
    );
  }

  private call(
    node: ScalarCall | Aggregate | Calculation,
    signature: Signature,
    args: readonly Expression[],
  ): ValueType {
    const {
      parameters,
      required = parameters.length,
      variadic = false,
      returns,
      usage,
    } = signature;
    if (args.length < required || (!variadic && args.length > parameters.length)) {
      const count = `${args.length} ${args.length === 1 ? 'argument' : 'arguments'}`;
      const comma = args.length > parameters.length ? decimalCommaIn(args) : undefined;
      this.report(
        node,
        `${node.name} cannot take ${count}.`,
        `Write ${usage}.${comma ? ` ${comma}` : ''}`,
      );
      return 'unknown';
    }
    const sharing: Expression[] = [];
    let temporal: ValueType = 'unknown';
    for (const [index, argument] of args.entries()) {
      const parameter: Parameter = parameters[index] ?? parameters.at(-1) ?? 'any';
      if (parameter === 'same' || parameter === 'ordered') sharing.push(argument);
      else if (parameter === 'any') this.visit(argument);
      else if (parameter === 'unit') this.requireWord(argument, 'unit of time', GRAINS, usage);
      else if (parameter === 'grain')
        this.requireWord(argument, 'unit of time', this.grains, usage);
      else if (parameter === 'part')
        this.requireWord(argument, 'part of a date', DATE_PARTS, usage);
      else if (parameter === 'attribute') this.requireWord(argument, 'name', undefined, usage);
      else if (parameter === 'count') this.requireCount(argument, node.name !== 'ROLLING', usage);
      else if (parameter === 'edge') this.requireWord(argument, 'edge', ['start', 'end'], usage);
      else if (parameter === 'back' || parameter === 'ahead' || parameter === 'move')
        this.requireLength(argument, LENGTH_WORDS[parameter], usage);
      else if (parameter === 'dimension') this.requireDimension(argument, usage);
      else if (parameter === 'temporal') temporal = this.requireTemporal(argument, node.name);
      else this.require(argument, parameter, node.name);
    }
    const shared = this.unify(sharing, node.name);
    if (shared === 'boolean' && parameters.includes('ordered')) {
      this.report(
        node,
        `${node.name} cannot take a condition.`,
        'Turn it into a number with IF(condition, 1, 0).',
      );
    }
    if (returns === 'same') return shared;
    if (returns !== 'temporal') return returns;
    const grain = args[0]?.kind === 'text' ? parseGrain(args[0].value) : undefined;
    if (grain !== undefined && isSubDaily(grain)) return 'datetime';
    if (node.name !== 'DATETRUNC') return temporal;
    // One of the model's own grains may give a date, a time or a calendar table's label.
    return grain === undefined ? 'unknown' : 'date';
  }

  private require(node: Expression, wanted: DataType, by: string): DataType {
    const type = this.visit(node);
    if (type !== wanted && type !== 'unknown') {
      const suggestion =
        wanted === 'numeric' && by.startsWith('"') ? arithmeticHint(type) : undefined;
      this.report(
        node,
        `${by} needs ${TYPE_WORDS[wanted]}, but this is ${TYPE_WORDS[type]}.`,
        suggestion,
      );
    }
    return wanted;
  }

  private requireTemporal(node: Expression, by: string): ValueType {
    const type = node.kind === 'text' ? this.readAsTemporal(node, node.value) : this.visit(node);
    if (type === 'unknown' || isTemporal(type)) return type;
    this.report(node, `${by} needs a date, but this is ${TYPE_WORDS[type]}.`);
    return 'unknown';
  }

  private requireWord(
    node: Expression,
    what: string,
    words: readonly string[] | undefined,
    usage: string,
  ): void {
    this.visit(node);
    if (node.kind === 'parameter' && node.type === 'grain' && words?.includes('month')) return;
    if (node.kind !== 'text') {
      this.report(node, `A ${what} in quotes is needed here.`, `Write ${usage}.`);
    } else if (words && !words.some((word) => word.toLowerCase() === node.value.toLowerCase())) {
      const suggestion =
        didYouMean(node.value, words, (word) => `'${word}'`) ?? `Use one of ${words.join(', ')}.`;
      this.report(node, `Unknown ${what} '${node.value}'.`, suggestion);
    }
  }

  private requireCount(node: Expression, isSigned: boolean, usage: string): void {
    this.visit(node);
    if (node.kind === 'parameter' && node.type === 'numeric') return;
    const count = wholeNumberOf(node);
    if (count === undefined || (!isSigned && count < 1))
      this.report(
        node,
        `A whole number ${isSigned ? 'of up to six digits' : 'from 1 to 999999'} is needed here.`,
        `Write ${usage}.`,
      );
  }

  private requireLength(node: Expression, words: RegExp, usage: string): void {
    this.visit(node);
    if (node.kind !== 'text' || !(parseLength(node.value) ?? words.test(node.value)))
      this.report(node, 'A length of time in quotes is needed here.', `Write ${usage}.`);
  }

  private requireDimension(node: Expression, usage: string): void {
    this.visit(node);
    if (dimensionOf(node) === undefined)
      this.report(node, 'The name of a dimension is needed here.', `Write ${usage}.`);
  }

  /** The one type of several values. Dates widen to date-times, and beside them a text literal is a date. */
  private unify(nodes: readonly Expression[], by: string): ValueType {
    const visited = nodes.map((node) => ({ node, own: this.visit(node) }));
    const temporal = visited.some(({ own }) => isTemporal(own));
    let shared: ValueType = 'unknown';
    for (const { node, own } of visited) {
      const type = temporal && node.kind === 'text' ? this.readAsTemporal(node, node.value) : own;
      if (type === 'unknown' || type === shared) continue;
      if (shared === 'unknown') shared = type;
      else if (isTemporal(shared) && isTemporal(type)) shared = 'datetime';
      else this.report(node, `${by} cannot mix ${TYPE_WORDS[shared]} with ${TYPE_WORDS[type]}.`);
    }
    return shared;
  }

  private readAsTemporal(node: Expression, text: string): ValueType {
    const type = parseTemporalLiteral(text)?.type ?? 'unknown';
    if (type === 'unknown')
      this.report(
        node,
        `'${text}' is not a date.`,
        "Write it as '2026-01-31' or '2026-01-31 08:30:00'.",
      );
    this.types.set(node, type);
    return type;
  }

  private report(
    node: Expression,
    message: string,
    suggestion = 'Use a value of the right type, or correct the type of the element.',
  ): void {
    this.problems.push({ message, span: node.span, suggestion });
  }
}

function arithmeticHint(type: DataType): string {
  if (type === 'text') return 'Join text with CONCAT.';
  return type === 'boolean'
    ? 'Turn it into a number with IF(condition, 1, 0).'
    : 'Use DATEADD or DATEDIFF.';
}
