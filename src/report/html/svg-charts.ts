import type { Distribution } from '../../dataseries/distribution.js';
import type { SeriesUnit } from '../../dataseries/series-definition.js';
import { extentOf, padded, scaleOf, timeTicks } from '../figures/axes.js';
import { type Buckets, bucketEnds, bucketsOf, meansOf } from '../figures/buckets.js';
import { formatValue } from '../figures/format.js';
import { visibleBins } from '../figures/histogram.js';
import { type Markup, markup } from './markup.js';
import { type LegendEntry, type PlotOptions, round, SvgPlot } from './svg-plot.js';

const NOTHING_TO_DRAW = 'No values';

export interface Line extends LegendEntry {
  unit: SeriesUnit;
  /** From the chart's first bar on; NaN where there is none. */
  values: ArrayLike<number>;
  isFilled?: boolean;
  /** Whether a point that stands for several bars is their mean. The extremes of what flips often are one solid block. */
  isAveraged?: boolean;
}

export interface TimeChart extends PlotOptions {
  fromBar: number;
  toBar: number;
  wallTimeAt(bar: number): number;
  /** An axis whose values are not all above zero stays linear. */
  isLog?: boolean;
  /** A level on the first axis to mark, such as 50%. */
  reference?: number;
  /** Stretches to set off, each as its first and last bar. */
  shaded?: number[][];
}

/** Each stretch starts with a step of no length, which round caps turn into a dot if nothing follows. */
function pathOf({ values, lows, highs }: Buckets, xs: readonly number[], y: (value: number) => number): string {
  const steps = values.map((value, index) => {
    if (value === null) return '';
    const [low, high] = [lows?.[index] ?? value, highs?.[index] ?? value];
    const levels = low === high ? [value] : value - low < high - value ? [high, low, value] : [low, high, value];
    const [first, ...rest] = levels.map((level) => round(y(level)));
    const start = (values[index - 1] ?? null) === null ? `M${xs[index]} ${first}h0` : `L${xs[index]} ${first}`;
    return start + rest.map((level) => `V${level}`).join('');
  });
  return steps.join('');
}

/** The first unit has the left axis and the second the right. Any other is scaled to fit, without an axis. */
export function timeChart(lines: readonly Line[], chart: TimeChart): Markup {
  const { fromBar, toBar, reference } = chart;
  const units = [...new Set(lines.map(({ unit }) => unit))];
  const legend = lines.map((line) => (line.unit === units[1] ? { ...line, label: `${line.label}, right axis` } : line));
  const axes = units.map((unit, place) => {
    const extent = extentOf(...lines.filter((line) => line.unit === unit).map(({ values }) => values));
    const isLog = chart.isLog && extent && extent[0] > 0;
    return extent && { unit, isLog, range: padded(place === 0 ? extentOf(extent, [reference]) : extent, isLog) };
  });
  const plot = new SvgPlot(chart, legend, { left: axes[0], right: axes[1] });
  const pixels = plot.across[1] - plot.across[0];
  const ends = bucketEnds(fromBar, toBar, Math.max(1, Math.ceil((toBar - fromBar + 1) / pixels)));
  const x = scaleOf([fromBar, toBar], plot.across);
  const xs = ends.map(x).map(round);
  for (const [first, last] of chart.shaded ?? []) {
    const d = `M${round(x(first))} ${plot.upward[0]}V${plot.upward[1]}H${round(x(last))}V${plot.upward[0]}z`;
    plot.add(markup`<path d="${d}" fill="${plot.palette.faint}" stroke="${plot.palette.surface}" opacity="0.3"/>`);
  }
  for (const { index, label } of timeTicks(ends.map(chart.wallTimeAt), pixels / 60)) plot.xTick(xs[index], label);

  const scales = axes.map(
    (axis, place) =>
      axis && plot.yAxis(axis.range, axis.unit, { isLog: axis.isLog, side: ['left', 'right'][place] ?? 'none' }),
  );
  if (!scales.some(Boolean)) plot.remark(NOTHING_TO_DRAW);
  if (scales[0] && reference !== undefined) {
    const d = `M${plot.across[0]} ${round(scales[0](reference))}H${plot.across[1]}`;
    plot.add(markup`<path d="${d}" stroke="${plot.palette.muted}" stroke-dasharray="2 3"/>`);
  }
  // The first line matters most, so it is drawn last.
  for (const { unit, values, colour, dash, isFilled, isAveraged } of lines.toReversed()) {
    const y = scales[units.indexOf(unit)];
    if (!y) continue;
    const cut = isAveraged ? meansOf : bucketsOf;
    const d = pathOf(
      cut((bar) => values[bar - fromBar], fromBar, ends),
      xs,
      y,
    );
    const stroke = plot.colour(colour);
    if (isFilled) plot.add(markup`<path d="${d}V${round(y(0))}H${xs[0]}z" fill="${stroke}" opacity="0.14"/>`);
    plot.add(
      markup`<path d="${d}" fill="none" stroke="${stroke}" stroke-width="${dash ? 1.1 : 1.5}" stroke-dasharray="${dash ?? 'none'}" stroke-linejoin="round" stroke-linecap="round"/>`,
    );
  }
  return plot.finish();
}

export interface Histogram extends LegendEntry {
  unit: SeriesUnit;
  distribution: Distribution | undefined;
}

export function histogramChart(histograms: readonly Histogram[], options: PlotOptions): Markup {
  const shown = histograms.flatMap(({ distribution, ...spread }) =>
    distribution ? [{ ...spread, mean: distribution.mean, ...visibleBins(distribution) }] : [],
  );
  const legend = shown.map(({ label, colour, mean, unit, beyond }) => ({
    colour,
    label: `${label}: mean ${formatValue(mean, unit)}${beyond > 0 ? `, ${beyond} off the chart` : ''}`,
  }));
  const plot = new SvgPlot(options, shown.length > 0 ? legend : histograms);
  if (shown.length === 0) {
    plot.remark(NOTHING_TO_DRAW);
    return plot.finish();
  }
  const x = plot.xAxis(padded(extentOf(...shown.map(({ range }) => range)), false, 0.02), shown[0].unit);
  const tallest = Math.max(...shown.flatMap(({ bins }) => bins.map(({ count }) => count)));
  const y = plot.yAxis([0, Math.max(tallest * 1.05, 4)], 'count');
  for (const { bins, colour, mean } of shown) {
    const bars = bins.map(({ from, to, count }) => {
      const width = Math.max(1, x(to) - x(from) - 1);
      return count > 0 ? `M${round(x(from))} ${y(0)}V${round(y(count))}h${round(width)}V${y(0)}z` : '';
    });
    plot.add(
      markup`<path d="${bars.join('')}" fill="${plot.colour(colour)}" opacity="${shown.length > 1 ? 0.55 : 0.8}"/>`,
    );
    plot.add(
      markup`<path d="M${round(x(mean))} ${y(0)}V${plot.upward[1]}" stroke="${plot.palette.text}" stroke-dasharray="2 3"/>`,
    );
  }
  return plot.finish();
}
