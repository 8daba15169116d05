import { type Bar, DAY, wallClock, weekdayOf } from '../../core/bar.js';
import { detectInterval, MONTH } from '../../core/bar-interval.js';
import { HOUR, modulo, parseTimeOfDay, WEEK } from '../../core/calendar/clock.js';
import { dayOf, monthOf } from '../series/bar-period.js';
import type { StampOptions } from '../stamp-options.js';

const TELLING_BARS = 256;
/** For daily bars of a market that shuts at the weekend, unless they or the options give a time. */
export const USUAL_CLOSE = '16:00';

/** What a series' times show of it. */
export interface Pace {
  /** The time that a bar covers. Ticks cover none. */
  span: number;
  hasZone: boolean;
  tradesEveryDay: boolean;
}

export function paceOf(bars: readonly Bar[]): Pace {
  const recent = bars.slice(-TELLING_BARS);
  const times = recent.map(wallClock);
  const interval = detectInterval(times);
  const areDates = times.every((time) => time % DAY === 0);
  const isDaily = areDates || (interval?.milliseconds ?? 0) >= DAY;
  // Figures that come on scattered dates, or too few to show an interval, are each of their date.
  const isRegular = interval && !interval.variable && (times.length > 3 || !areDates);
  const span = isRegular ? interval.milliseconds : isDaily ? DAY : 0;
  return {
    span,
    hasZone: recent.some(({ utcOffset }) => utcOffset),
    tradesEveryDay: [0, 6].every((day) => times.some((time) => weekdayOf(time) === day)),
  };
}

/** For bars that come over time. A lone one at midnight may be the first of a day's many, so it is taken for a moment. */
export function paceSoFar(bars: readonly Bar[]): Pace {
  return bars.length > 1 ? paceOf(bars) : { ...paceOf(bars), span: 0 };
}

const endOfDate = (wallTime: number) => (dayOf(wallTime) + 1) * DAY;
const startOfMonth = (month: number) => Date.UTC(2000, month - 12 * 2000);

/** The wall time by which a daily or slower bar has closed at the latest, whichever end of it its stamp is. */
export function latestClose(wallTime: number, { span }: Pace): number {
  if (span % MONTH === 0) {
    const isMonthEnd = monthOf(wallTime + 7 * DAY) > monthOf(wallTime);
    return isMonthEnd ? endOfDate(wallTime) : startOfMonth(monthOf(wallTime) + span / MONTH);
  }
  if (span === WEEK && weekdayOf(wallTime) >= 5) return endOfDate(wallTime);
  // A day that is stamped late in the evening may start then.
  const mayStartNow = modulo(wallTime, DAY) >= 21 * HOUR && modulo(wallTime, HOUR) === 0;
  return (mayStartNow ? wallTime : dayOf(wallTime) * DAY) + span;
}

/** The wall time at which the last day of a daily or slower bar starts, at the earliest. */
export function earliestLastDay(wallTime: number, { span }: Pace): number {
  if (span % MONTH === 0 && new Date(wallTime).getUTCDate() <= 4) {
    let day = startOfMonth(monthOf(wallTime) + span / MONTH) - DAY;
    while (weekdayOf(day) % 6 === 0) day -= DAY;
    return day;
  }
  return dayOf(wallTime) * DAY + (span % WEEK === 0 && weekdayOf(wallTime) === 1 ? span - 3 * DAY : 0);
}

/** The time from the start of a daily bar's date to its close. */
export function closeWithinDay(wallTime: number, pace: Pace, { dayEnd }: StampOptions): number {
  if (dayEnd !== undefined) return parseTimeOfDay(dayEnd) + (parseTimeOfDay(dayEnd) < DAY / 2 ? DAY : 0);
  const stamped = modulo(wallTime, DAY);
  if (stamped >= 15 * HOUR) return stamped;
  return pace.tradesEveryDay ? DAY : parseTimeOfDay(USUAL_CLOSE);
}
