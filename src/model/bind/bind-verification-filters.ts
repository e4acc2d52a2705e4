import type { Expression } from '../../formula/ast';
import type { FormulaProblem } from '../../formula/formula-error';
import { parseFormula } from '../../formula/parse-formula';
import { referencesOf } from '../../formula/walk';
import type { FactTable, FilterProblem, VerificationFilter } from '../graph';
import type { Elements } from './elements/bind-elements';
import type { Tables } from './bind-tables';
import { checkCondition, unreachedReferences } from './elements/check-formula';
import { unknownName } from './elements/link-references';
import { addOnce, nodeOf } from './mutable';
import { placeOf, type Reporter } from './reporter';
import { flatMap } from '../../slices/loops';
import type { Steps } from '../../slices/steps';

/** A broken filter is kept, and served as invalid with its first problem. */
export function bindVerificationFilters(
  tables: Tables,
  elements: Elements,
  report: Reporter,
): Steps<VerificationFilter[]> {
  return flatMap(tables.factTables.all, (factTable) =>
    (factTable.definition.verificationFilters ?? []).map((definition) => {
      const { expression, problem: syntax } = parseFormula(definition.condition);
      const problem: Problem | undefined = expression
        ? firstProblem(expression, factTable, elements, report)
        : { ...syntax, code: 'syntax' };
      const named = (expression ? referencesOf(expression) : []).flatMap(
        ({ name }) => elements.all.get(name) ?? [],
      );
      const filter: VerificationFilter = {
        kind: 'verificationFilter',
        ...nodeOf(definition),
        factTable,
        expression,
        references: [...new Set(named)],
        problem: problem && { code: problem.code, message: problem.message, name: problem.name },
      };
      if (problem) {
        report.inFormula(
          placeOf(filter, 'condition'),
          { ...problem, message: `${problem.message} The filter is kept as invalid.` },
          'warning',
        );
      }
      addOnce(factTable.verificationFilters, filter);
      for (const element of filter.references) addOnce(element.verificationFilters, filter);
      return filter;
    }),
  );
}

type Problem = FormulaProblem & FilterProblem;

function firstProblem(
  expression: Expression,
  table: FactTable,
  elements: Elements,
  report: Reporter,
): Problem | undefined {
  for (const reference of referencesOf(expression)) {
    const { name, span } = reference;
    const element = elements.all.get(name);
    if (element === undefined)
      return { ...unknownName(reference, elements, report), code: 'unknown_reference', name };
    if (element.bindings.length === 0) {
      return {
        code: 'unreachable',
        name,
        span,
        message: `"${element.name}" is not bound to any table.`,
      };
    }
  }
  const [unreached] = unreachedReferences(expression, table, elements);
  if (unreached) return { ...unreached, code: 'unreachable', name: unreached.reference.name };
  const [mistyped] = checkCondition(expression, elements);
  return mistyped && { ...mistyped, code: 'type' };
}
