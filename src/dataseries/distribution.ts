import { mean, standardDeviation } from 'simple-statistics';
import { countBelow } from './windows/sorted-sample.js';

/** The summary statistics of a distribution series at one bar. */
export interface DistributionSummary {
  /** The number of values. */
  readonly count: number;
  /** Their mean. */
  readonly mean: number;
  /** Their median. */
  readonly median: number;
  /** Their standard deviation, with divisor `count`. */
  readonly standardDeviation: number;
  /** The lowest. */
  readonly min: number;
  /** The highest. */
  readonly max: number;
  /** For a simulation, the loss that is reached or passed with a chance of 1 − confidence. */
  readonly valueAtRisk?: number;
}

/** The value of a distribution series: summary statistics and a histogram. */
export interface Distribution extends DistributionSummary {
  /** Bins of equal width, by Scott's rule. Each holds the values from `from` up to, but not including, `to`. */
  readonly histogram: readonly { readonly from: number; readonly to: number; readonly count: number }[];
}

export const SUMMARY_FIELDS = ['count', 'mean', 'median', 'standardDeviation', 'min', 'max', 'valueAtRisk'] as const;

/** One far outlier could otherwise ask for thousands of bins. */
const MOST_BINS = 1000;

/** Scott's rule: a bin is 3.49 σ / ∛n wide. For whole numbers the width is whole, and so are the edges. */
function histogramOf(sorted: ArrayLike<number>, deviation: number, areWhole: boolean): Distribution['histogram'] {
  const min = sorted[0];
  const range = sorted[sorted.length - 1] - min;
  let width = Math.max((3.49 * deviation) / Math.cbrt(sorted.length), range / (MOST_BINS - 1));
  if (areWhole) width = Math.max(1, Math.round(width), Math.ceil(range / (MOST_BINS - 1)));
  // Values that are equal, or differ only in their last bits, still need a bin with some width.
  width = Math.max(width, Math.abs(min) * 1e-9, Number.MIN_VALUE);
  const bins: { from: number; to: number; count: number }[] = [];
  for (let index = 0; index < sorted.length; ) {
    const bin = { from: min + bins.length * width, to: min + (bins.length + 1) * width, count: 0 };
    bin.count = countBelow(sorted, sorted.length, bin.to) - index;
    index += bin.count;
    bins.push(bin);
  }
  return bins;
}

/** For a caller who keeps the sums, so that it takes no pass over the values. Undefined if there are none. */
export function distributionOfSorted(
  sorted: ArrayLike<number>,
  sums: { mean: number; standardDeviation: number; areWhole: boolean },
): Distribution | undefined {
  const count = sorted.length;
  const [min, max] = [sorted[0], sorted[count - 1]];
  const deviation = min === max ? 0 : sums.standardDeviation;
  if (count === 0 || !Number.isFinite(deviation)) return undefined;
  const middle = count >> 1;
  return {
    count,
    mean: min === max ? min : sums.mean,
    median: count % 2 === 1 ? sorted[middle] : (sorted[middle - 1] + sorted[middle]) / 2,
    standardDeviation: deviation,
    min,
    max,
    histogram: histogramOf(sorted, deviation, sums.areWhole),
  };
}

/** Of the finite values; undefined if there are none. */
export function distributionOf(values: Float64Array): Distribution | undefined {
  const sorted = Array.from(values.filter(Number.isFinite).sort());
  if (sorted.length === 0) return undefined;
  const areWhole = sorted.every(Number.isInteger);
  return distributionOfSorted(sorted, { mean: mean(sorted), standardDeviation: standardDeviation(sorted), areWhole });
}

/** The kth worst of `count` sorted returns, as a loss, where k = count × (1 − confidence), rounded up. */
export function valueAtRiskOf(ascending: ArrayLike<number>, count: number, confidence: number): number {
  const rank = Math.max(1, Math.ceil(count * (1 - confidence) - 1e-9));
  return count > 0 ? 0 - ascending[rank - 1] : Number.NaN;
}
