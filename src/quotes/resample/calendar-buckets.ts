import { type Bar, DAY, weekdayOf } from '../../core/bar.js';
import { MONTH } from '../../core/bar-interval.js';
import { modulo, WEEK } from '../../core/calendar/clock.js';
import { dayOf, monthOf } from '../series/bar-period.js';
import { addBar, startBar } from './combine-bars.js';

/** The first Monday after the epoch. */
const A_MONDAY = 4;
/** Long enough that two Friday holidays in a row leave Friday a trading day. */
const MEMORY_DAYS = 22;

/** The first and last day of the days, weeks or months that hold a day. Weeks are counted to their Friday. */
export function periodOf(day: number, size: number): { first: number; last: number } {
  if (size % MONTH === 0) {
    const month = monthOf(day * DAY) - modulo(monthOf(day * DAY), size / MONTH);
    const startOf = (index: number) => dayOf(Date.UTC(2000, index - 12 * 2000));
    return { first: startOf(month), last: startOf(month + size / MONTH) - 1 };
  }
  const first = day - modulo(day - A_MONDAY, size / DAY);
  return { first, last: first + size / DAY - (size % WEEK === 0 ? 3 : 1) };
}

/** Combines trading days into bars of days, weeks or months, each stamped with the midnight at which it starts. */
export class CalendarBuckets {
  private open: { first: number; bar: Bar } | undefined;
  private lastClosed = -Infinity;
  private firstDay = Number.NaN;
  private lastDay = Number.NaN;
  /** By weekday. */
  private readonly lastSeen: number[] = Array(7).fill(-Infinity);
  /** Where Saturday is shut, a Sunday starts the coming week. */
  tradesOnSaturday = false;

  constructor(
    private readonly size: number,
    private readonly onBar: (bar: Bar, wallTime: number) => void,
  ) {}

  /** False for a day of a bar that has been handed on. */
  push(day: number, bar: Bar): boolean {
    if (Number.isNaN(this.firstDay)) this.firstDay = day;
    this.lastDay = day;
    this.lastSeen[weekdayOf(day * DAY)] = day;
    this.tradesOnSaturday ||= weekdayOf(day * DAY) === 6;
    const first = this.firstDayOf(day);
    if (first <= this.lastClosed) return false;
    if (this.open && first > this.open.first) this.close();
    if (this.open) addBar(this.open.bar, bar);
    else this.open = { first, bar: startBar(bar) };
    return true;
  }

  /** Hands on the open bar if no trading day of it is left. `isFinished` says so regardless. */
  rest(isFinished: boolean): void {
    const hasSeenAWeek = this.lastDay - this.firstDay >= 7;
    for (let day = this.lastDay + 1; !isFinished && this.firstDayOf(day) === this.open?.first; day++) {
      if (!hasSeenAWeek || this.lastDay - this.lastSeen[weekdayOf(day * DAY)] <= MEMORY_DAYS) return;
    }
    this.close();
  }

  /** A later day has begun, though it is not finished. */
  reach(day: number): void {
    if (this.open && this.firstDayOf(day) > this.open.first) this.close();
  }

  private firstDayOf(day: number): number {
    const isNextWeek = this.size % WEEK === 0 && weekdayOf(day * DAY) === 0 && !this.tradesOnSaturday;
    return periodOf(day + Number(isNextWeek), this.size).first;
  }

  private close(): void {
    const { open } = this;
    if (!open) return;
    this.open = undefined;
    this.lastClosed = open.first;
    this.onBar(open.bar, open.first * DAY);
  }
}
