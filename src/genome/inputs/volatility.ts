// The kernel compiles this file too.
import type { Whole } from '../../core/kernel/portable.js';
import type { Tape } from './tape.js';

/** The sample standard deviation of the last so many log returns. */
export function volatility(logReturns: Tape, squaredLogReturns: Tape, bars: Whole): number {
  const sum = logReturns.sum(bars);
  return Math.sqrt(Math.max(0, (squaredLogReturns.sum(bars) - (sum * sum) / bars) / (bars - 1)));
}
