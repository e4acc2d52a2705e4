import type { WindowFragment } from '../../../generated/operations';
import type { Words } from '../../../words/use-words';

/** `Rolling · −3 months`. */
export function describeWindow(
  { kind, grain, trailing, leading, offset }: WindowFragment,
  { labels, countOf }: Words,
): string {
  return [
    labels[kind],
    grain && labels[grain],
    trailing && `−${countOf[trailing.unit](trailing.count)}`,
    leading && `+${countOf[leading.unit](leading.count)}`,
    offset === 'START' && labels.START,
  ]
    .filter(Boolean)
    .join(' · ');
}
