import { z } from 'zod';

/** How v1 spells its values, in REST's rows and in workbooks alike. Words come in either letter case. */

export type Language = 'en' | 'ru';

type Label = Readonly<Record<Language, string>>;
type Absent = null | undefined;

const LABELS: Readonly<Record<string, Label>> = {
  numeric: { en: 'Numeric', ru: 'Числовой' },
  text: { en: 'Text', ru: 'Текстовый' },
  date: { en: 'Date', ru: 'Дата' },
  datetime: { en: 'Date and time', ru: 'Дата и время' },
  boolean: { en: 'Boolean', ru: 'Логический' },
  active: { en: 'Active', ru: 'Активный' },
  in_progress: { en: 'In progress', ru: 'В работе' },
  archived: { en: 'Archived', ru: 'Архивный' },
};
const DATABASE: Label = { en: 'Database', ru: 'База данных' };

/** The label of a data type or a status. */
export function labelOf(word: string | Absent, language: Language): string | null {
  return LABELS[word?.toLowerCase() ?? '']?.[language] ?? null;
}

/** The store stamps every part, so only a model that was never stored lacks one. */
export function stamp(moment: string | Absent): string {
  return (moment ?? new Date(0).toISOString()).replace(/\.\d+Z$/, 'Z');
}

/**
 * An element's source and its kind. What a spreadsheet stated is served as written, unless it is the one
 * kind that we know. An empty declared kind says that the element has no source but a declared one.
 */
export function originOf<Source>(
  derived: Source | Absent,
  declared: { readonly sourceType?: string | null; readonly source?: object | null } | Absent,
  language: Language,
): { type: string | null; source: Source | null } {
  const isDenied = declared?.sourceType === '';
  const source = isDenied && !declared.source ? null : (derived ?? null);
  const stated = isDenied ? null : (declared?.sourceType ?? null);
  const isDatabase = stated === null ? source !== null : Object.values(DATABASE).includes(stated);
  return { type: isDatabase ? DATABASE[language] : stated, source };
}

/**
 * v1 has no roles, so where it shows one join for a pair of tables, it is the one without a role
 * or else the first.
 */
export function oneForEach<T extends { readonly role?: string | null }>(
  relationships: readonly T[],
  otherEnd: (relationship: T) => unknown,
): T[] {
  const chosen = new Map<unknown, T>();
  for (const relationship of relationships) {
    const rival = chosen.get(otherEnd(relationship));
    if (rival === undefined || (rival.role && !relationship.role))
      chosen.set(otherEnd(relationship), relationship);
  }
  return [...chosen.values()];
}

interface Filter {
  readonly name: string;
  readonly condition: string;
  readonly problem?: { code: string; message: string; name?: string | null } | null;
}

/** Whether a verification filter is valid, and why not. `attributes` are its table's. */
export function verdictOf(
  { name, condition, problem }: Filter,
  attributes: unknown,
  language: Language,
): { is_valid: boolean; invalid_reason: string | null } {
  const stated = Stated.safeParse(attributes).data?.stated_filters.find(
    (each) => each.name === name && each.condition === condition,
  );
  if (stated) return { is_valid: stated.is_valid, invalid_reason: stated[language] };
  if (!problem) return { is_valid: true, invalid_reason: null };
  const translate = language === 'ru' ? IN_RUSSIAN[problem.code.toLowerCase()] : undefined;
  return { is_valid: false, invalid_reason: translate?.(problem.name ?? '') ?? problem.message };
}

/** Where `pull` keeps a source's verdicts on filters that the copy would judge otherwise. */
const Stated = z.object({
  stated_filters: z.array(
    z.object({
      name: z.string(),
      condition: z.string(),
      is_valid: z.boolean(),
      en: z.string().nullable(),
      ru: z.string().nullable(),
    }),
  ),
});

const IN_RUSSIAN: Readonly<Record<string, (name: string) => string>> = {
  syntax: () => 'Синтаксическая ошибка в условии.',
  unknown_reference: (name) => `Элемент «${name}» не найден.`,
  unreachable: (name) => `Элемент «${name}» недоступен из этой таблицы фактов.`,
  type: () => 'Выражение не является условием или содержит несовместимые типы.',
};
