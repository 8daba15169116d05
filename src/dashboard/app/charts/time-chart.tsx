import type { ComponentChildren } from 'preact';
import { useMemo } from 'preact/hooks';
import type { DateFormat } from '../../../core/date-format.js';
import {
  decimal,
  formatDate,
  formatValue,
  NO_VALUE,
  SIGNAL_TEXT,
  seriesLabel,
} from '../../../report/figures/format.js';
import type { Chart, Series } from '../../layout.js';
import { LIMITS } from '../../layout-rules.js';
import type { Answers, Trace } from '../../protocol.js';
import { useDateFormat } from '../state/dates.js';
import { status, useAnswer } from '../state/feed.js';
import { infoOf, type Place } from '../state/series-edits.js';
import { useStore } from '../state/store.js';
import { usePalette } from '../state/theme.js';
import { Empty, IconButton } from '../ui/controls.js';
import { useSize } from '../ui/use-size.js';
import { pointAt, type Steering, useChartGestures } from './chart-gestures.js';
import { LegendEntry } from './legend.js';
import { Plot } from './plot.js';
import { axesOf, coloursOf, needsZoom, timeFigure } from './time-figure.js';
import { panned } from './viewport.js';

const NOTHING_YET: Answers['chart'] = { bars: [], times: [], barsPerPoint: 1, traces: [] };

/** About one for each pixel, in steps, so that a small change of size asks nothing new. */
const pointsFor = (width: number) => Math.min(LIMITS.pointsPerChart, Math.max(400, 200 * Math.ceil(width / 200)));

/** The value at a point, or with none the latest. */
function Value({ trace: { values, kind, unit }, point }: { trace: Trace; point: number }) {
  const value = point < 0 ? values.findLast((one) => one !== null) : values[point];
  if (value === null || value === undefined) return <b>{NO_VALUE}</b>;
  if (kind === 'signal') {
    const signal = value > 0 ? 'long' : value < 0 ? 'short' : 'cash';
    return <b class={signal}>{SIGNAL_TEXT[signal]}</b>;
  }
  return <b>{formatValue(value, unit)}</b>;
}

function whyEmpty(series: readonly Series[]): string {
  const { lastBar, forecast, simulator } = status.value;
  if (lastBar === 0) return 'No bars yet.';
  if (series[0].name.startsWith('simulator.') && lastBar < simulator.startBar) {
    return `The simulator starts at bar ${decimal(simulator.startBar, 0)}.`;
  }
  const isRecorded = forecast !== undefined && infoOf(series[0].name)?.recomputable === false;
  return isRecorded ? 'Recorded while it is charted: values come with new bars.' : 'No values in these bars.';
}

function readoutOf({ bars, times, traces }: Answers['chart'], point: number, dateFormat: DateFormat): string {
  const when = times[point] === null ? 'Next bar' : formatDate(times[point], dateFormat);
  const prices = traces.find(({ opens, values }) => opens && values[point] !== null);
  const [open, high, low] = [prices?.opens, prices?.highs, prices?.lows].map((one) =>
    formatValue(one?.[point], 'price'),
  );
  return `${when} · bar ${decimal(bars[point], 0)}${prices ? ` · O ${open} H ${high} L ${low}` : ''}`;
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
    () => timeFigure(chart.series, answer, { isLog: chart.log, width, palette, dateFormat }),
    [answer, chart.log, width, palette, dateFormat],
  );
  const events = useChartGestures(steering, bars, figure.x.range);
  const point = useStore(cursor, (bar) => pointAt(bars, barsPerPoint, bar));
  const [low, high] = figure.x.range;
  const across = (bars[point] - low) / (high - low);
  const [colours, axes] = [coloursOf(chart.series, palette), axesOf(chart.series, traces)];
  const isEmpty = answer !== NOTHING_YET && traces.every(({ values }) => values.every((value) => value === null));
  const trouble = problem ?? traces.find((trace) => trace.problem)?.problem;
  const jump = (share: number) => () => setView(panned(view, share, status.value));
  return (
    <div class="chart-body" ref={ref}>
      <header>
        <div class="legend">
          {chart.series.map((series, index) => (
            <LegendEntry
              key={index}
              {...{ series, place, index, colour: colours[index] }}
              remark={traces[index]?.problem ?? (needsZoom(series, barsPerPoint) ? 'Zoom in to see it.' : undefined)}
            >
              {traces[index] && <Value trace={traces[index]} point={point} />}
              {axes[index] > 0 && <small>{axes[index] === 1 ? 'right' : 'own scale'}</small>}
            </LegendEntry>
          ))}
          {traces.some(({ scores }) => scores) && (
            <span class="key">
              <i class="swatch right" /> right <i class="swatch wrong" /> wrong
            </span>
          )}
          {figure.ys[0].isLog && <span class="key">log scale</span>}
        </div>
        {actions}
      </header>
      <Plot figure={figure} label={`Chart of ${chart.series.map(seriesLabel).join(', ')}`} events={events}>
        {(isEmpty || problem) && <Empty>{trouble ?? whyEmpty(chart.series)}</Empty>}
        {point >= 0 && !isEmpty && (
          <>
            <div class="crosshair" style={{ left: `${100 * across}%` }} />
            <output class={across > 0.5 ? 'readout' : 'readout right'}>{readoutOf(answer, point, dateFormat)}</output>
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
