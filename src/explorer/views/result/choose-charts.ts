import type { Words } from '../../words/use-words';
import { dateOf, formatCell } from './format-cell';
import {
  comparisonOf,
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
  readonly stops: readonly Stop[];

  readonly series: readonly Series[];
  /** Whether categories or series were left out. */
  readonly isCut: boolean;
}

/** A period or a category. */
export interface Stop {
  readonly label: string;
  /** Spaces periods as time does. */
  readonly at: number;
  /** The periods before it have no rows, so no line leads to it. */
  readonly followsGap?: boolean;
}

export interface Series {
  readonly label: string;
  readonly isComparison: boolean;
  /** One for each stop. */
  readonly values: readonly (number | null)[];
}

type ChartWords = Pick<Words, 'locale' | 'result'>;

const MOST = { plots: 4, bars: 20, series: 8 };

/** Measures differ in their units, so each has a chart of its own. More than two groupings have none. */
export function chooseCharts(result: Result, words: ChartWords): Chart[] {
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
    .map((measure) => plotOf(result, { ...measure, axis, split }, words));
}

interface Roles extends MeasurePlaces {
  readonly axis: Place;
  readonly split: Place | undefined;
}

function plotOf({ rows }: Result, { own, earlier, axis, split }: Roles, words: ChartWords): Plot {
  const { locale } = words;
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
    : [own, earlier ?? []]
        .flat()
        .map((place) =>
          seriesOf(place, comparisonOf(place.column, words) ?? headingOf(place.column)),
        );
  const isCut = stops.length < all.length || parts.length > MOST.series;
  return {
    kind: isLine ? 'line' : 'bars',
    measure: own.column,
    stops: isLine && axis.column.grainName !== null ? withGaps(stops) : stops,
    series,
    isCut,
  };
}

/** The shortest step is taken for one period, though months and years differ a little. */
function withGaps(stops: readonly Stop[]): Stop[] {
  const stepTo = (index: number): number =>
    (stops[index]?.at ?? 0) - (stops[index - 1]?.at ?? -Infinity);
  const period = stops.reduce((least, _stop, index) => Math.min(least, stepTo(index)), Infinity);
  return stops.map((stop, index) => ({
    ...stop,
    followsGap: index > 0 && stepTo(index) > 1.5 * period,
  }));
}

function isTime({ dataType }: ResultColumn): boolean {
  return dataType === 'DATE' || dataType === 'DATETIME';
}
