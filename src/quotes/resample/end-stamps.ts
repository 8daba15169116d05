import { type Bar, DAY, MINUTE, wallClock } from '../../core/bar.js';
import { detectInterval } from '../../core/bar-interval.js';
import { HOUR } from '../../core/calendar/clock.js';

const BARS_TRIED = 5000;

/** Whether sessions begin one bar after a full or half hour, as with 09:31 among minute bars. */
export function looksEndStamped(bars: readonly Bar[]): boolean {
  const times = bars.slice(0, BARS_TRIED).map(wallClock);
  const interval = detectInterval(times);
  if (!interval || interval.variable || interval.milliseconds >= DAY) return false;
  const isRound = (time: number) => time % (30 * MINUTE) === 0;
  const openings = times.filter((time, index) => time - times[index - 1] >= HOUR + interval.milliseconds);
  const late = openings.filter((time) => !isRound(time) && isRound(time - interval.milliseconds));
  // Some markets do open at a quarter past the hour.
  return interval.milliseconds < 15 * MINUTE && late.length > openings.length / 2;
}
