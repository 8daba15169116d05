import type { Column } from '../../core/history.js';
import { scaleOf, timeTicks } from '../figures/axes.js';
import { bucketEnds } from '../figures/buckets.js';
import { percent } from '../figures/format.js';
import { DOWN, UP } from '../figures/palette.js';
import { type Markup, markup } from './markup.js';
import type { TimeChart } from './svg-charts.js';
import { round, SvgPlot } from './svg-plot.js';

const ROW_HEIGHT = 22;
/** For the legend and the time axis. */
const FRAME_HEIGHT = 54;
const PIXELS_PER_STEP = 2;
const LONGEST_LABEL = 8;

export const weightsChartHeight = (securities: number) => FRAME_HEIGHT + ROW_HEIGHT * securities;

function meanBetween(weight: Column, firstBar: number, lastBar: number): number {
  let sum = 0;
  for (let bar = firstBar; bar <= lastBar; bar++) sum += weight.at(bar) || 0;
  return sum / (lastBar - firstBar + 1);
}

/** A strip for each security, as thick as its weight. All are on one scale, and a short has another colour. */
export function weightsChart(securities: readonly { symbol: string; weight: Column }[], chart: TimeChart): Markup {
  const { fromBar, toBar } = chart;
  const ends = bucketEnds(fromBar, toBar, Math.ceil(((toBar - fromBar + 1) * PIXELS_PER_STEP) / chart.width));
  const rows = securities.map(({ weight }) =>
    ends.map((end, index) => meanBetween(weight, index === 0 ? fromBar : ends[index - 1] + 1, end)),
  );
  const largest = Math.max(...rows.map((row) => Math.max(...row.map(Math.abs))));
  const legend = [
    { label: `Long (a full row is ${percent(largest)})`, colour: UP },
    ...(rows.some((row) => row.some((weight) => weight < 0)) ? [{ label: 'Short', colour: DOWN }] : []),
  ];
  const plot = new SvgPlot(chart, legend);
  const [left, right] = plot.across;
  const xs = ends.map(scaleOf([fromBar - 1, toBar], plot.across)).map(round);
  for (const { index, label } of timeTicks(ends.map(chart.wallTimeAt), (right - left) / 60))
    plot.xTick(xs[index], label);

  const step = (plot.upward[0] - plot.upward[1]) / securities.length;
  for (const [place, { symbol }] of securities.entries()) {
    const base = round(plot.upward[1] + (place + 1) * step);
    const strips = [UP, DOWN].map((colour) => {
      const sizes = rows[place].map((weight) => Math.max(0, colour === UP ? weight : -weight));
      if (!sizes.some((size) => size > 0)) return undefined;
      const levels = sizes.map((size) => round(base - (size / largest) * (step - 3)));
      const steps = levels.map((level, index) => (level === levels[index + 1] ? '' : `V${level}H${xs[index]}`));
      return markup`<path d="M${left} ${base}${steps.join('')}V${base}z" fill="${plot.colour(colour)}" opacity="0.75"/>`;
    });
    const label = symbol.length > LONGEST_LABEL ? `${symbol.slice(0, LONGEST_LABEL - 1)}…` : symbol;
    plot.add(
      markup`<g><title>${symbol}</title><path d="M${left} ${base}H${right}" stroke="${plot.palette.grid}"/>${strips}<text x="${left - 6}" y="${base - 4}" text-anchor="end" font-size="11">${label}</text></g>`,
    );
  }
  return plot.finish();
}
