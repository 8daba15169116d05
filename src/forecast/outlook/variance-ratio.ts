import { exp, log } from '../../core/portable-math.js';

/** Beyond so many bars, history holds too few stretches to tell more. */
const LONGEST_STRETCH = 10;
const FEWEST_MOVES = 100;
/** A ratio so many standard errors from 1 is half believed. */
const DOUBT = 2;

/**
 * The variance of a sum of so many moves, over the sum of their variances. It is below 1 where prices bounce between bid
 * and ask, and above where they are stale, or where markets close at different hours. This is Lo and MacKinlay's ratio,
 * shrunk towards 1 as far as it may be luck.
 */
export function varianceRatio(moves: ArrayLike<number>, bars: number): number {
  const stretch = Math.min(bars, LONGEST_STRETCH);
  const { length } = moves;
  if (stretch === 1 || length < FEWEST_MOVES) return 1;
  let mean = 0;
  for (let index = 0; index < length; index++) mean += moves[index] / length;
  let sum = 0;
  let squares = 0;
  let squaredSums = 0;
  for (let index = 0; index < length; index++) {
    const move = moves[index] - mean;
    sum += move - (index >= stretch ? moves[index - stretch] - mean : 0);
    squares += move * move;
    squaredSums += sum * sum;
  }
  if (!(squaredSums > 0)) return 1;
  const logRatio = log(squaredSums / (stretch * squares));
  const squaredError = (2 * (2 * stretch - 1) * (stretch - 1)) / (3 * stretch * length);
  const signal = logRatio * logRatio;
  return exp((logRatio * signal) / (signal + DOUBT * DOUBT * squaredError));
}
