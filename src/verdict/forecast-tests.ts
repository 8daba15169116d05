import { mean, variance } from 'simple-statistics';
import { withoutNegativeZero } from '../core/numbers.js';
import { upperTail } from './normal.js';
import { longRunVariance } from './sample.js';

/** With fewer exceptions than this to the commonest call or move, the normal approximation cannot be trusted. */
const FEWEST_EXCEPTIONS = 10;

export interface Estimate {
  readonly value: number;
  readonly standardError: number;
}

/** The one-sided test that an estimate is above 0. */
export function testAboveZero({ value, standardError }: Estimate): { statistic: number; pValue: number } {
  const statistic = withoutNegativeZero(value / standardError);
  return { statistic, pValue: upperTail(statistic) };
}

/** The same, with Bonferroni's bound on the chance that the best of several does so well. Null where nothing varied. */
export function testGivenTrials(estimate: Estimate | undefined, trials: number) {
  if (!estimate || !(estimate.standardError > 0)) return null;
  const test = testAboveZero(estimate);
  return { ...test, adjustedPValue: Math.min(1, test.pValue * trials) };
}

function varies(directions: readonly number[]): boolean {
  const counts = [0, 0, 0];
  return directions.some((direction, index) => {
    counts[direction + 1]++;
    return index + 1 - Math.max(counts[0], counts[1], counts[2]) >= FEWEST_EXCEPTIONS;
  });
}

/**
 * Weights that sum to 0, so that drift cancels, and of which each is known before its move. Taking the calls' overall
 * mean off them would do the first but not the second: calls follow past moves, so that mean knows how the moves turned
 * out, and a slow contrarian would look skilled on a random walk. Instead each call is compared with the calls so far,
 * and its move with the mean of the moves still to come (forward orthogonal deviations).
 */
export function predictableWeights(calls: readonly number[]): number[] {
  let callsSoFar = 0;
  let carried = 0;
  return calls.map((call, index) => {
    const later = calls.length - 1 - index;
    if (later === 0) return -carried;
    callsSoFar += call;
    const surprise = call - callsSoFar / (index + 1);
    const weight = surprise - carried;
    carried += surprise / later;
    return weight;
  });
}

/**
 * The covariance between calls and the moves that followed (each 1, −1 or 0), which is what Pesaran and Timmermann's
 * test is about. Its error is the larger of that for independent moves and that for serially correlated ones.
 * Undefined when calls or moves hardly vary.
 */
export function directionalCovariance(calls: readonly number[], moves: readonly number[]): Estimate | undefined {
  if (!varies(calls) || !varies(moves)) return undefined;
  const weights = predictableWeights(calls);
  const usualMove = mean(moves);
  const products = weights.map((weight, index) => weight * (moves[index] - usualMove));
  const ifIndependent = mean(weights.map((weight) => weight * weight)) * variance(moves);
  const spread = Math.max(ifIndependent, longRunVariance(products));
  return { value: mean(products), standardError: Math.sqrt(spread / calls.length) };
}

/**
 * Diebold and Mariano's mean loss difference: by how much the squared error of the forecast changes is below that of
 * forecasting no change. Undefined when the two never differ.
 */
export function squaredErrorGain(forecasts: readonly number[], changes: readonly number[]): Estimate | undefined {
  const gains = forecasts.map((forecast, index) => forecast * (2 * changes[index] - forecast));
  const standardError = Math.sqrt(longRunVariance(gains) / gains.length);
  return standardError > 0 && standardError < Infinity ? { value: mean(gains), standardError } : undefined;
}
