import { oneOf } from '../../navigation/use-parameters';
import type { Words } from '../../words/use-words';
import { GRAINS } from './draft';

/** `metric_time.month` as people read it: `Date · Month`. */
export function labelOf(member: string, words: Words): string {
  const grain = grainOf(member);
  const name = grain ? member.slice(0, -grain.length - 1) : member;
  const shown = name.replace(/^metric_time\b/, words.query.date);
  return grain ? `${shown} · ${words.labels[grain]}` : shown;
}

/** The standard grain that a member's name ends in. */
export function grainOf(member: string): (typeof GRAINS)[number] | undefined {
  return oneOf(GRAINS, /\.([a-z_]+)$/.exec(member)?.[1]);
}
