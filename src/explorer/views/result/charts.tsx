import { lazy, Suspense, useMemo, type ReactNode } from 'react';
import { Skeleton } from '../../ui/states/skeleton';
import { useWords } from '../../words/use-words';
import { Change } from './change';
import { chooseCharts, type Figure } from './choose-charts';
import { formatCell } from './format-cell';
import { headingOf, type Result } from './result';

const PlotCanvas = lazy(async () => ({ default: (await import('./plot-canvas')).PlotCanvas }));

/** The charts that suit a result. The chart library is fetched when the first plot needs it. */
export function Charts({ result }: { result: Result }): ReactNode {
  const words = useWords();
  const charts = useMemo(() => chooseCharts(result, words), [result, words]);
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
              {chart.isCut && <p className="faint">{words.result.chartCut}</p>}
            </Suspense>
          )}
        </figure>
      ))}
    </div>
  );
}

function FigureValue({ measure, value, earlier }: Figure): ReactNode {
  const { locale, result: words } = useWords();
  return (
    <>
      <strong>{formatCell(value, measure, locale)}</strong>
      {earlier !== undefined && (
        <p className="soft">
          <Change {...{ measure, value, earlier }} />{' '}
          {words.against(formatCell(earlier, measure, locale))}
        </p>
      )}
    </>
  );
}
