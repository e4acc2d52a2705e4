import { useMemo } from 'react';
import { useVersionQuery } from '../../api/use-version-query';
import {
  CompatibleDimensionsDocument,
  type DataType,
  type DimensionInput,
} from '../../generated/operations';
import type { Choice } from '../../ui/controls/picker';
import type { ValueSource } from './values-input';

/** A dimension under the name that a query gives it: `Name` or `Role.Name`. */
export interface Member extends Choice {
  readonly dataType: DataType | null;
  readonly hidden: boolean;
  readonly grains: readonly { name: string }[];
  readonly input: DimensionInput;
  readonly valueSource: ValueSource;
}

export interface Members {
  readonly measures: readonly string[];
  /** Undefined without measures, and until the answer has come. */
  readonly all: readonly Member[] | undefined;
  /** The calendar's own grains. */
  readonly grains: readonly { name: string }[];
  readonly error: Error | null;
  readonly named: (name: string) => Member | undefined;
}

/** The dimensions that every one of these measures can be grouped and filtered by. */
export function useMembers(measures: readonly string[]): Members {
  const { data, error } = useVersionQuery(
    CompatibleDimensionsDocument,
    { measures: [...measures] },
    { enabled: measures.length > 0 },
  );
  const [first] = measures;
  const members = useMemo((): Omit<Members, 'measures'> => {
    const all = data?.compatibleDimensions.nodes.map(
      ({
        member,
        role,
        dimension: { name, dataType, hidden, group, grains, bindings },
      }): Member => ({
        kind: 'DIMENSION',
        name: member,
        note: group,
        dataType,
        hidden,
        grains,
        input: { name, role },
        valueSource: {
          dimension: member,
          measure: role !== null || bindings.length > 1 ? first : undefined,
        },
      }),
    );
    const byName = new Map(all?.map((member) => [member.name.toLowerCase(), member]));
    const grains = data?.calendar.grains ?? [];
    return { all, grains, error, named: (name) => byName.get(name.toLowerCase()) };
  }, [data, error, first]);
  return { ...members, measures };
}
