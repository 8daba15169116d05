import type { Distribution } from '../../dataseries/distribution.js';
import type { SeriesUnit } from '../../dataseries/series-definition.js';
import type { Range } from './axes.js';
import { decimal, formatValue } from './format.js';

const DEVIATIONS_SHOWN = 4;

/** The bins worth drawing, so that one outlier does not squeeze the rest into a line, and how many values lie beyond. */
export function visibleBins({ histogram, mean, standardDeviation, count }: Distribution) {
  const reach = DEVIATIONS_SHOWN * standardDeviation;
  const near = histogram.filter(({ from, to }) => to >= mean - reach && from <= mean + reach);
  const bins = near.length > 0 ? near : histogram;
  const range: Range = [bins[0].from, bins[bins.length - 1].to];
  // A lone bin would fill the chart, and read as a spread.
  const room = bins.length === 1 ? 5 * (range[1] - range[0]) : 0;
  return {
    bins,
    range: [range[0] - room, range[1] + room] as Range,
    beyond: count - bins.reduce((sum, bin) => sum + bin.count, 0),
  };
}

export function describeDistribution(distribution: Distribution, unit: SeriesUnit): string {
  const { count, mean, standardDeviation, median, min, max } = distribution;
  const figures = Object.entries({ mean, σ: standardDeviation, median, min, max });
  return [`${decimal(count, 0)} values`, ...figures.map(([name, value]) => `${name} ${formatValue(value, unit)}`)].join(
    ', ',
  );
}
