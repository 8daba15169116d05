import { DAY, MINUTE } from '../core/bar.js';
import type { CompoundingInterval } from '../core/calendar/calendar-view.js';
import type { EngineView } from '../forecast/engine-view.js';
import { wallTimeAt } from './period.js';

export type CalendarInterval = Exclude<CompoundingInterval, 'bar'>;

const LENGTHS = { minute: MINUTE, hour: 60 * MINUTE, day: DAY };
/** 1 January 1970 was a Thursday, and weeks start on Monday. */
const FIRST_MONDAY = 4 * DAY;

/** The wall time at which the calendar minute, hour, day, week, month, quarter or year around `wallTime` began. */
export function startOfInterval(wallTime: number, interval: CalendarInterval): number {
  if (interval === 'week') return Math.floor((wallTime - FIRST_MONDAY) / (7 * DAY)) * 7 * DAY + FIRST_MONDAY;
  if (interval === 'minute' || interval === 'hour' || interval === 'day') {
    return Math.floor(wallTime / LENGTHS[interval]) * LENGTHS[interval];
  }
  const date = new Date(Math.floor(wallTime / DAY) * DAY);
  const months = { month: 1, quarter: 3, year: 12 }[interval];
  return date.setUTCMonth(date.getUTCMonth() - (date.getUTCMonth() % months), 1);
}

/** A number that bars share when they lie in the same calendar interval, and that grows with time. */
export function bucketOf(engine: EngineView, bar: number, interval: CompoundingInterval): number {
  return interval === 'bar' ? bar : startOfInterval(wallTimeAt(engine, bar), interval);
}
