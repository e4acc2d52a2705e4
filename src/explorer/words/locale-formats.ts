export interface LocaleFormats {
  readonly locale: string;
  readonly number: (value: number) => string;
  readonly date: (iso: string) => string;
  readonly moment: (iso: string) => string;
  /** From one day to another, each written `2026-01-31`. */
  readonly days: (first: string, last: string) => string;
  /** Counts a noun, given its form for one, its form for many, and in Russian its form for 2 to 4. */
  readonly counted: (one: string, many: string, few?: string) => (count: number) => string;
}

export function localeFormats(locale: string): LocaleFormats {
  const numbers = new Intl.NumberFormat(locale);
  const plurals = new Intl.PluralRules(locale);
  const dates = new Intl.DateTimeFormat(locale, { dateStyle: 'medium' });
  const moments = new Intl.DateTimeFormat(locale, {
    dateStyle: 'medium',
    timeStyle: 'medium',
    hourCycle: 'h23',
  });
  return {
    locale,
    number: (value) => numbers.format(value),
    date: (iso) => dates.format(new Date(iso)),
    moment: (iso) => moments.format(new Date(iso)),
    days: (first, last) =>
      dates.formatRange(
        new Date(`${first.slice(0, 10)}T12:00`),
        new Date(`${last.slice(0, 10)}T12:00`),
      ),
    counted:
      (one, many, few = many) =>
      (count) => {
        const form = plurals.select(count);
        return `${numbers.format(count)}\u00a0${form === 'one' ? one : form === 'few' ? few : many}`;
      },
  };
}
