import type { ReactNode } from 'react';

export type Property = readonly [label: string, value: ReactNode];

/** Labelled values. Those without a value are left out. */
export function Properties({ of }: { of: readonly Property[] }): ReactNode {
  return (
    <dl className="properties">
      {of.map(
        ([label, value], index) =>
          Boolean(value) && (
            <div key={index}>
              <dt>{label}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}
