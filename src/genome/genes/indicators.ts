// Technical indicators over the last so many bars of one market. The kernel compiles this file too.
import type { Whole } from '../../core/kernel/portable.js';
import type { MarketTapes } from '../inputs/market-tapes.js';
import type { Tape } from '../inputs/tape.js';

/** Starts at the oldest value of the window; each later one has the weight 2 / (bars + 1). */
export function exponentialAverage(tape: Tape, bars: Whole): number {
  const weight = 2.0 / (bars + 1);
  let average = tape.at(bars);
  for (let lag = bars - 1; lag >= 1; lag--) average += weight * (tape.at(lag) - average);
  return average;
}

/** 100 × up / (up + down), or 50 when nothing moved. */
function upwardPercent(up: number, down: number): number {
  return up + down > 0 ? (100 * up) / (up + down) : 50;
}

export function relativeStrength(market: MarketTapes, bars: Whole): number {
  return upwardPercent(market.gains.sum(bars), market.losses.sum(bars));
}

/** Money flow is the typical price, (high + low + close) / 3, times the volume. */
export function moneyFlow(market: MarketTapes, bars: Whole): number {
  return upwardPercent(market.inflows.sum(bars), market.outflows.sum(bars));
}

/** Fast %K less %D, which is the mean of the last three %K. Summing differences makes three equal %K give 0. */
export function stochasticLead(market: MarketTapes, bars: Whole): number {
  const now = percentK(market, 1, bars);
  return (now - percentK(market, 2, bars) + (now - percentK(market, 3, bars))) / 3;
}

/** Where the close `lag` bars back lies in the range of the bars that end there. */
function percentK(market: MarketTapes, lag: Whole, bars: Whole): number {
  const bottom = market.low.lowestFrom(lag, bars);
  const top = market.high.highestFrom(lag, bars);
  return top > bottom ? (100 * (market.close.at(lag) - bottom)) / (top - bottom) : 50;
}

/** The standard deviation, with the number of bars as divisor. */
export function deviation(tape: Tape, bars: Whole): number {
  const mean = tape.mean(bars);
  let squares = 0.0;
  for (let lag = 1; lag <= bars; lag++) squares += (tape.at(lag) - mean) * (tape.at(lag) - mean);
  return Math.sqrt(squares / bars);
}

/** The root mean square of the changes from one bar to the next. */
export function usualStep(tape: Tape, bars: Whole): number {
  let squares = 0.0;
  for (let lag = 1; lag <= bars; lag++) {
    const step = tape.at(lag) - tape.at(lag + 1);
    squares += step * step;
  }
  return Math.sqrt(squares / bars);
}
