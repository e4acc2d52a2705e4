import type { Aggregate } from '../../../formula/ast';
import type { FormulaProblem } from '../../../formula/formula-error';
import { tick } from '../../../formula/time-limit';
import { aggregatesOf, outerReferencesOf } from '../../../formula/walk';
import type { Element, FactTable, Measure } from '../../graph';
import { tablesOfAggregate } from '../../measures/tables-of-aggregate';
import type { Elements } from './bind-elements';
import type { Names } from './check-formula';
import { mutable } from '../mutable';

type Lookups = Names & Pick<Elements, 'measures'>;

/** Works out which fact tables a measure runs in. The measures it refers to are placed already. */
export function placeMeasure(
  measure: Measure,
  elements: Lookups,
  factTables: readonly FactTable[],
): FormulaProblem[] {
  // Attributed rows are grouped and filtered as those of their base events are.
  const home = measure.attribution?.to.sourceTables[0] ?? plainHome(measure);
  if (home !== undefined) {
    mutable(measure).homeTables = mutable(measure).sourceTables = [home];
    return [];
  }
  const problems: FormulaProblem[] = [];
  const homes = new Set<FactTable>();
  const sources = new Set<FactTable>();

  for (const binding of measure.bindings) {
    const own = binding.table?.kind === 'factTable' ? [binding.table] : undefined;
    const expression =
      binding.value?.kind === 'formula' && measure.problem === undefined
        ? binding.value.expression
        : undefined;
    const below = (expression ? outerReferencesOf(expression) : [])
      .map(({ name }) => elements.measures.get(name))
      .filter((named): named is Measure => named !== undefined && named.sourceTables.length > 0);
    const aggregates = expression ? aggregatesOf(expression) : [];

    const ownChoices = own
      ? aggregates.length > 0 || below.length === 0
        ? [own]
        : []
      : placeAggregates(aggregates, elements, factTables, problems);
    const [first = [], ...others] = [...ownChoices, ...below.map(({ homeTables }) => homeTables)];
    const common = others.reduce(sharedWith, first);
    const chosen = own?.every((table) => common.includes(table)) ? own : common;

    for (const table of chosen) homes.add(table);
    const read =
      chosen.length > 0
        ? chosen
        : [...ownChoices.flat(), ...below.flatMap(({ sourceTables }) => sourceTables)];
    for (const table of read) sources.add(table);
  }
  mutable(measure).homeTables = [...homes];
  mutable(measure).sourceTables = [...sources];
  return problems;
}

/** Most measures are bound in one fact table, and name no measure that runs anywhere else. */
function plainHome({ bindings, references }: Measure): FactTable | undefined {
  const table = bindings.length === 1 ? bindings[0]?.table : undefined;
  if (table?.kind !== 'factTable') return undefined;
  const runsHere = (named: Element): boolean =>
    named.kind !== 'measure' || named.homeTables.includes(table);
  return references.every(runsHere) ? table : undefined;
}

function placeAggregates(
  aggregates: readonly Aggregate[],
  elements: Lookups,
  factTables: readonly FactTable[],
  problems: FormulaProblem[],
): (readonly FactTable[])[] {
  const placed: (readonly FactTable[])[] = [];
  for (const aggregate of aggregates) {
    const tables = tablesOfAggregate(aggregate, (name) => elements.all.get(name), factTables);
    if (tables === undefined) continue;
    placed.push(tables);
    if (tables.length === 0) {
      problems.push({
        message: `No one fact table has everything that this ${aggregate.name} names.`,
        span: aggregate.span,
        suggestion: 'Aggregate each table on its own, and combine the results.',
      });
    }
  }
  return placed;
}

function sharedWith(
  tables: readonly FactTable[],
  others: readonly FactTable[],
): readonly FactTable[] {
  const kept = new Set(others);
  tick(others.length);
  return tables.filter((table) => kept.has(table));
}
