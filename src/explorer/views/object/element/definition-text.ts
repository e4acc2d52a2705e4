import type { DefinitionFragment } from '../../../generated/operations';
import { inOneLine } from '../../../ui/layout/structured';
import type { Words } from '../../../words/use-words';
import { describeWindow } from './describe-window';

/** What an element is in each of its tables. */
export function valueOf({ bindings, formula }: DefinitionFragment): string {
  const own = bindings.flatMap((binding) => binding.formula ?? binding.sql ?? binding.column ?? []);
  return own.length > 0 ? [...new Set(own)].join(' | ') : (formula ?? '');
}

/** All that changes which rows count, in a few words each. */
export function rulesOf(element: DefinitionFragment, words: Words): string[] {
  const measure = 'filter' in element ? element : undefined;
  return [
    measure?.filter && `${words.object.where} ${measure.filter}`,
    measure?.window && describeWindow(measure.window, words),
    measure?.semiAdditive && words.labels[measure.semiAdditive.pick],
    ...furtherSettings(element, words).map(([label, value]) =>
      value === true ? label : `${label}: ${inOneLine(value)}`,
    ),
  ].flatMap((rule) => (rule ? [rule] : []));
}

/**
 * An import puts a piece of a definition into a hidden element, such as `growth (earlier)`. The
 * definition is whole only with that. One that is a bare column says nothing that its name does not.
 */
export function isPart({ hidden, name, bindings }: DefinitionFragment): boolean {
  return hidden && / \(.+\)$/.test(name) && !bindings.some(({ column }) => column !== null);
}

/** The keys of a model file that lists and pages show in places of their own. */
const SHOWN = new Set(
  `name id row_number title description synonyms tags attributes hidden status group block type format
  granularity declared invalid_reason created_at updated_at formula column sql bindings filter
  primary_date window semi_additive grains`.split(/\s+/),
);

/** All else that a definition says, such as an offset. A setting that has no words goes by its key in a model file. */
export function furtherSettings(
  { definition }: { definition: unknown },
  words: Words,
): [label: string, value: unknown][] {
  const labels: Partial<Record<string, string>> = words.settings;
  return Object.entries(definition ?? {})
    .filter(([key]) => !SHOWN.has(key))
    .map(([key, value]) => [labels[key] ?? key, value]);
}
