import type { Aggregate } from '../../formula/ast';
import { tick } from '../../formula/time-limit';
import { rowReferencesOf } from '../../formula/walk';
import type { Element, FactTable, Field } from '../graph';
import { reach } from '../joins/reach';

/** The fact tables that an aggregate can run in. Undefined when it names what is not ready. */
export function tablesOfAggregate(
  aggregate: Aggregate,
  elementNamed: (name: string) => Element | undefined,
  factTables: readonly FactTable[],
): readonly FactTable[] | undefined {
  const fields: { field: Field; role?: string }[] = [];
  for (const { name, role } of rowReferencesOf(aggregate)) {
    const field = elementNamed(name);
    if (field === undefined || field.kind === 'measure' || field.problem !== undefined)
      return undefined;
    fields.push({ field, role });
  }
  const holders = tablesHolding(
    fields.filter(({ role }) => role === undefined).map(({ field }) => field),
  );
  const candidates = holders.length > 0 ? holders : factTables;
  tick(candidates.length);
  return candidates.filter((table) =>
    fields.every(({ field, role }) => reach(table, field, role).ok),
  );
}

/**
 * A field that is bound in a fact table is aggregated there, even if other tables can join to it:
 * summed over their rows it would be counted many times.
 */
function tablesHolding(fields: readonly Field[]): FactTable[] {
  const pending = new Set<Element>(fields);
  const tables = new Set<FactTable>();
  for (const field of pending) {
    for (const { table } of field.bindings) {
      if (table?.kind === 'factTable') tables.add(table);
      if (table === undefined) for (const named of field.references) pending.add(named);
    }
  }
  return [...tables];
}
