import { DAY, MINUTE } from '../core/bar.js';
import type { CompoundingInterval } from '../core/calendar/calendar-view.js';
import type { EngineView } from '../forecast/engine-view.js';
import { wallTimeAt } from './period.js';

export type CalendarInterval = Exclude<CompoundingInterval, 'bar'>;

const LENGTHS = { minute: MINUTE, hour: 60 * MINUTE, day: DAY };
/** 1 January 1970 was a Thursday, and weeks start on Monday. */
const FIRST_MONDAY = 4 * DAY;

const MONTHS = { month: 1, quarter: 3, year: 12 };

/** The last month, quarter or year that was found. The next bar most likely lies in it too, and dates are slow. */
let latest = { interval: '', start: 0, end: 0 };

/** The wall time at which the calendar minute, hour, day, week, month, quarter or year around `wallTime` began. */
export function startOfInterval(wallTime: number, interval: CalendarInterval): number {
  if (interval === 'week') return Math.floor((wallTime - FIRST_MONDAY) / (7 * DAY)) * 7 * DAY + FIRST_MONDAY;
  if (interval === 'minute' || interval === 'hour' || interval === 'day') {
    return Math.floor(wallTime / LENGTHS[interval]) * LENGTHS[interval];
  }
  if (interval === latest.interval && wallTime >= latest.start && wallTime < latest.end) return latest.start;
  const date = new Date(Math.floor(wallTime / DAY) * DAY);
  const start = date.setUTCMonth(date.getUTCMonth() - (date.getUTCMonth() % MONTHS[interval]), 1);
  latest = { interval, start, end: date.setUTCMonth(date.getUTCMonth() + MONTHS[interval]) };
  return start;
}

/** A number that bars share when they lie in the same calendar interval, and that grows with time. */
export function bucketOf(engine: EngineView, bar: number, interval: CompoundingInterval): number {
  return interval === 'bar' ? bar : startOfInterval(wallTimeAt(engine, bar), interval);
}
