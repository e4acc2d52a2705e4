import type { ElementDefinition } from '../../definition';
import type { Element, Fact } from '../../graph';
import type { ElementKind } from '../../vocabulary';

/** An element with what its definition states, and nothing that binding adds. `index` is its place among its kind. */
export function statedElement<Kind extends ElementKind>(
  kind: Kind,
  definition: ElementDefinition,
  index: number,
): Extract<Element, { kind: Kind }> {
  const element =
    kind === 'measure'
      ? Object.assign(unbound(kind, 'base', definition, index), {
          homeTables: [],
          sourceTables: [],
        })
      : unbound(kind, 'primary', definition, index);
  return element as Extract<Element, { kind: Kind }>;
}

/** One literal, without spreads, so that tens of thousands of elements share one compact shape. */
function unbound<Kind extends string, Type extends string>(
  kind: Kind,
  type: Type,
  definition: ElementDefinition,
  index: number,
): Omit<Fact, 'kind' | 'type'> & { kind: Kind; type: Type } {
  return {
    kind,
    type,
    id: definition.id ?? 0,
    name: definition.name,
    definition,
    rowNumber: index + 1,
    dataType: definition.dataType ?? 'unknown',
    formula:
      definition.formula ??
      definition.bindings?.find(({ formula }) => formula !== undefined)?.formula,
    bindings: [],
    references: [],
    referencedBy: [],
    verificationFilters: [],
    dataMarts: [],
    source: undefined,
    sourceDataType: undefined,
    problem: definition.invalidReason,
  };
}
