import { dateOf, formatCell } from './format-cell';
import {
  headingOf,
  numberOf,
  placesOf,
  type MeasurePlaces,
  type Place,
  type Cell,
  type Result,
  type ResultColumn,
} from './result';

export type Chart = Figure | Plot;

/** One number, with its value in the period that it is compared with. */
export interface Figure {
  readonly kind: 'figure';
  readonly measure: ResultColumn;
  readonly value: Cell;
  readonly earlier?: Cell;
}

export interface Plot {
  readonly kind: 'line' | 'bars';
  readonly measure: ResultColumn;
  /** The periods or the categories. `at` spaces periods as time does. */
  readonly stops: readonly { readonly label: string; readonly at: number }[];
  /** The stops are periods of one grain, so some may be missing between two. */
  readonly hasPeriods: boolean;
  readonly series: readonly Series[];
  /** Whether categories or series were left out. */
  readonly isCut: boolean;
}

export interface Series {
  readonly label: string;
  readonly isComparison: boolean;
  /** One for each stop. */
  readonly values: readonly (number | null)[];
}

const MOST = { plots: 4, bars: 20, series: 8 };

/** Measures differ in their units, so each has a chart of its own. More than two groupings have none. */
export function chooseCharts(result: Result, locale: string): Chart[] {
  const { columns, rows } = result;
  const { groupings, measures } = placesOf(columns);
  const [first] = rows;
  if (first === undefined || groupings.length > 2) return [];

  const time = groupings.findLast(({ column }) => isTime(column));
  const axis = time ?? groupings[0];
  if (axis === undefined) {
    return measures.map(({ own, earlier }) => ({
      kind: 'figure',
      measure: own.column,
      value: first[own.index] ?? null,
      earlier: earlier && first[earlier.index],
    }));
  }
  const split = groupings.find((place) => place !== axis);
  return measures
    .filter(({ own }) => rows.some((row) => typeof row[own.index] === 'number'))
    .slice(0, MOST.plots)
    .map((measure) => plotOf(result, { ...measure, axis, split }, locale));
}

interface Roles extends MeasurePlaces {
  readonly axis: Place;
  readonly split: Place | undefined;
}

function plotOf({ rows }: Result, { own, earlier, axis, split }: Roles, locale: string): Plot {
  const distinct = ({ index }: Place): Cell[] => [
    ...new Set(rows.map((row) => row[index] ?? null)),
  ];
  const all = distinct(axis).map((value, at) => ({
    value,
    label: formatCell(value, axis.column, locale),
    at: dateOf(value, axis.column)?.getTime() ?? at,
  }));
  const periods = all.filter(({ value }) => value !== null);
  const isLine = isTime(axis.column) && periods.length > 1;
  const stops = isLine ? periods.sort((a, b) => a.at - b.at) : all.slice(0, MOST.bars);

  const seriesOf = (measure: Place, label: string, part?: Cell): Series => {
    const chosen = split ? rows.filter((row) => row[split.index] === part) : rows;
    const byStop = new Map(chosen.map((row) => [row[axis.index], row[measure.index]]));
    const values = stops.map(({ value }) => numberOf(byStop.get(value)));
    return { label, isComparison: measure === earlier, values };
  };
  const parts = split ? distinct(split) : [];
  const series = split
    ? parts
        .slice(0, MOST.series)
        .map((part) => seriesOf(own, formatCell(part, split.column, locale), part))
    : [own, earlier ?? []].flat().map((place) => seriesOf(place, headingOf(place.column)));
  const isCut = stops.length < all.length || parts.length > MOST.series;
  return {
    kind: isLine ? 'line' : 'bars',
    measure: own.column,
    stops,
    hasPeriods: axis.column.grainName !== null,
    series,
    isCut,
  };
}

function isTime({ dataType }: ResultColumn): boolean {
  return dataType === 'DATE' || dataType === 'DATETIME';
}
