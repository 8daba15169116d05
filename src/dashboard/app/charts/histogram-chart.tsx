import type { ComponentChildren } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { extentOf, padded } from '../../../report/figures/axes.js';
import { decimal, formatValue, seriesLabel } from '../../../report/figures/format.js';
import { describeDistribution, visibleBins } from '../../../report/figures/histogram.js';
import type { Palette } from '../../../report/figures/palette.js';
import type { Chart } from '../../layout.js';
import type { Answers } from '../../protocol.js';
import { useAnswer } from '../state/feed.js';
import type { Place } from '../state/series-edits.js';
import { usePalette } from '../state/theme.js';
import { Empty } from '../ui/controls.js';
import { deviationTicks } from './deviation-ticks.js';
import { type Figure, markLevel } from './figure.js';
import { LegendEntry } from './legend.js';
import { Plot, placeOf } from './plot.js';

function spreadsOf(values: Answers['values']) {
  return values.flatMap(({ value, unit }, index) =>
    typeof value === 'object' ? [{ index, unit, distribution: value, ...visibleBins(value) }] : [],
  );
}

function histogramFigure(spreads: ReturnType<typeof spreadsOf>, palette: Palette): Figure {
  const tallest = Math.max(4, ...spreads.flatMap(({ bins }) => bins.map(({ count }) => count)));
  const ticks = spreads.length === 0 ? () => [] : undefined;
  const range = padded(extentOf(...spreads.map((spread) => spread.range)), false, 0.02);
  const unit = spreads[0]?.unit;
  return {
    x: { range, unit, ticks: ticks ?? deviationTicks(spreads[0].distribution, range, unit) },
    ys: [{ range: [0, 1.06 * tallest], unit: 'count', ticks }],
    paint(brush) {
      const { context, x, y } = brush;
      for (const { bins, index, distribution } of spreads) {
        Object.assign(context, { fillStyle: palette.series[index], globalAlpha: spreads.length > 1 ? 0.55 : 0.85 });
        for (const { from, to, count } of bins) {
          context.fillRect(x(from), y(count), Math.max(1, x(to) - x(from) - 1), y(0) - y(count));
        }
        markLevel(brush, distribution.mean, spreads.length > 1 ? palette.series[index] : palette.text);
      }
    },
  };
}

export function HistogramChart({ chart, place, actions }: { chart: Chart; place: Place; actions: ComponentChildren }) {
  const { answer: values } = useAnswer({ type: 'values', series: chart.series });
  const palette = usePalette();
  const spreads = useMemo(() => spreadsOf(values ?? []), [values]);
  const figure = useMemo(() => histogramFigure(spreads, palette), [spreads, palette]);
  const [across, setAcross] = useState<number>();
  const [low, high] = figure.x.range;
  const pointed = low + (across ?? Number.NaN) * (high - low);
  const [first] = spreads;
  const bin = first?.bins.find(({ from, to }) => pointed >= from && pointed < to);
  const summary = first && describeDistribution(first.distribution, first.unit);
  return (
    <div class="chart-body">
      <header>
        <div class="legend">
          {chart.series.map((series, index) => {
            const spread = spreads.find((one) => one.index === index);
            return (
              <LegendEntry key={index} {...{ series, place, index, colour: palette.series[index] }}>
                {spread && <b>μ {formatValue(spread.distribution.mean, spread.unit)}</b>}
              </LegendEntry>
            );
          })}
        </div>
        {actions}
      </header>
      <Plot
        figure={figure}
        label={`Histogram of ${chart.series.map(seriesLabel).join(', ')}${summary ? `: ${summary}` : ''}`}
        events={{
          onPointerMove: (event) => setAcross(placeOf(event).across),
          onPointerLeave: () => setAcross(undefined),
        }}
      >
        {values && !first && <Empty>{values[0]?.problem ?? 'No values yet.'}</Empty>}
        {first && across === undefined && first.beyond > 0 && (
          <small class="corner">{first.beyond} off the chart</small>
        )}
        {first && across !== undefined && (
          <output class={across > 0.5 ? 'readout' : 'readout right'}>
            {bin && (
              <b>
                {decimal(bin.count, 0)} from {formatValue(bin.from, first.unit)} to {formatValue(bin.to, first.unit)}
                <br />
              </b>
            )}
            {summary}
          </output>
        )}
      </Plot>
    </div>
  );
}
