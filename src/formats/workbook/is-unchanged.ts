import type { JsonValue } from '../../model/definition';
import { tidy, type Cell } from './sheet';

/** How our exports end text that is too long for a cell. */
export const CUT_MARK = ' […]';

/** Whether a cell shows a stored value, allowing for what a sheet cannot hold: types, outer blanks and length. */
export function isUnchanged({ text, value }: Cell, stored: JsonValue | undefined): boolean {
  if (value !== undefined && value === stored) return true;
  const shown = tidy(text);
  if (stored === undefined || stored === null) return shown === '';
  if (typeof stored === 'boolean') return shown.toLowerCase() === String(stored);
  const whole = tidy(typeof stored === 'string' ? stored : JSON.stringify(stored));
  return (
    shown === whole ||
    (shown.endsWith(CUT_MARK) && whole.startsWith(shown.slice(0, -CUT_MARK.length)))
  );
}
