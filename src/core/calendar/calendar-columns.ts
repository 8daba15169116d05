import { MINUTE } from '../bar.js';
import type { History } from '../history.js';
import type { CalendarPoint, CompoundingInterval } from './calendar-view.js';
import { HOUR, WEEK, YEAR } from './clock.js';

const DURATIONS = { week: WEEK, month: YEAR / 12, quarter: YEAR / 4, year: YEAR };
const OPENS = 1;
const CLOSES = 2;

/** What the calendar knew at each bar, kept in history so that a later change of hours leaves the past as it was. */
export class CalendarColumns {
  private readonly time;
  private readonly tradingDays;
  private readonly tradingTime;
  private readonly barsPerHour;
  private readonly barsPerDay;
  private readonly barsPerYear;
  private readonly sessionEdges;

  constructor(protected readonly history: History) {
    this.time = history.column('time');
    this.tradingDays = history.column('calendar.tradingDays');
    this.tradingTime = history.column('calendar.tradingTime');
    this.barsPerHour = history.column('calendar.barsPerHour');
    this.barsPerDay = history.column('calendar.barsPerDay');
    this.barsPerYear = history.column('calendar.barsPerYear');
    this.sessionEdges = history.column('calendar.sessionEdges');
  }

  barsPer(interval: CompoundingInterval, bar = this.history.lastBar): number {
    switch (interval) {
      case 'bar':
        return 1;
      case 'minute':
        return this.barsPerHour.at(bar) / 60;
      case 'hour':
        return this.barsPerHour.at(bar);
      case 'day':
        return this.barsPerDay.at(bar);
      default:
        return this.barsPerYear.at(bar) * (DURATIONS[interval] / YEAR);
    }
  }

  pointAt(bar: number): CalendarPoint {
    return {
      bar,
      time: this.time.at(bar),
      tradingDays: this.tradingDays.at(bar),
      tradingTime: this.tradingTime.at(bar),
    };
  }

  intervalsBetween(fromBar: number, toBar: number, interval: CompoundingInterval): number {
    return this.intervalsSince(this.pointAt(fromBar), toBar, interval);
  }

  intervalsSince(from: CalendarPoint, toBar: number, interval: CompoundingInterval): number {
    switch (interval) {
      case 'bar':
        return toBar - from.bar;
      case 'minute':
        return (this.tradingTime.at(toBar) - from.tradingTime) / MINUTE;
      case 'hour':
        return (this.tradingTime.at(toBar) - from.tradingTime) / HOUR;
      case 'day':
        return this.tradingDays.at(toBar) - from.tradingDays;
      default:
        return (this.time.at(toBar) - from.time) / DURATIONS[interval];
    }
  }

  opensSession(bar: number): boolean {
    return (this.sessionEdges.at(bar) & OPENS) !== 0;
  }

  closesSession(bar: number): boolean {
    return (this.sessionEdges.at(bar) & CLOSES) !== 0;
  }

  protected recordProgress(days: number, tradingTime: number): void {
    const before = this.history.lastBar - 1;
    this.tradingDays.set((this.tradingDays.at(before) || 0) + days);
    this.tradingTime.set((this.tradingTime.at(before) || 0) + tradingTime);
  }

  protected recordRates(barsPerDay: number, dayLength: number, daysPerYear: number): void {
    this.barsPerHour.set((barsPerDay * HOUR) / dayLength);
    this.barsPerDay.set(barsPerDay);
    this.barsPerYear.set(barsPerDay * daysPerYear);
  }

  protected recordEdges(opens: boolean, closes: boolean): void {
    this.sessionEdges.set((opens ? OPENS : 0) | (closes ? CLOSES : 0));
  }
}
