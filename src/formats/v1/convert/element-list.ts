import type { BindingDefinition } from '../../../model/definition';
import { nameKey } from '../../../model/name-index';
import { ELEMENT_KINDS, type ElementKind } from '../../../model/vocabulary';
import type { Snapshot } from '../client/fetch-version';
import { dataTypeOf } from './labels';
import { Namer } from './namer';
import { readRow, type ReadRow } from './read-row';

export interface Entry extends ReadRow {
  readonly kind: ElementKind;
  /** Its name at the source, which formulas use. */
  readonly sourceName: string;
}

/** An element as a fact table, group or mart shows it. */
export interface Mention {
  readonly id: number;
  readonly name: string;
  readonly description?: string;
  readonly data_type?: string;
  readonly formula?: string;
}

/**
 * The measures, dimensions and facts of a version. The rows of rmd-api have no ids, so each is
 * matched by name with the first mention of it, and by id from then on.
 */
export class ElementList {
  readonly entries: Record<ElementKind, Entry[]> = { measure: [], dimension: [], fact: [] };
  readonly #byName = new Map<string, Entry[]>();
  readonly #byId = new Map<string, Entry>();
  readonly #namer: Namer;

  constructor(
    snapshot: Snapshot,
    isOurs: boolean,
    private readonly note: (text: string) => void,
  ) {
    // Formulas name facts and dimensions most, so those keep a name that a measure shares.
    const rows = (['fact', 'dimension', 'measure'] as const).flatMap((kind) => {
      const read = snapshot[`${kind}s`].map((row) => readRow(kind, row, isOurs, note));
      if (read.some(({ rowNumber }, index) => rowNumber !== undefined && rowNumber !== index + 1))
        note(`The row numbers of ${kind}s do not count up from 1, and now do.`);
      return read.map((row) => ({ kind, row }));
    });
    this.#namer = new Namer(
      rows.map(({ row }) => row.definition.name),
      note,
    );
    for (const { kind, row } of rows) this.#add(kind, row);
  }

  /** The elements of any kind that have this name at the source. */
  named(name: string): readonly Entry[] {
    return this.#byName.get(nameKey(name)) ?? [];
  }

  /** The element that is mentioned, with what the mention adds to it. */
  resolve(kind: ElementKind, mention: Mention): Entry {
    const entry = this.#byId.get(`${kind} ${mention.id}`) ?? this.#match(kind, mention);
    this.#byId.set(`${kind} ${mention.id}`, entry);
    entry.definition.id = mention.id;
    entry.definition.description ??= mention.description;
    entry.definition.dataType ??= dataTypeOf(mention.data_type);
    return entry;
  }

  /** A binding's own formula is kept only where it is not the element's. */
  bind({ definition }: Entry, binding: BindingDefinition): void {
    const bindings = (definition.bindings ??= []);
    if (
      bindings.some(
        ({ tableKind, table }) => tableKind === binding.tableKind && table === binding.table,
      )
    )
      return;
    const isShared = binding.formula === definition.formula || binding.formula?.trim() === '';
    bindings.push(isShared ? { ...binding, formula: undefined } : binding);
  }

  /** Takes the ids that only rows gave, and returns how many elements are left without one. */
  takeRowIds(): number {
    let missing = 0;
    for (const entry of ELEMENT_KINDS.flatMap((kind) => this.entries[kind])) {
      const { id, kind, definition } = entry;
      if (definition.id !== undefined) continue;
      if (id === undefined || this.#byId.has(`${kind} ${id}`)) missing += 1;
      else this.#byId.set(`${kind} ${(definition.id = id)}`, entry);
    }
    return missing;
  }

  #match(kind: ElementKind, mention: Mention): Entry {
    const likeness = ({ id, sourceName, definition }: Entry): number =>
      8 * Number(id === mention.id) +
      4 * Number(sourceName === mention.name) +
      2 * Number(definition.formula === mention.formula) +
      Number(definition.description === mention.description);
    const [best] = this.named(mention.name)
      .filter((entry) => entry.kind === kind && entry.definition.id === undefined)
      .sort((a, b) => likeness(b) - likeness(a));
    if (best !== undefined) return best;
    this.note(
      `The ${kind} "${mention.name}" (id ${mention.id}) is used but not listed among the elements, so it is added.`,
    );
    return this.#add(kind, { definition: { name: mention.name }, stated: {} });
  }

  #add(kind: ElementKind, row: ReadRow): Entry {
    const { definition } = row;
    const entry = { ...row, kind, sourceName: definition.name };
    definition.name = this.#namer.name(kind, entry.sourceName);
    if (definition.name !== entry.sourceName)
      definition.attributes = { ...definition.attributes, original_name: entry.sourceName };
    this.entries[kind].push(entry);
    this.#byName.set(nameKey(entry.sourceName), [...this.named(entry.sourceName), entry]);
    return entry;
  }
}
