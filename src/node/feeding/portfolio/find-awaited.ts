import { DAY } from '../../../core/bar.js';
import type { BarInterval } from '../../../core/bar-interval.js';

const LONGEST_WAIT = 7 * DAY;

/** How far a security's bars go. */
export interface QuotesEnd {
  readonly symbol: string;
  readonly time: number;
  /** Whether the portfolio counted it as trading at its last step. */
  readonly wasTrading: boolean;
}

/**
 * The files that are behind the newest, and are waited for. One is given up once half of those that were trading are
 * over a week ahead of it, and over a bar. So one file that is alone in being fresh, or has a wrong date, settles nothing.
 */
export function findAwaited(ends: readonly QuotesEnd[], interval: BarInterval | undefined): QuotesEnd[] {
  const timesOf = (some: readonly QuotesEnd[]) =>
    some
      .map(({ time }) => time)
      .filter(Number.isFinite)
      .sort((one, other) => one - other);
  const newest = timesOf(ends).at(-1) ?? 0;
  const trading = timesOf(ends.filter(({ wasTrading }) => wasTrading));
  const usual = trading[trading.length >> 1] ?? newest;
  const patience = Math.max(LONGEST_WAIT, 1.5 * (interval?.milliseconds ?? 0));
  return ends.filter(({ time }) => time < newest && time >= usual - patience);
}
