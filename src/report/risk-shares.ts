import { sampleCovariance, sum } from 'simple-statistics';
import type { Column } from '../core/history.js';

/** A bar that is missing has no move, and the next one has that of both. */
function movesOf(close: Column, firstBar: number, lastBar: number): number[] {
  let before = close.at(firstBar);
  return Array.from({ length: lastBar - firstBar }, (_, place) => {
    const now = close.at(firstBar + place + 1) || before;
    const move = now / before - 1 || 0;
    before = now;
    return move;
  });
}

/**
 * Each holding's share of the variance that these weights would have had over some bars: cov(wᵢrᵢ, Σwr) / var(Σwr).
 * The shares add up to 1, and a hedge has one below 0. NaN where nothing moved.
 */
export function riskShares(holdings: readonly { weight: number; close: Column }[], firstBar: number, lastBar: number) {
  if (lastBar - firstBar < 2 || holdings.length === 0) return holdings.map(() => Number.NaN);
  const gains = holdings.map(({ weight, close }) => movesOf(close, firstBar, lastBar).map((move) => weight * move));
  const whole = gains[0].map((_, place) => sum(gains.map((own) => own[place])));
  const covariances = gains.map((own) => sampleCovariance(own, whole));
  const variance = sum(covariances);
  return covariances.map((covariance) => covariance / variance);
}
