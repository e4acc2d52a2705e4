import { tick } from '../../formula/time-limit';
import type { Dialect } from '../dialects/dialect';

/** Hands out names that are unique among its own and short enough for the engine to keep whole. */
export class Namer {
  readonly #taken = new Set<string>();
  /** For a name that is wanted again and again, the last number that it got. */
  #numbers?: Map<string, number>;

  constructor(
    private readonly dialect: Dialect,
    taken: Iterable<string> = [],
  ) {
    for (const name of taken) this.reserve(name);
  }

  reserve(name: string): void {
    this.#taken.add(this.fold(name));
  }

  /** `avoided` holds further names to keep clear of, in lower case. */
  claim(wanted: string, avoided?: ReadonlySet<string>): string {
    for (let attempt = this.#numbers?.get(wanted) ?? 1; ; attempt++) {
      tick();
      const name = this.fit(this.dialect.legalName(wanted), attempt === 1 ? '' : `_${attempt}`);
      if (this.#taken.has(this.fold(name)) || avoided?.has(name.toLowerCase())) continue;
      if (attempt > 1) (this.#numbers ??= new Map()).set(wanted, attempt);
      this.reserve(name);
      return name;
    }
  }

  private fit(wanted: string, suffix: string): string {
    if (this.dialect.fitsName(wanted + suffix)) return wanted + suffix;
    const characters = Array.from(wanted.slice(0, 256));
    const start = (length: number): string => characters.slice(0, length).join('');
    let [fits, tooLong] = [0, characters.length + 1];
    while (tooLong - fits > 1) {
      tick(Math.ceil(tooLong / 8));
      const middle = (fits + tooLong) >> 1;
      if (this.dialect.fitsName(start(middle) + suffix)) fits = middle;
      else tooLong = middle;
    }
    return start(fits).trimEnd() + suffix;
  }

  private fold(name: string): string {
    return this.dialect.foldsNames ? name.toLowerCase().trimEnd() : name;
  }
}

/** `Ship to` as `ship_to`. */
export function slug(name: string): string {
  return (
    name
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]+/gu, '_')
      .replace(/^_|_$/g, '') || 't'
  );
}
