import type { Expression } from '../../formula/ast';
import { isTemporal } from '../../formula/data-type';
import { printFormula } from '../../formula/print-formula';
import { mapReferences, referencesOf } from '../../formula/walk';
import type { DimensionDefinition, MeasureDefinition, ModelDefinition } from '../definition';
import type { Element, VersionGraph } from '../graph';
import { nameKey } from '../name-index';
import { ownListingOf } from './listing';

type Definition = MeasureDefinition & DimensionDefinition;

/**
 * A definition in which each masked element is its mask, so that nothing can go round one. A mask
 * that names its own element reads the true value from a private copy.
 */
export function applyMasks(
  visible: ModelDefinition,
  masks: ReadonlyMap<Element, Expression>,
  graph: VersionGraph,
): ModelDefinition {
  const lists = { measure: visible.measures, dimension: visible.dimensions, fact: visible.facts };
  const names = new Set(
    Object.values(lists).flatMap((list) => list.map(({ name }) => nameKey(name))),
  );
  const withMasks = (list: readonly Definition[]): Definition[] =>
    list.flatMap((definition) => {
      const element = graph.element(definition.name);
      const mask = element && masks.get(element);
      if (element === undefined || mask === undefined) return [definition];
      const named = referencesOf(mask).map(({ name }) => graph.element(name));
      // A mask that needs something hidden shows nothing.
      const usable = named.every((one) => one && names.has(nameKey(one.name)))
        ? mask
        : ({ kind: 'null' } as const);
      let copy = `${definition.name} (unmasked)`;
      while (graph.element(copy)) copy += '*';
      const value = mapReferences(usable, (node) =>
        graph.element(node.name) === element ? { ...node, name: copy } : node,
      );
      const original = {
        ...definition,
        name: copy,
        id: -element.id,
        private: true,
        formerNames: undefined,
      };
      return [
        masked(definition, element, value),
        ...(usable === mask && named.includes(element) ? [original] : []),
      ];
    });

  const changed = new Set(masks.keys());
  for (const element of changed) for (const user of element.referencedBy) changed.add(user);
  const stale = new Set([...changed].flatMap(({ dataMarts }) => dataMarts.map(({ id }) => id)));
  return {
    ...visible,
    measures: withMasks(visible.measures),
    dimensions: withMasks(visible.dimensions),
    facts: withMasks(visible.facts),
    views: visible.views?.map((view) => ({
      ...view,
      members: view.members.map((member) => {
        const listing = ownListingOf(view, member, graph);
        return listing && masks.has(listing) ? { ...member, element: listing.name } : member;
      }),
    })),
    // A mart's table holds the true values, so it cannot stand in for the source.
    dataMarts: visible.dataMarts.map((mart) =>
      stale.has(mart.id ?? 0) ? { ...mart, view: undefined } : mart,
    ),
  };
}

function masked(definition: Definition, element: Element, mask: Expression): Definition {
  const { id, name, formerNames, granularity, grains, primaryDate, bindings = [] } = definition;
  const dataType = element.dataType === 'unknown' ? undefined : element.dataType;
  const isDateText = mask.kind === 'text' && isTemporal(element.dataType);
  const formula = isDateText ? `DATEADD('day', 0, ${printFormula(mask)})` : printFormula(mask);
  const [source] = element.kind === 'measure' ? element.sourceTables : [];
  const places =
    bindings.length > 0 || source === undefined
      ? bindings
      : [{ tableKind: source.kind, table: source.name }];
  return {
    ...{ id, name, formerNames, granularity, grains, primaryDate, dataType, formula },
    private: definition.private,
    bindings: places.map(({ tableKind, table }) => ({ tableKind, table })),
  };
}
