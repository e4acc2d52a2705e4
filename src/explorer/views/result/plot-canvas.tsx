import {
  BarController,
  BarElement,
  CategoryScale,
  Chart,
  Legend,
  LinearScale,
  LineController,
  LineElement,
  PointElement,
  Tooltip,
  type ChartConfiguration,
} from 'chart.js';
import { useEffect, useRef, type ReactNode } from 'react';
import { useTheme, type Theme } from '../../preferences/use-theme';
import { useWords } from '../../words/use-words';
import type { Plot } from './choose-charts';
import { formatCell } from './format-cell';
import { headingOf } from './result';

Chart.register(BarController, BarElement, LineController, LineElement, PointElement);
Chart.register(CategoryScale, LinearScale, Legend, Tooltip);
Chart.defaults.font.family = "'Inter Variable', system-ui, sans-serif";

/** A line or bars. The table below it has the same numbers for those who cannot see it. */
export function PlotCanvas({ plot }: { plot: Plot }): ReactNode {
  const { locale, result: words } = useWords();
  const [theme] = useTheme();
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    const chart = canvas.current && new Chart(canvas.current, configure(plot, theme, locale));
    return () => chart?.destroy();
  }, [plot, theme, locale]);
  const { kind, stops, series, measure } = plot;
  const height = kind === 'line' ? 280 : 70 + stops.length * (16 + 12 * series.length);
  return (
    <div className="plot" style={{ height }}>
      <canvas ref={canvas} role="img" aria-label={`${words[kind]}: ${headingOf(measure)}`} />
    </div>
  );
}

/** A canvas cannot read the styles' `light-dark()`, so the colours of tokens.css are repeated here. */
const COLOURS = {
  light: {
    text: '#63667d',
    grid: '#e5e5ed',
    earlier: '#a9abbd',
    series: '#4a47d5 #0e9a9e #d98a0b #c23b9f #3f8fe8 #2f9e62 #d9485f #63667d'.split(' '),
  },
  dark: {
    text: '#979bb2',
    grid: '#292c3a',
    earlier: '#5f6378',
    series: '#a7a9ff #57d0cd #efb95e #f39ad8 #7fb8ff #63d39b #ff94a2 #b6b9cc'.split(' '),
  },
};

function configure(plot: Plot, theme: Theme, locale: string): ChartConfiguration<'line' | 'bar'> {
  const { stops, series, measure } = plot;
  const { text, grid, earlier, series: palette } = COLOURS[theme];
  const isLine = plot.kind === 'line';
  const labels = new Map(stops.map(({ at, label }) => [at, label]));
  const shown = (value: number | null | undefined): string =>
    formatCell(value ?? null, measure, locale);
  const valueAxis = {
    beginAtZero: true,
    border: { display: false },
    grid: { color: grid },
    ticks: {
      color: text,
      maxTicksLimit: 6,
      maxRotation: 0,
      callback: (value: unknown) => shown(Number(value)),
    },
  };
  const plain = { grid: { display: false }, border: { color: grid } };
  const labelWidth = 24 + 7 * stops.reduce((most, { label }) => Math.max(most, label.length), 0);

  const timeAxis = {
    ...plain,
    type: 'linear' as const,
    min: stops[0]?.at,
    max: stops.at(-1)?.at,
    // Periods may lie unevenly, so a label is left out by its distance from the last one.
    afterBuildTicks(axis: { ticks: { value: number }[]; min: number; max: number; width: number }) {
      const least = ((axis.max - axis.min) * labelWidth) / Math.max(1, axis.width - 80);
      axis.ticks = [];
      for (const { at } of stops)
        if (at - (axis.ticks.at(-1)?.value ?? -Infinity) >= least) axis.ticks.push({ value: at });
    },
    ticks: {
      color: text,
      maxRotation: 0,
      autoSkip: false,
      callback: (at: unknown) => labels.get(Number(at)),
    },
  };
  return {
    type: isLine ? 'line' : 'bar',
    data: {
      labels: stops.map(({ at, label }) => (isLine ? at : label)),
      datasets: series.map(({ label, values, isComparison }, index) => ({
        label,
        data: [...values],
        borderColor: isComparison ? earlier : palette[index],
        backgroundColor: isComparison ? earlier : palette[index],
        borderWidth: isLine ? 2 : 0,
        borderDash: isComparison ? [5, 4] : [],
        borderRadius: 3,
        segment: {
          borderColor: ({ p1DataIndex }: { p1DataIndex: number }) =>
            stops[p1DataIndex]?.followsGap ? 'transparent' : undefined,
        },
        clip: false as const,
        pointRadius: stops.length > 60 ? 1 : 2.5,
      })),
    },
    options: {
      animation: false,
      maintainAspectRatio: false,
      indexAxis: isLine ? 'x' : 'y',
      interaction: { mode: 'index', intersect: false, axis: isLine ? 'x' : 'y' },
      scales: isLine
        ? { x: timeAxis, y: valueAxis }
        : { x: valueAxis, y: { ...plain, ticks: { color: text, autoSkip: false } } },
      plugins: {
        legend: {
          display: series.length > 1 || series[0]?.label !== headingOf(measure),
          position: 'bottom',
          labels: { color: text, usePointStyle: true, boxHeight: 8 },
        },
        tooltip: {
          callbacks: {
            title: ([item]) => item && stops[item.dataIndex]?.label,
            label: ({ datasetIndex, dataIndex }) =>
              `${series[datasetIndex]?.label ?? ''}: ${shown(series[datasetIndex]?.values[dataIndex])}`,
          },
        },
      },
    },
  };
}
