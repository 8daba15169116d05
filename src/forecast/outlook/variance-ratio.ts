const FEWEST_MOVES = 100;
/** An autocorrelation within so many standard errors of 0 is taken for luck. */
const DOUBT = 3;

/**
 * The variance of a sum of so many moves, over the sum of their variances: 1 + 2ρ(1 − 1/bars), where ρ is the correlation of
 * one move with the next. That is below 0 where prices bounce between bid and ask, and above where they are stale, or
 * where markets close at different hours. The moves may run either way in time.
 */
export function varianceRatio(moves: ArrayLike<number>, bars: number): number {
  const { length } = moves;
  if (length < FEWEST_MOVES) return 1;
  let mean = 0;
  for (let index = 0; index < length; index++) mean += moves[index] / length;
  let squares = 0;
  let products = 0;
  let before = 0;
  for (let index = 0; index < length; index++) {
    const move = moves[index] - mean;
    squares += move * move;
    products += move * before;
    before = move;
  }
  const measured = products / squares;
  const believed = 1 - (DOUBT * DOUBT) / (measured * measured * length);
  // Below −1/2, later lags must make up for it, or the variance would be negative.
  return believed > 0 ? 1 + 2 * Math.max(-0.5, believed * measured) * (1 - 1 / bars) : 1;
}
