import { lazy, Suspense, useMemo, type ReactNode } from 'react';
import { Skeleton } from '../../ui/states/skeleton';
import { useWords } from '../../words/use-words';
import { chooseCharts, numberOf, type Figure } from './choose-charts';
import { formatCell } from './format-cell';
import { headingOf, type Result } from './result';

const PlotCanvas = lazy(async () => ({ default: (await import('./plot-canvas')).PlotCanvas }));

/** The charts that suit a result. The chart library is fetched when the first plot needs it. */
export function Charts({ result }: { result: Result }): ReactNode {
  const { locale, result: words } = useWords();
  const charts = useMemo(() => chooseCharts(result, locale), [result, locale]);
  if (charts.length === 0) return null;
  return (
    <div className="charts">
      {charts.map((chart) => (
        <figure key={chart.measure.name} data-chart={chart.kind}>
          <figcaption>{headingOf(chart.measure)}</figcaption>
          {chart.kind === 'figure' ? (
            <FigureValue {...chart} />
          ) : (
            <Suspense fallback={<Skeleton />}>
              <PlotCanvas plot={chart} />
              {chart.isCut && <p className="faint">{words.chartCut}</p>}
            </Suspense>
          )}
        </figure>
      ))}
    </div>
  );
}

function FigureValue({ measure, value, earlier }: Figure): ReactNode {
  const { locale, result: words } = useWords();
  const [now, before] = [numberOf(value), numberOf(earlier)];
  const { type, multiplyBy } = measure.element?.format ?? {};
  const signed = { signDisplay: 'exceptZero', maximumFractionDigits: 1 } as const;
  let change = '';
  // A percentage of a percentage would be misread.
  if (now !== null && before !== null && type === 'PERCENT')
    change = words.points(((now - before) * (multiplyBy ?? 100)).toLocaleString(locale, signed));
  else if (now !== null && before)
    change = ((now - before) / Math.abs(before)).toLocaleString(locale, {
      ...signed,
      style: 'percent',
    });
  return (
    <>
      <strong>{formatCell(value, measure, locale)}</strong>
      {earlier !== undefined && (
        <p className="soft">
          {change} {words.against(formatCell(earlier, measure, locale))}
        </p>
      )}
    </>
  );
}
