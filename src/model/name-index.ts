import { tick } from '../formula/time-limit';
import { groupBy } from './group-by';
import { each } from '../slices/loops';
import { atOnce, type Steps } from '../slices/steps';

/** The nodes of one kind, in order, found by v1 id or by a name, present or former, in any letter case. */
export class NameIndex<T extends Findable & { readonly id: number }> {
  /** By key, and by each name as it is written, which is how most are asked for. */
  #byName?: Map<string, T>;
  #byId?: Map<number, T>;
  #byEnding?: Map<string, T[]>;

  constructor(readonly all: readonly T[]) {}

  /** For a list that may be too long to be indexed in one go when it is first asked. */
  static *of<T extends Findable & { readonly id: number }>(all: readonly T[]): Steps<NameIndex<T>> {
    const index = new NameIndex(all);
    index.#byName = yield* indexByName(all);
    return index;
  }

  get(name: string): T | undefined {
    this.#byName ??= atOnce(indexByName(this.all));
    return (
      this.#byName.get(name) ??
      this.#byName.get(nameKey(name)) ??
      this.#byName.get(lookalikeKey(name))
    );
  }

  byId(id: number): T | undefined {
    this.#byId ??= new Map(this.all.toReversed().map((node) => [node.id, node]));
    return this.#byId.get(id);
  }

  /** Those whose names end with a dot and then this, as `orders.status` does with `status`. */
  endingWith(name: string): readonly T[] {
    const last = (key: string): string => key.slice(key.lastIndexOf('.'));
    this.#byEnding ??= groupBy(this.all, (node) =>
      node.name.includes('.') ? last(nameKey(node.name)) : undefined,
    );
    const ending = `.${nameKey(name)}`;
    const alike = this.#byEnding.get(last(ending)) ?? [];
    tick(alike.length);
    return alike.filter((node) => nameKey(node.name).endsWith(ending));
  }

  names(): string[] {
    return this.all.map((node) => node.name);
  }
}

interface Findable {
  readonly name: string;
  readonly definition?: { readonly name?: string; readonly formerNames?: readonly string[] };
}

/** Of nodes with one name, the first is found. */
function* indexByName<T extends Findable>(nodes: readonly T[]): Steps<Map<string, T>> {
  const index = new Map<string, T>();
  const former: { key: string; node: T }[] = [];
  const lookalikes: typeof former = [];
  yield* each(nodes, (node) => {
    const key = nameKey(node.name);
    if (!index.has(key)) index.set(key, node).set(node.name, node);
    for (const name of node.definition?.formerNames ?? [])
      former.push({ key: nameKey(name), node });
    if (ODD_SPACE.test(node.name)) lookalikes.push({ key: lookalikeKey(node.name), node });
  });
  for (const { key, node } of [...former, ...lookalikes]) if (!index.has(key)) index.set(key, node);
  return index;
}

/** What to say when a node was found by a former name. */
export function formerNameWarning(
  asked: string,
  { name, definition }: Findable,
): string | undefined {
  const isFormer = definition?.formerNames?.some((former) => nameKey(former) === nameKey(asked));
  return isFormer && nameKey(name) !== nameKey(asked)
    ? `"${asked}" is a former name of "${name}".`
    : undefined;
}

/** Text below U+0300 is in normal form already. */
const NEEDS_NORMALISING = /[^\s -\u02ff]/;

/** Two names are the same name when their keys are equal. */
export function nameKey(name: string): string {
  return (NEEDS_NORMALISING.test(name) ? name.normalize('NFC') : name).toLowerCase();
}

const ODD_SPACE = /[\u00a0\u2000-\u200b\u202f\u2060\ufeff]/;

/** Equal for names that look the same: a no-break space counts as a space, and one without width as none. */
export function lookalikeKey(name: string): string {
  if (!ODD_SPACE.test(name)) return nameKey(name);
  return nameKey(
    name
      .replace(/[\u200b\u2060\ufeff]/g, '')
      .replace(/[^\S\n\t]/g, ' ')
      .trim(),
  );
}
