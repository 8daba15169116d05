import { type Bar, DAY, formatWallTime, MINUTE, wallClock, weekdayOf } from '../../core/bar.js';
import { type BarInterval, describeInterval, detectInterval } from '../../core/bar-interval.js';
import { HOUR, modulo, parseTimeOfDay } from '../../core/calendar/clock.js';
import { AdaptiveMarketError } from '../../core/errors.js';
import { dayOf } from '../series/bar-period.js';
import type { StampOptions } from '../stamp-options.js';
import { CalendarBuckets } from './calendar-buckets.js';
import { ClockBuckets } from './clock-buckets.js';
import { addBar, startBar } from './combine-bars.js';
import { type Day, TradingDays } from './trading-days.js';

const SHORTEST_PAUSE = 30 * MINUTE;
/** The interval of the source is taken from its first bars. */
const TELLING_BARS = 256;
const FEWEST_TELLING_BARS = 3;

/** Combines bars or ticks, oldest first, into larger bars, and gives only those that are finished. */
export class Resampler {
  /** Called for a bar that comes after the one that it belongs to was taken to be finished. */
  onLate: (bar: Bar) => void = () => {};
  private readonly buckets: ClockBuckets | CalendarBuckets;
  private readonly days = new TradingDays((day) => this.takeDay(day));
  /** The present day, when the options say where days end. */
  private setDay: Pick<Day, 'day' | 'bar'> | undefined;
  private readonly early: Bar[] = [];
  /** Bars that wait for enough others to show their interval. */
  private waiting: Bar[] = [];
  private interval: BarInterval | undefined;
  private previous: Bar | undefined;
  private finished: Bar[] = [];

  constructor(
    private readonly size: number,
    private readonly options: StampOptions,
  ) {
    const onBar = (bar: Bar, wallTime: number) => {
      bar.time = wallTime - (bar.utcOffset ?? 0) * MINUTE;
      // Fractional volumes add up with binary noise.
      if (bar.volume !== undefined && !Number.isInteger(bar.volume)) bar.volume = Number(bar.volume.toPrecision(13));
      this.finished.push(bar);
    };
    this.buckets = size < DAY ? new ClockBuckets(size, onBar) : new CalendarBuckets(size, onBar);
  }

  /** The bars that these finish. */
  push(bars: readonly Bar[]): Bar[] {
    if (this.early.length < TELLING_BARS) this.learnFrom(bars);
    this.waiting = this.waiting.concat(bars);
    if (this.early.length >= FEWEST_TELLING_BARS) this.takeWaiting();
    return this.finished.splice(0);
  }

  /** No further bar is there for now. Gives the last one if its session, week or month is over, or if `isFinished`. */
  rest(isFinished = false): Bar[] {
    const { buckets, setDay, span } = this;
    if (isFinished) this.takeWaiting();
    if (buckets instanceof ClockBuckets) buckets.rest(isFinished, span > 0);
    else {
      this.days.rest(isFinished, span > 0);
      if (setDay && isFinished) this.closeSetDay();
      buckets.rest(isFinished);
    }
    return this.finished.splice(0);
  }

  /** The time that a bar of the source covers. Ticks cover none. */
  private get span(): number {
    return !this.interval || this.interval.variable ? 0 : this.interval.milliseconds;
  }

  private learnFrom(bars: readonly Bar[]): void {
    this.early.push(...bars.slice(0, TELLING_BARS - this.early.length));
    if (this.early.length < 2) return;
    this.interval = detectInterval(this.early.map(wallClock));
    if (this.buckets instanceof CalendarBuckets && this.span >= DAY) {
      this.buckets.tradesOnSaturday ||= this.early.some((bar) => weekdayOf(wallClock(bar)) === 6);
    }
    const hasRanges = this.early.some(({ high }) => high !== undefined) || this.span >= DAY;
    if (!this.interval || this.span <= this.size || !hasRanges || this.early.length < FEWEST_TELLING_BARS) return;
    const sizes = [this.interval, { milliseconds: this.size, variable: false }].map(describeInterval);
    const message = `Bars of ${sizes[0]} cannot be resampled to ${sizes[1]}. Choose a larger size, or use finer quotes.`;
    throw new AdaptiveMarketError('QUOTE_INTERVAL_TOO_LONG', message);
  }

  private takeWaiting(): void {
    for (const bar of this.waiting) this.take(bar);
    this.waiting = [];
  }

  private take(bar: Bar): void {
    const { buckets, previous, span } = this;
    if (previous && bar.time < previous.time) {
      const message = `The bar of ${formatWallTime(wallClock(bar))} is older than the one before it. Give bars oldest first.`;
      throw new AdaptiveMarketError('QUOTE_TIME_BACKWARDS', message);
    }
    this.previous = bar;
    const wall = wallClock(bar);
    if (buckets instanceof CalendarBuckets && span >= DAY) {
      if (!buckets.push(dayOf(wall), bar)) this.onLate(bar);
      return;
    }
    const start = this.options.stamps === 'end' ? wall - Math.max(1, span) : wall;
    const end = start + span;
    const isAfterPause = previous !== undefined && bar.time - previous.time - span >= SHORTEST_PAUSE;
    if (buckets instanceof ClockBuckets) {
      if (!buckets.push(bar, start, end, isAfterPause)) this.onLate(bar);
    } else if (this.options.dayEnd === undefined) {
      this.days.push(bar, start, end, isAfterPause);
      buckets.reach(this.days.earliestDay);
    } else this.takeIntoSetDay(bar, start, end, parseTimeOfDay(this.options.dayEnd) || DAY);
  }

  /** A day has the date of most of its hours. */
  private takeIntoSetDay(bar: Bar, start: number, end: number, dayEnd: number): void {
    const closing = start + (modulo(dayEnd - start, DAY) || DAY);
    const day = dayOf(closing - 12 * HOUR);
    if (this.setDay && this.setDay.day < day) this.closeSetDay();
    this.setDay = { day, bar: this.setDay ? addBar(this.setDay.bar, bar) : startBar(bar) };
    if (end >= closing) this.closeSetDay();
  }

  private closeSetDay(): void {
    if (this.setDay) this.takeDay(this.setDay);
    this.setDay = undefined;
  }

  private takeDay({ day, bar }: Pick<Day, 'day' | 'bar'>): void {
    if (this.buckets instanceof CalendarBuckets && !this.buckets.push(day, bar)) this.onLate(bar);
  }
}
