/**
 * English sentences and phrases, with `{}` for what the server fills in, and their translations. There
 * `{1}` is what filled the first hole, untouched: a name, a number or SQL. `<1>` is a phrase that is in
 * the catalogue too, `<1 of>` its genitive, which an entry gives after a `|`, and `<1?>` text that may be one.
 */
export type Catalogue = Readonly<Record<string, string>>;

export type Translate = (message: string) => string;

/**
 * The server sends finished English, which programs read and the store keeps. So a message is matched
 * with the templates that it was made from, a sentence at a time. One that fits none stays as it is.
 */
export function createTranslator(catalogue: Catalogue): Translate {
  const templates = Object.entries(catalogue).map(([english, own]) => templateOf(english, own));
  return (message) => {
    const pieces = message.split(/(?<=[.?]) /);
    const folded = message.toLowerCase();
    const matcher = new Matcher(
      templates.filter(({ clues }) => clues.every((clue) => folded.includes(clue))),
    );
    const sentences: string[] = [];
    while (pieces.length > 0) {
      // A name may hold a full stop, so a sentence may be several pieces.
      let [count, found]: [number, string | undefined] = [0, undefined];
      while (found === undefined && count < Math.min(pieces.length, MOST_PIECES))
        found = matcher.sentence(pieces.slice(0, ++count).join(' '));
      const [first = ''] = pieces.splice(0, found === undefined ? 1 : count);
      sentences.push(found ?? first);
    }
    return sentences.join(' ');
  };
}

/** These two bound the ways to read a message. A name may hold what ends it, but only so many times. */
const MOST_PIECES = 6;
const LONGEST_SENTENCE = 1000;
const HOLE = /\{(\d)\}|<(\d)( of|\?)?>/g;

interface Template {
  /** The English around the holes. */
  readonly parts: readonly string[];
  /** The same in lower case. Only the few templates whose clues are all in a message are tried on it. */
  readonly clues: readonly string[];
  readonly holes: readonly ('kept' | 'phrase' | 'either')[];
  readonly forms: readonly string[];
}

interface Reading {
  /** The nominative, and the genitive if there is one. */
  readonly forms: readonly string[];
  /** How many characters it leaves untouched. Of several readings, the one that explains the most is meant. */
  readonly kept: number;
}

function templateOf(english: string, translation: string): Template {
  const parts = english.split('{}');
  const holes = parts.slice(1).map((_, index) => {
    if (translation.includes(`<${index + 1}?>`)) return 'either';
    return translation.includes(`<${index + 1}`) ? 'phrase' : 'kept';
  });
  const clues = parts.map((part) => part.toLowerCase());
  return { parts, clues, holes, forms: translation.split('|') };
}

class Matcher {
  readonly #known = new Map<string, Reading | undefined>();

  constructor(private readonly templates: readonly Template[]) {}

  sentence(text: string): string | undefined {
    const found = text.length > LONGEST_SENTENCE ? undefined : this.#read(text)?.forms[0];
    return /^[A-Z]/.test(text) ? found?.replace(/^\P{ASCII}/u, (one) => one.toUpperCase()) : found;
  }

  #read(text: string): Reading | undefined {
    if (this.#known.has(text)) return this.#known.get(text);
    this.#known.set(text, undefined);
    const readings = this.templates.flatMap((template) => {
      const [start = '', end = ''] = [template.parts[0], template.parts.at(-1)];
      if (!text.startsWith(start) || !text.endsWith(end)) return [];
      const fills = this.#fill(template, 0, text.slice(start.length));
      return fills ? [readingOf(template, fills)] : [];
    });
    const best = readings.sort((a, b) => a.kept - b.kept)[0];
    this.#known.set(text, best);
    return best;
  }

  /** The best way to fill a template's holes, from one on, so that it ends with the text. */
  #fill(template: Template, index: number, text: string): Reading[] | undefined {
    const [hole, next] = [template.holes[index], template.parts[index + 1]];
    if (hole === undefined || next === undefined) return text === '' ? [] : undefined;
    const isLast = index === template.holes.length - 1;
    let best: Reading[] | undefined;
    for (const end of isLast ? [text.length - next.length] : placesOf(next, text)) {
      if (end <= 0) continue;
      const own = this.#inHole(hole, text.slice(0, end));
      const rest = own && this.#fill(template, index + 1, text.slice(end + next.length));
      if (own && rest && (!best || own.kept + keptBy(rest) < keptBy(best))) best = [own, ...rest];
    }
    return best;
  }

  /** A phrase such as `fact table` has a capital where it begins a sentence. */
  #inHole(hole: Template['holes'][number], text: string): Reading | undefined {
    const untouched = { forms: [text], kept: text.length };
    if (hole === 'kept') return untouched;
    const inLowerCase = text.charAt(0).toLowerCase() + text.slice(1);
    const phrase =
      this.#read(text) ?? (/^[\w ]+$/.test(text) ? this.#word(inLowerCase) : undefined);
    return phrase ?? (hole === 'either' ? untouched : undefined);
  }

  #word(text: string): Reading | undefined {
    const reading = this.#read(text);
    return reading?.kept === 0 ? reading : undefined;
  }
}

function placesOf(part: string, text: string): number[] {
  const places: number[] = [];
  for (let at = 0; places.length < MOST_PIECES && (at = text.indexOf(part, at + 1)) > 0;)
    places.push(at);
  return places;
}

function readingOf({ forms }: Template, fills: readonly Reading[]): Reading {
  const filled = forms.map((form) =>
    form.replace(HOLE, (_, kept?: string, phrase?: string, mark?: string) => {
      const [nominative = '', genitive = nominative] =
        fills[Number(kept ?? phrase) - 1]?.forms ?? [];
      return mark === ' of' ? genitive : nominative;
    }),
  );
  return { forms: filled, kept: keptBy(fills) };
}

function keptBy(fills: readonly Reading[]): number {
  return fills.reduce((sum, { kept }) => sum + kept, 0);
}
