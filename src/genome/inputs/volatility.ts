// The kernel compiles this file too.
import type { Whole } from '../../core/kernel/portable.js';
import type { Tape } from './tape.js';

/** The sample standard deviation of the last so many log returns. */
export function volatility(logReturns: Tape, squaredLogReturns: Tape, bars: Whole): number {
  return deviationOf(logReturns.sum(bars), squaredLogReturns.sum(bars), bars);
}

/** The sample standard deviation of so many values, from their sum and that of their squares. */
export function deviationOf(sum: number, squares: number, count: Whole): number {
  return Math.sqrt(Math.max(0, (squares - (sum * sum) / count) / (count - 1)));
}
