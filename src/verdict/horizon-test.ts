import { mean, variance } from 'simple-statistics';
import { withoutNegativeZero } from '../core/numbers.js';
import { clamp } from '../core/portable-math.js';
import type { AccountHistory, ScoredSecurity } from './backtest.js';
import { type Estimate, predictableWeights, testAboveZero, testGivenTrials } from './forecast-tests.js';
import { longRunVariance } from './sample.js';
import type { HorizonEvidence } from './verdict.js';

// Whether scores foretell the next H bars' returns. Those spans overlap, so their errors are far from independent. But
// Σ score(t) × (move(t + 1) + … + move(t + H)) is also Σ move(t) × (score(t − 1) + … + score(t − H)), as Hodrick noted.
// Summed that way each move comes once, and meets a bet that was placed before it.

/** In standard deviations. One bad print must not decide. */
const LARGEST_MOVE = 8;
/** Scores that differ by less are the same but for rounding. */
const ROUNDING = 1e-9;
const MOST_CORRELATION = 0.9;

/** For each of a security's bars with a score and a next close: its place, that move, and the mean of its last scores. */
function betsOf(security: ScoredSecurity, part: 'score' | 'priorScore', horizon: number, first: number, last: number) {
  const { close, ended, volatility, score } = security;
  const [places, moves, bets, scores]: number[][] = [[], [], [], []];
  let [sum, previous] = [0, Number.NaN];
  for (let bar = first; bar <= last; bar++) {
    if (ended?.at(bar)) previous = Number.NaN;
    if (!(close.at(bar) > 0)) continue;
    const move = (close.at(bar) / close.at(previous) - 1) / volatility.at(previous);
    if (Number.isFinite(move + score.at(previous))) {
      scores.push(security[part].at(previous) || 0);
      sum += scores[scores.length - 1] - (scores.length > horizon ? scores[scores.length - 1 - horizon] : 0);
      places.push(bar - first - 1);
      moves.push(clamp(move, -LARGEST_MOVE, LARGEST_MOVE));
      bets.push(sum / Math.min(horizon, scores.length));
    }
    previous = bar;
  }
  return { places, moves, bets };
}

/**
 * What those bets gained at each bar, beyond each security's own drift. Bets on n securities with a mean correlation ρ
 * are partly one bet, so the share nρ / (1 + (n − 1)ρ) of their common part is taken out, as least squares would.
 */
function gainsOf(history: AccountHistory, part: 'score' | 'priorScore', first: number, last: number): number[] {
  const horizon = horizonOf(history);
  const [counts, bets, moves, products] = [0, 0, 0, 0].map(() => new Float64Array(last - first));
  let [squares, cells] = [0, 0];
  for (const security of history.securities) {
    const own = betsOf(security, part, horizon, first, last);
    if (own.moves.length < 2) continue;
    const drift = mean(own.moves);
    predictableWeights(own.bets).forEach((weight, index) => {
      const place = own.places[index];
      const bet = Math.abs(weight) > ROUNDING ? weight : 0;
      const move = own.moves[index] - drift;
      counts[place]++;
      bets[place] += bet;
      moves[place] += move;
      products[place] += bet * move;
      squares += move * move;
      cells++;
    });
  }
  const pairs = counts.reduce((total, count) => total + count * (count - 1), 0);
  const covariance = (moves.reduce((total, move) => total + move * move, 0) - squares) / pairs;
  const correlation = pairs > 0 ? clamp(covariance / (squares / cells) || 0, 0, MOST_CORRELATION) : 0;
  return Array.from(
    counts,
    (count, place) => products[place] - (correlation * bets[place] * moves[place]) / (1 + (count - 1) * correlation),
  );
}

/** The mean gain over its standard deviation. Its error is the larger of that for independent and for correlated gains. */
function ratioOf(gains: number[]): Estimate | undefined {
  const spread = gains.length > 1 ? variance(gains) : 0;
  if (!(spread > 0)) return undefined;
  const standardError = Math.sqrt(Math.max(1, longRunVariance(gains) / spread) / gains.length);
  return { value: mean(gains) / Math.sqrt(spread), standardError };
}

export const horizonOf = ({ settings }: AccountHistory) => settings.forecast?.horizon ?? 1;

export const hasPriors = ({ settings }: AccountHistory) =>
  (settings.genome?.priors?.length ?? 0) > 0 && !settings.forecast?.rule;

/** Of the scores from the close of one bar to before that of another. Undefined if they never varied. */
export function horizonSkill(history: AccountHistory, firstBar: number, lastBar: number): Estimate | undefined {
  return ratioOf(gainsOf(history, 'score', firstBar, lastBar));
}

/** A score is the first agents' plus what was learned, and so is its gain. */
export function horizonEvidence(
  { history, firstBar, barsPerYear }: { history: AccountHistory; firstBar: number; barsPerYear: number },
  trials: number,
): HorizonEvidence | null {
  const gains = gainsOf(history, 'score', firstBar, history.lastBar);
  const test = testGivenTrials(ratioOf(gains), trials);
  if (!test) return null;
  const yearly = (part: number[]) => withoutNegativeZero(mean(part) * Math.sqrt(barsPerYear / variance(gains)));
  const shareOf = (part: number[]) => {
    const ratio = ratioOf(part);
    return { informationRatio: yearly(part), pValue: ratio ? testAboveZero(ratio).pValue : null };
  };
  const priorGains = hasPriors(history) ? gainsOf(history, 'priorScore', firstBar, history.lastBar) : null;
  return {
    bars: horizonOf(history),
    informationRatio: yearly(gains),
    ...test,
    firstAgents: priorGains && shareOf(priorGains),
    learned: priorGains && shareOf(gains.map((gain, place) => gain - priorGains[place])),
  };
}
