import { nameKey } from '../../model/name-index';
import type { Entry } from '../documents/entry';
import { withoutRepeats, type ByName } from '../peers/by-name';
import type { Inherited } from './cube';
import { withoutBraces } from './without-braces';

/** The entries under a key, with those of the cubes extended. An heir's replaces one of the same name. */
export function inherited(lineage: readonly Entry[], key: string): Inherited[] {
  const merged = new Map<string, Inherited>();
  for (const [depth, owner] of [...lineage.entries()].reverse()) {
    const ownNames = lineage.slice(0, depth + 1).map(({ name }) => nameKey(name));
    for (const entry of withoutRepeats(owner.named(key), 'name'))
      merged.set(nameKey(entry.name), { entry, ownNames });
  }
  return [...merged.values()];
}

/** An entry and those that it extends, nearest first. */
export function lineageOf(entry: Entry, others: ByName<Entry>): Entry[] {
  const lineage = [entry];
  for (const heir of lineage) {
    const written = heir.text('extends');
    if (written === undefined) break;
    const name = withoutBraces(written);
    const parent = others.get(name);
    if (parent === undefined)
      heir.error(others.missing(name), 'Import the folder that holds both.', 'extends');
    else if (lineage.includes(parent))
      heir.error(
        `"${heir.name}" extends itself.`,
        'Remove one "extends" from the cycle.',
        'extends',
      );
    else lineage.push(parent);
  }
  return lineage;
}
