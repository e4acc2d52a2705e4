/** The keys of a model file that lists and pages show in places of their own. */
const SHOWN = new Set(
  `name id row_number title description synonyms tags attributes hidden status group block type format granularity declared invalid_reason created_at updated_at
formula column sql bindings filter primary_date window semi_additive grains`.split(/\s+/),
);

/** All else that an element's definition says, such as an offset or an attribution, by its key in a model file. */
export function furtherSettings({ definition }: { definition: unknown }): [string, unknown][] {
  return Object.entries(definition ?? {}).filter(([key]) => !SHOWN.has(key));
}
