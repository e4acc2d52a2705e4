import { listWords } from '../../formula/suggest';
import type { JsonValue } from '../definition';
import type { Policy } from '../graph';
import { lookalikeKey, nameKey } from '../name-index';

/** What a model's policies know of a caller. */
export interface Actor {
  readonly groups: readonly string[];
  readonly attributes: Readonly<Record<string, JsonValue>>;
}

/** A caller about whom nothing is known. */
export const NOBODY: Actor = { groups: [], attributes: {} };

/** An attribute by its name, or by a path such as `org.region`. A null one is missing. */
export function attributeOf(
  { attributes }: Actor,
  name: string,
): NonNullable<JsonValue> | undefined {
  let value: JsonValue | undefined = attributes;
  for (const key of Object.hasOwn(attributes, name) ? [name] : name.split('.')) {
    const holder: JsonValue | undefined = value;
    value =
      typeof holder === 'object' &&
      holder !== null &&
      !Array.isArray(holder) &&
      Object.hasOwn(holder, key)
        ? holder[key]
        : undefined;
  }
  return value ?? undefined;
}

/** Whether a policy binds an actor, and a sentence that says why. */
export function bindingOf(
  { definition }: Policy,
  actor: Actor,
): { binds: boolean; reason: string } {
  const among = (groups: readonly string[] | undefined, keyOf = nameKey): string | undefined => {
    if (groups === undefined) return undefined;
    const own = new Set(actor.groups.map(keyOf));
    return groups.find((group) => own.has(keyOf(group)));
  };
  // A stray or no-break space in a group's name must not lift a restriction, nor win an exception.
  const restricts = definition.admitsTo === undefined;
  const excepted = among(definition.except, restricts ? nameKey : looseKey);
  const named = among(definition.for, restricts ? looseKey : nameKey);
  if (excepted !== undefined)
    return { binds: false, reason: `The group "${excepted}" is excepted.` };
  if (definition.for !== undefined && named === undefined)
    return {
      binds: false,
      reason: `It is for ${
        listWords(
          definition.for.map((group) => `"${group}"`),
          'or',
        ) || 'no group'
      }.`,
    };

  for (const [name, wanted] of Object.entries(definition.when ?? {})) {
    const value = attributeOf(actor, name);
    // A missing attribute must not open anything: it gets no admission, and lifts no restriction.
    const holds = value === undefined ? restricts : [wanted].flat().includes(value);
    if (!holds)
      return { binds: false, reason: `The attribute "${name}" is not ${JSON.stringify(wanted)}.` };
  }
  return {
    binds: true,
    reason: named === undefined ? 'It is for everybody.' : `It is for the group "${named}".`,
  };
}

function looseKey(name: string): string {
  return lookalikeKey(name.trim());
}
