import type { ComponentChildren } from 'preact';
import { useMemo } from 'preact/hooks';
import {
  formatDate,
  formatTicks,
  formatValue,
  NO_VALUE,
  SIGNAL_TEXT,
  seriesLabel,
} from '../../../report/figures/format.js';
import type { Chart, Series } from '../../layout.js';
import { LIMITS } from '../../layout-rules.js';
import type { Answers, Trace } from '../../protocol.js';
import { status, useAnswer } from '../state/feed.js';
import { useDateFormat } from '../state/layout-state.js';
import { infoOf, type Place } from '../state/series-edits.js';
import { useStore } from '../state/store.js';
import { usePalette } from '../state/theme.js';
import { Empty, IconButton } from '../ui/controls.js';
import { pointAt, type Steering, useChartGestures } from './chart-gestures.js';
import { LegendEntry } from './legend.js';
import { pointsPerCandle } from './marks.js';
import { Plot, useSize } from './plot.js';
import { Readout } from './readout.js';
import { axesOf, coloursOf, needsZoom } from './series-looks.js';
import { timeFigure } from './time-figure.js';
import { panned } from './viewport.js';

const NOTHING_YET: Answers['chart'] = { bars: [], times: [], barsPerPoint: 1, traces: [] };

/** About one for each pixel, in steps, so that a small change of size asks nothing new. */
const pointsFor = (width: number) => Math.min(LIMITS.pointsPerChart, Math.max(400, 200 * Math.ceil(width / 200)));

/** What the marks mean. At a bar with a trade, the other one fades. */
function TradeKey({ direction }: { direction: number | null | undefined }) {
  return (
    <>
      <b class={direction === -1 ? 'muted faded' : 'long'}>▲ Buy</b>
      <b class={direction === 1 ? 'muted faded' : 'short'}>▼ Sell</b>
    </>
  );
}

/** The value at a point, or with none the latest. */
function Value({ series, trace: { values, kind, unit }, point }: { series: Series; trace: Trace; point: number }) {
  if (series.style === 'trades') return <TradeKey direction={values[point]} />;
  const value = point < 0 ? values.findLast((one) => one !== null) : values[point];
  if (value === null || value === undefined) return <b>{NO_VALUE}</b>;
  if (kind === 'signal') {
    const signal = value > 0 ? 'long' : value < 0 ? 'short' : 'cash';
    return <b class={signal}>{SIGNAL_TEXT[signal]}</b>;
  }
  if (series.style === 'volume' && value >= 1e6) return <b>{formatTicks([value, 1.002 * value], unit)[0]}</b>;
  return <b>{(series.style === 'growth' ? '×' : '') + formatValue(value, unit)}</b>;
}

function whyEmpty(series: readonly Series[]): string {
  const { lastBar, forecast, whyIdle, hasAuction } = status.value;
  if (lastBar === 0) return 'No bars yet.';
  if (series[0].name.startsWith('market.') && !hasAuction) return 'This model holds no auction, so it has no market.';
  if (series[0].name.startsWith('simulator.') && whyIdle) return whyIdle;
  const isRecorded = forecast !== undefined && infoOf(series[0].name)?.recomputable === false;
  return isRecorded ? 'Recorded while it is charted: values come with new bars.' : 'No values in these bars.';
}

interface TimeChartProps {
  chart: Chart;
  place: Place;
  steering: Steering;
  actions: ComponentChildren;
}

export function TimeChart({ chart, place, steering, actions }: TimeChartProps) {
  const { ref, width } = useSize();
  const palette = usePalette();
  const dateFormat = useDateFormat();
  const { view, setView, cursor } = steering;
  const asked = { type: 'chart', series: chart.series, ...view, points: pointsFor(width) } as const;
  const { query, answer: given, problem } = useAnswer(width > 0 ? asked : undefined);
  const answer = given && JSON.stringify(query?.series) === JSON.stringify(chart.series) ? given : NOTHING_YET;
  const { bars, traces, barsPerPoint } = answer;
  const figure = useMemo(
    () => timeFigure(chart, answer, { width, palette, dateFormat }),
    [answer, chart.log, width, palette, dateFormat],
  );
  const events = useChartGestures(steering, bars, figure.x.range);
  const point = useStore(cursor, (bar) => pointAt(bars, barsPerPoint, bar));
  const [low, high] = figure.x.range;
  const across = (bars[point] - low) / (high - low);
  const [colours, axes] = [coloursOf(chart.series, palette), axesOf(chart.series, traces)];
  const isEmpty = answer !== NOTHING_YET && traces.every(({ values }) => values.every((value) => value === null));
  const trouble = problem ?? traces.find((trace) => trace.problem)?.problem;
  // Quotes of currencies often have none.
  const lacksVolume = (index: number) =>
    index > 0 && chart.series[index].style === 'volume' && !traces[index]?.values.some(Boolean);
  const barsPerCandle = traces.some(({ opens }) => opens) ? barsPerPoint * pointsPerCandle(bars.length, width) : 1;
  const scaleNotes = [figure.ys[0].isLog && 'log scale', barsPerCandle > 1 && `a candle is ${barsPerCandle} bars`];
  const jump = (share: number) => () => setView(panned(view, share, status.value));
  return (
    <div class="chart-body" ref={ref}>
      <header>
        <div class="legend">
          {chart.series.map(
            (series, index) =>
              !lacksVolume(index) && (
                <LegendEntry
                  key={index}
                  {...{ series, place, index, colour: colours[index] }}
                  remark={
                    traces[index]?.problem ?? (needsZoom(series, barsPerPoint) ? 'Zoom in to see it.' : undefined)
                  }
                >
                  {traces[index] && <Value series={series} trace={traces[index]} point={point} />}
                  {axes[index] > 0 && <small>{axes[index] === 1 ? 'right' : 'own scale'}</small>}
                </LegendEntry>
              ),
          )}
          {point < 0 && view.toBar !== null && bars.length > 0 && (
            <span class="key">on {formatDate(answer.times.findLast(Boolean), dateFormat)}</span>
          )}
          {traces.some(({ scores }) => scores) && (
            <span class="key">
              <i class="swatch right" /> right <i class="swatch wrong" /> wrong
            </span>
          )}
        </div>
        {actions}
      </header>
      <Plot figure={figure} label={`Chart of ${chart.series.map(seriesLabel).join(', ')}`} events={events}>
        {(isEmpty || problem) && <Empty>{trouble ?? whyEmpty(chart.series)}</Empty>}
        <small class="corner left">{scaleNotes.filter(Boolean).join(' · ')}</small>
        {point >= 0 && !isEmpty && (
          <>
            <div class="crosshair" style={{ left: `${100 * across}%` }} />
            <Readout series={chart.series} {...{ answer, point }} isOnRight={across <= 0.5} />
          </>
        )}
        {view.toBar !== null && (
          <div class="jumps">
            <IconButton icon="first" label="To the oldest bar" onClick={jump(-Infinity)} />
            <IconButton icon="last" label="To the newest bar" onClick={jump(Infinity)} />
          </div>
        )}
      </Plot>
    </div>
  );
}
