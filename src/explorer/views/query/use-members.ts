import { useMemo } from 'react';
import { useVersionQuery } from '../../api/use-version-query';
import {
  CompatibleDimensionsDocument,
  type DataType,
  type DimensionInput,
  type MemberFragment,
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
  /** Undefined until the answer has come. */
  readonly all: readonly Member[] | undefined;
  /** The calendar's own grains. */
  readonly grains: readonly { name: string }[];
  readonly error: Error | null;
  readonly isPending: boolean;
  readonly named: (name: string) => Member | undefined;
}

/** The dimensions that every one of these measures can be grouped and filtered by. */
export function useMembers(measures: readonly string[]): Members {
  const { data, error, isPending } = useVersionQuery(CompatibleDimensionsDocument, {
    measures: [...measures],
    // Without measures it is the whole model's list, and a search finds the rest.
    first: measures.length === 0 ? 500 : null,
  });
  const [first] = measures;
  const members = useMemo((): Pick<Members, 'all' | 'grains' | 'named'> => {
    const all = data?.compatibleDimensions.nodes.map((node) => memberOf(node, measures));
    const byName = new Map(all?.map((member) => [member.name.toLowerCase(), member]));
    return {
      all,
      grains: data?.calendar.grains ?? [],
      named: (name) => byName.get(name.toLowerCase()),
    };
  }, [data, first]);
  return { ...members, measures, error, isPending };
}

export function memberOf(
  { member, role, dimension }: MemberFragment,
  [first]: readonly string[],
): Member {
  const { name, title, dataType, hidden, group, grains, bindings } = dimension;
  return {
    kind: 'DIMENSION',
    name: member,
    note: group ?? title,
    dataType,
    hidden,
    grains,
    input: { name, role },
    valueSource: {
      dimension: member,
      measure: role !== null || bindings.length > 1 ? first : undefined,
    },
  };
}
