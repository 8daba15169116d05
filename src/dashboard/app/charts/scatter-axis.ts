import { mean, standardDeviation } from 'simple-statistics';
import { withoutNegativeZero } from '../../../core/numbers.js';
import type { SeriesUnit } from '../../../dataseries/series-definition.js';
import { padded, type Range } from '../../../report/figures/axes.js';
import { decimal, formatValue } from '../../../report/figures/format.js';
import type { PopulationAxis } from '../../layout.js';
import type { Axis } from './figure.js';
import { extentWithin } from './scatter.js';

/** A fixed end is kept exactly. If all values lie beyond it, the other end gives way. */
function rangeOf(values: number[], { from, to, deviations }: PopulationAxis): Range {
  const [low, high] = padded(extentWithin(values, deviations ?? null), false, 0.04);
  const [start, end] = [from ?? low, to ?? high];
  if (start < end) return [start, end];
  return from === undefined ? [padded([end, end])[0], end] : [start, padded([start, start])[1]];
}

/** The whole numbers of steps from `origin` that lie within a range, thinned out to about `most`. */
function stepsWithin([low, high]: Range, origin: number, step: number, most: number): number[] {
  const stride = Math.ceil((high - low) / step / Math.max(2, most));
  const [first, last] = [low, high].map((end) => (end - origin) / step / stride);
  const length = Math.floor(last + 1e-9) - Math.ceil(first - 1e-9) + 1;
  return Array.from({ length: length || 0 }, (_, index) =>
    withoutNegativeZero((Math.ceil(first - 1e-9) + index) * stride),
  );
}

const deviationLabel = (steps: number) => (steps === 0 ? 'mean' : `${steps > 0 ? '+' : ''}${decimal(steps, 0)}σ`);

/** One axis of the population plot, for the agents' values along it. */
export function scatterAxis(values: number[], settings: PopulationAxis, unit: SeriesUnit): Axis {
  const { gridlines } = settings;
  const range = rangeOf(values, settings);
  const axis = { range, unit, hidesGrid: gridlines === 'none' };
  if (values.length === 0) return { ...axis, ticks: () => [] };
  if (typeof gridlines === 'number') {
    const tickAt = (steps: number) => ({ value: steps * gridlines, label: formatValue(steps * gridlines, unit) });
    return { ...axis, ticks: (most) => stepsWithin(range, 0, gridlines, most).map(tickAt) };
  }
  const deviation = gridlines === 'deviations' ? standardDeviation(values) : 0;
  if (deviation === 0) return axis;
  const middle = mean(values);
  const tickAt = (steps: number) => ({ value: middle + steps * deviation, label: deviationLabel(steps) });
  // These labels are short, so more of them fit.
  return { ...axis, ticks: (most) => stepsWithin(range, middle, deviation, 1.5 * most).map(tickAt) };
}
