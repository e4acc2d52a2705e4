import { referencesOf } from '../../formula/walk';
import type { ModelDefinition, ViewDefinition } from '../definition';
import type { View, ViewMember, Table, TablePath } from '../graph';
import { NameIndex, nameKey } from '../name-index';
import { type Elements, parseAt } from './elements/bind-elements';

import { checkCondition } from './elements/check-formula';
import { unknownName } from './elements/link-references';
import { nodeOf } from './mutable';
import type { Place, Reporter } from './reporter';
import { map } from '../../slices/loops';
import type { Steps } from '../../slices/steps';

interface Context {
  readonly datasets: NameIndex<Table>;
  readonly elements: Elements;
  readonly report: Reporter;
}

export function* bindViews(
  { views = [] }: ModelDefinition,
  context: Context,
): Steps<NameIndex<View>> {
  return new NameIndex(yield* map(views, (definition) => bindView(definition, context)));
}

function bindView(definition: ViewDefinition, context: Context): View {
  const { datasets, report } = context;
  const node = { kind: 'view', name: definition.name } as const;
  const at = (key: string): Place => ({ node, origin: definition.origin, key });
  const members = bindMembers(definition, at('members'), context);
  const byName = {
    get: (name: string) => members.get(nameKey(name)),
    names: () => [...members.values()].map(({ name }) => name),
  };
  const { root, folders = [] } = definition;
  return {
    kind: 'view',
    ...nodeOf(definition),
    root: root === undefined ? undefined : report.find(datasets, 'dataset', root, at('root')),
    paths: (definition.joins ?? []).map(({ path }) => bindPath(path, at('joins'), context)),
    filters: (definition.filters ?? []).map((filter) =>
      bindFilter(
        filter,
        { node, origin: filter.origin ?? definition.origin, key: 'condition' },
        context,
      ),
    ),
    members: [...members.values()],
    folders: folders.map((folder) => ({
      name: folder.name,
      members: folder.members.flatMap(
        (name) => report.find(byName, 'member named', name, at('folders')) ?? [],
      ),
    })),
  };
}

/** By the keys of their names. */
function bindMembers(view: ViewDefinition, list: Place, context: Context): Map<string, ViewMember> {
  const { elements, report } = context;
  const members = new Map<string, ViewMember>();
  for (const definition of view.members) {
    const { name, element: elementName = name, role, origin } = definition;
    const place = origin ? { node: list.node, origin, key: 'element' } : list;
    const element = report.find(elements.all, 'element', elementName, place);
    if (element?.kind === 'measure' && role !== undefined)
      report.error(place, `"${name}" is a measure, which has no role.`, 'Remove the role.');
    if (members.has(nameKey(name)))
      report.error(place, `It has two members named "${name}".`, 'Rename one of the two.');
    else if (element)
      members.set(nameKey(name), {
        name,
        definition,
        element,
        path: definition.path && bindPath(definition.path, place, context),
      });
  }
  return members;
}

function bindPath(
  names: readonly string[],
  place: Place,
  { datasets, report }: Context,
): TablePath {
  return names.flatMap((name) => report.find(datasets, 'dataset', name, place) ?? []);
}

function bindFilter(
  { condition: text, unless = [] }: NonNullable<ViewDefinition['filters']>[number],
  place: Place,
  { elements, report }: Context,
): View['filters'][number] {
  const condition = parseAt(text, place, report);
  const problems = condition
    ? [
        ...referencesOf(condition)
          .filter(({ name }) => !elements.all.get(name))
          .map((reference) => unknownName(reference, elements, report)),
        ...checkCondition(condition, elements),
      ]
    : [];
  for (const problem of problems) report.inFormula(place, problem);
  return {
    condition: problems.length === 0 ? condition : undefined,
    unless: unless.flatMap(
      (name) => report.find(elements.all, 'element', name, { ...place, key: 'unless' }) ?? [],
    ),
  };
}
