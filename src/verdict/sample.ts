import { mean, sampleSkewness, sumNthPowerDeviations } from 'simple-statistics';
import type { Column } from '../core/history.js';
import { withoutNegativeZero } from '../core/numbers.js';
import { exp } from '../core/portable-math.js';
import type { Replay } from '../simulation/fill-loop.js';

/** No verdict is given on fewer. */
export const FEWEST_BARS = 100;

/** Results go into JSON, which has no NaN, infinity or −0. */
export function orNull(value: number): number | null {
  return Number.isFinite(value) ? withoutNegativeZero(value) : null;
}

/** One value for each bar from `first` to `last`, both included. */
export function perBar<Value>(first: number, last: number, valueAt: (bar: number) => Value): Value[] {
  const values = new Array<Value>(Math.max(0, last - first + 1) || 0);
  for (let index = 0; index < values.length; index++) values[index] = valueAt(first + index);
  return values;
}

/** The share of the bars from `first` to `last`, both included, that pass a test. */
export function shareOfBars(first: number, last: number, passes: (bar: number) => boolean): number {
  let count = 0;
  for (let bar = first; bar <= last; bar++) if (passes(bar)) count++;
  return count / (last - first + 1);
}

export function returnAt(prices: Column, bar: number): number {
  return prices.at(bar) / prices.at(bar - 1) - 1;
}

export function compound(logGrowth: number, periods: number): number {
  return exp(logGrowth / periods) - 1;
}

export function growthOf({ wealth }: Replay): number {
  return wealth[wealth.length - 1] / wealth[0];
}

export function returnsOf({ wealth }: Replay): number[] {
  return perBar(1, wealth.length - 1, (index) => (wealth[index - 1] > 0 ? wealth[index] / wealth[index - 1] - 1 : 0));
}

/** Skewness and kurtosis (0 and 3 for a normal distribution) as plain moment ratios. NaN for a constant sample. */
export function shapeOf(values: number[]): { skewness: number; kurtosis: number } {
  const squares = sumNthPowerDeviations(values, 2);
  return {
    skewness: sampleSkewness(values, true),
    kurtosis: (values.length * sumNthPowerDeviations(values, 4)) / (squares * squares),
  };
}

function sumOfLaggedProducts(values: Float64Array, lag: number): number {
  let sum = 0;
  for (let index = lag; index < values.length; index++) sum += values[index] * values[index - lag];
  return sum;
}

/** The autocovariance at each lag, with the whole length as divisor. */
export function autocovariances(values: readonly number[], lags: readonly number[]): number[] {
  const centre = mean(values);
  const deviations = new Float64Array(values);
  for (let index = 0; index < deviations.length; index++) deviations[index] -= centre;
  return lags.map((lag) => sumOfLaggedProducts(deviations, lag) / values.length);
}

/** The cube root of the sample's size, rounded up: how far dependence between bars is allowed for. */
export function dependenceSpan(size: number): number {
  let span = 1;
  while (span * span * span < size) span++;
  return span;
}

/**
 * Newey and West's variance, γ₀ + 2 Σ (1 − k / span) γₖ, which allows for serial correlation. Where each value covers
 * `overlap` bars, the lags within those count in full, and the weights fall from there.
 */
export function longRunVariance(values: readonly number[], overlap = 1): number {
  const span = dependenceSpan(values.length);
  const lags = Array.from({ length: overlap - 1 + span }, (_, lag) => lag);
  return autocovariances(values, lags).reduce(
    (sum, term, lag) => sum + (lag === 0 ? 1 : 2 - (2 * Math.max(0, lag - overlap + 1)) / span) * term,
    0,
  );
}
