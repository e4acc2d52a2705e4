import type { ResultColumnFragment } from '../../generated/operations';
import type { Words } from '../../words/use-words';

/** A number with more digits than a double holds comes as a string. */
export type Cell = string | number | boolean | null;
export type Row = readonly Cell[];
export type ResultColumn = ResultColumnFragment;

export interface Result {
  readonly columns: readonly ResultColumn[];
  /** Without the total. */
  readonly rows: readonly Row[];
  readonly total?: Row;
}

/** A column with its place in a row. */
export interface Place {
  readonly column: ResultColumn;
  readonly index: number;
}

export interface MeasurePlaces {
  readonly own: Place;
  /** Its value in the period that the query compares with. */
  readonly earlier: Place | undefined;
}

/** The comparisons follow the measures, in the same order. */
export function placesOf(columns: readonly ResultColumn[]): {
  groupings: Place[];
  measures: MeasurePlaces[];
} {
  const places = columns.map((column, index) => ({ column, index }));
  const compared = places.filter(({ column }) => column.comparison !== null);
  return {
    groupings: places.filter(({ column }) => !column.isMeasure),
    measures: places
      .filter(({ column }) => column.isMeasure && column.comparison === null)
      .map((own, position) => ({ own, earlier: compared[position] })),
  };
}

/** The element's title where it has one, with what the query added to its name. */
export function headingOf({ name, title, element }: ResultColumn): string {
  return element && title ? name.replace(element.name, () => title) : name;
}

/** `Previous year`, for a column that holds a comparison. */
export function comparisonOf(
  { comparison }: ResultColumn,
  words: Pick<Words, 'result'>,
): string | undefined {
  const names: Partial<Record<string, string>> = words.result.earlier;
  return comparison === null ? undefined : names[comparison];
}

export function numberOf(value: Cell | undefined): number | null {
  const number = Number(value ?? NaN);
  return Number.isFinite(number) ? number : null;
}
