import { refusal } from './limits';

/** What reads variables is recursive, so their nesting has a bound. */
export function checkVariables(variables: unknown): void {
  if (!nestsTooDeep(variables)) return;
  throw refusal(
    'nesting',
    MAX_NESTING,
    (max) => `The variables are nested deeper than the limit of ${max} levels.`,
  );
}

function nestsTooDeep(value: unknown, levels = MAX_NESTING): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return levels === 0 || Object.values(value).some((inner) => nestsTooDeep(inner, levels - 1));
}

const MAX_NESTING = 64;
