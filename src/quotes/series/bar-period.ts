import { DAY } from '../../core/bar.js';
import { type BarInterval, MONTH } from '../../core/bar-interval.js';
import { WEEK } from '../../core/calendar/clock.js';

/** Days are counted from the epoch, which was a Thursday. */
export const dayOf = (wallTime: number) => Math.floor(wallTime / DAY);

export function monthOf(wallTime: number): number {
  const date = new Date(wallTime);
  return 12 * date.getUTCFullYear() + date.getUTCMonth();
}

/**
 * For daily and slower bars: numbers the day, week or month of a wall time, which is what tells one bar from another,
 * whatever time the vendor gives it. A week runs from Sunday, so that it holds a Sunday's, Monday's or Friday's stamp.
 */
export function periodNumbering(interval: BarInterval | undefined): ((wallTime: number) => number) | undefined {
  if (!interval || interval.variable || interval.milliseconds < DAY) return undefined;
  if (interval.milliseconds % MONTH === 0) return monthOf;
  return interval.milliseconds % WEEK === 0 ? (wallTime) => Math.floor((dayOf(wallTime) + 4) / 7) : dayOf;
}
