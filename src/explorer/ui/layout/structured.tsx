import type { ReactNode } from 'react';
import { Properties } from './properties';

/** Any JSON value as labelled lines, one level within another. */
export function Structured({ value }: { value: unknown }): ReactNode {
  if (typeof value !== 'object' || value === null) return inOneLine(value);
  if (Object.values(value).every((each) => typeof each !== 'object') && Array.isArray(value))
    return inOneLine(value);
  return (
    <div className="structured">
      <Properties
        of={Object.entries(value as Record<string, unknown>).map(([key, each]) => [
          Array.isArray(value) ? `${Number(key) + 1}.` : key,
          <Structured value={each} />,
        ])}
      />
    </div>
  );
}

export function inOneLine(value: unknown): string {
  if (Array.isArray(value)) return value.map(inOneLine).join(', ');
  if (typeof value !== 'object' || value === null) return String(value);
  return Object.entries(value)
    .map(([key, each]) => key.replaceAll('_', ' ') + (each === true ? '' : ` ${inOneLine(each)}`))
    .join(', ');
}
