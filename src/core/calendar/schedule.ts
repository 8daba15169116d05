import { DAY, MINUTE } from '../bar.js';
import type { BarInterval } from '../bar-interval.js';
import { clamp } from '../portable-math.js';
import { dialDistance, HOUR, modulo, SATURDAY, WEEK } from './clock.js';
import type { Break } from './recurring-breaks.js';
import { type SessionDetector, SHORTEST_CLOSURE } from './session-detector.js';
import type { TradingWeek } from './trading-week.js';

/** Opening and closing time, in milliseconds after midnight. */
export interface Hours {
  readonly open: number;
  readonly close: number;
}

/** When intraday bars are due. All times are on the wall clock. */
export interface Schedule extends Hours {
  /** The trading time in a day. */
  readonly length: number;
  /** The day, counted from the epoch, that a bar's trading belongs to; NaN if it tells nothing of the weekday. */
  dayOf(time: number): number;
  isClosure(before: number, now: number): boolean;
  tradingTime(before: number, now: number): number;
  isClosing(time: number): boolean;
  isOutside(time: number): boolean;
  /** When the bar after a closing one is due. */
  reopening(time: number): number;
}

/** The time that a bar covers; ticks cover none. */
function spanOf({ milliseconds, variable }: BarInterval): number {
  return variable ? 0 : milliseconds;
}

/** How early a bar may come and still count as the closing one. No tick need fall on the bell itself. */
function graceOf({ milliseconds, variable }: BarInterval): number {
  return variable ? clamp(3 * milliseconds, MINUTE, 30 * MINUTE) : 0.02 * milliseconds;
}

export function isLongGap(gap: number, interval: BarInterval): boolean {
  return gap - interval.milliseconds >= SHORTEST_CLOSURE;
}

/** Bars stamped with their start never reach the closing time: the last comes up to one bar before it. */
function closingStamp(close: number, lastSeen: number, period: number, interval: BarInterval): number {
  const early = dialDistance(close, lastSeen, period);
  return early > 0 && early <= spanOf(interval) ? close - early : close;
}

function roundness(time: number): number {
  return Number(time % HOUR === 0) + Number(time % (HOUR / 2) === 0);
}

/** One session a day. A day runs from the middle of one night to the middle of the next. */
class DailySessions implements Schedule {
  readonly length: number;
  private readonly firstStamp: number;
  private readonly lastStamp: number;

  constructor(
    readonly open: number,
    readonly close: number,
    private readonly interval: BarInterval,
    private readonly week: TradingWeek,
    seen: { first: number; last: number },
  ) {
    this.length = modulo(close - open, DAY);
    this.lastStamp = closingStamp(close, seen.last, DAY, interval) - close + this.length;
    const firstSeen = dialDistance(seen.first, open, DAY);
    this.firstStamp = firstSeen >= 0 && firstSeen <= spanOf(interval) ? firstSeen : spanOf(interval);
  }

  dayOf(time: number): number {
    return Math.floor((time - this.sinceOpen(time) + this.length / 2) / DAY);
  }

  isClosure(before: number, now: number): boolean {
    return this.dayOf(before) !== this.dayOf(now);
  }

  tradingTime(before: number, now: number): number {
    const progress = clamp(this.sinceOpen(now), 0, this.length) - clamp(this.sinceOpen(before), 0, this.length);
    return Math.max(0, progress + (this.isClosure(before, now) ? this.length : 0));
  }

  isClosing(time: number): boolean {
    return this.sinceOpen(time) >= this.lastStamp - graceOf(this.interval);
  }

  isOutside(time: number): boolean {
    const sinceOpen = this.sinceOpen(time);
    return sinceOpen < -graceOf(this.interval) || sinceOpen >= this.length + Math.max(spanOf(this.interval), MINUTE);
  }

  reopening(time: number): number {
    const today = this.dayOf(time);
    return time - this.sinceOpen(time) + (this.week.nextTradingDay(today) - today) * DAY + this.firstStamp;
  }

  private sinceOpen(time: number): number {
    const halfNight = (DAY - this.length) / 2;
    return modulo(time - this.open + halfNight, DAY) - halfNight;
  }
}

/** Trading day and night, with a closure for the weekend unless the market has been seen to trade through it. */
class RoundTheClock implements Schedule {
  readonly length = DAY;
  readonly open: number;

  /** `lastStamp` and `firstStamp` are times of week, NaN while no weekend has been seen. */
  constructor(
    readonly close: number,
    private readonly lastStamp: number,
    private readonly firstStamp: number,
    private readonly interval: BarInterval,
    private readonly week: TradingWeek,
  ) {
    this.open = close;
  }

  /** A currency market's week spills into Saturday or Sunday, depending on the zone, but not into their middle. */
  dayOf(time: number): number {
    const timeOfDay = modulo(time, DAY);
    return timeOfDay >= 8 * HOUR && timeOfDay < 16 * HOUR ? Math.floor(time / DAY) : Number.NaN;
  }

  isClosure(before: number, now: number): boolean {
    return now - before >= DAY && isLongGap(now - before, this.interval);
  }

  tradingTime(before: number, now: number): number {
    return this.isClosure(before, now) ? this.interval.milliseconds : Math.max(0, now - before);
  }

  isClosing(time: number): boolean {
    const sinceClose = modulo(time - this.lastStamp + graceOf(this.interval), WEEK);
    return sinceClose < DAY && !this.week.tradesEveryDay(Math.floor(time / DAY));
  }

  isOutside(): boolean {
    return false;
  }

  reopening(time: number): number {
    return time + modulo(this.firstStamp - time, WEEK);
  }
}

export function scheduleFromSettings(
  { open, close }: Hours,
  interval: BarInterval,
  week: TradingWeek,
  detector: SessionDetector,
): Schedule {
  const seen = { first: detector.firstOfDay.time, last: detector.lastOfDay.time };
  if (open !== close) return new DailySessions(open, close, interval, week, seen);
  // A week that ends in the morning does so on Saturday, as it does in Asia.
  const weekClose = SATURDAY + close - (close < DAY / 2 ? 0 : DAY);
  const lastStamp = closingStamp(weekClose, detector.lastOfWeek.time, WEEK, interval);
  return new RoundTheClock(close, lastStamp, lastStamp + 2 * DAY + spanOf(interval), interval, week);
}

/** A market that otherwise trades round the clock ends its day with a break that is at least this long. */
const SHORTEST_DAILY_BREAK = 30 * MINUTE;

/** Undefined until the market has closed once, or traded for a whole day. `breaks` are those that come each day. */
export function detectedSchedule(
  interval: BarInterval,
  week: TradingWeek,
  detector: SessionDetector,
  breaks: readonly Break[],
): Schedule | undefined {
  const span = spanOf(interval);
  let [first, last] = [detector.firstOfDay.time, detector.lastOfDay.time];
  const lengthOf = () => modulo(last - first, DAY) + span;
  const isDayAndNight = detector.isRoundTheClock || lengthOf() === 0 || lengthOf() > DAY - SHORTEST_CLOSURE;
  // Of several sessions in a day, the last is the one before the longest break.
  const [longest] = breaks
    .filter(({ length }) => length - span >= SHORTEST_DAILY_BREAK && length < DAY)
    .sort((a, b) => b.length - a.length);
  const hasSeveralNights = breaks.filter(({ length }) => isLongGap(length, interval)).length > 1;
  if (longest && (isDayAndNight || hasSeveralNights))
    [first, last] = [modulo(longest.from + longest.length, DAY), longest.from];
  else if (isDayAndNight) {
    const lastStamp = detector.lastOfWeek.time;
    const close = roundness(lastStamp + span) > roundness(lastStamp) ? lastStamp + span : lastStamp;
    return new RoundTheClock(modulo(close, DAY) || 0, lastStamp, detector.firstOfWeek.time, interval, week);
  }
  const length = lengthOf();
  if (Number.isNaN(length)) return undefined;
  // Files stamp a bar with its start or with its end. The reading that gives rounder hours is the likelier.
  const isStartStamped = roundness(first) + roundness(last + span) > roundness(first - span) + roundness(last);
  const open = modulo(isStartStamped ? first : first - span, DAY);
  return new DailySessions(open, modulo(open + length, DAY), interval, week, { first, last });
}
