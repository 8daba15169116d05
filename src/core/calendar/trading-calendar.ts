import * as z from 'zod/mini';
import { DAY, formatWallTime, MINUTE } from '../bar.js';
import { type BarInterval, detectInterval, MONTH } from '../bar-interval.js';
import type { Column, History } from '../history.js';
import type { NoticeLog } from '../notice-log.js';
import { clamp } from '../portable-math.js';
import { optional, real } from '../schema.js';
import { anyNumber, count } from '../state-schema.js';
import { BarRate, barRateState } from './bar-rate.js';
import { CalendarColumns } from './calendar-columns.js';
import type { CalendarView, TradingHours } from './calendar-view.js';
import { formatTimeOfDay, HOUR, modulo, monthsLater, parseTimeOfDay, WEEK, YEAR } from './clock.js';
import { RecurringBreaks, recurringBreaksState } from './recurring-breaks.js';
import { detectedSchedule, type Hours, isLongGap, type Schedule, scheduleFromSettings } from './schedule.js';
import { SessionDetector, SHORTEST_CLOSURE, sessionDetectorState } from './session-detector.js';
import type { TradingHoursSettings } from './settings.js';
import { TradingWeek, tradingWeekState } from './trading-week.js';

const INTERVAL_WINDOW = 256;
const KEPT_HOURS = 1000;
/** What is assumed of a market until, or unless, its bars show otherwise. */
const USUAL_SESSION = 6.5 * HOUR;
const USUAL_DAYS = { exchange: 252, roundTheClock: 260, everyDay: 365.25 };
/** A war or a hole in the file says nothing about an ordinary year. */
const LONGEST_HOLIDAY = 2 * WEEK;

const hoursRecord = z.strictObject({
  bar: count,
  time: z.number(),
  open: real({ min: 0, max: DAY }),
  close: real({ min: 0, max: DAY }),
  origin: z.enum(['detected', 'settings']),
});

export const calendarState = z.strictObject({
  interval: z.nullable(z.strictObject({ milliseconds: real({ above: 0 }), variable: z.boolean() })),
  hours: z.array(hoursRecord).check(z.maxLength(KEPT_HOURS)),
  lastPause: anyNumber,
  detector: sessionDetectorState,
  /** Without them, none has been seen. */
  dailyBreaks: optional(recurringBreaksState),
  weeklyBreaks: optional(recurringBreaksState),
  week: tradingWeekState,
  rate: barRateState,
});

function paceOf({ milliseconds }: BarInterval): 'intraday' | 'daily' | 'slower' {
  if (milliseconds <= DAY / 2) return 'intraday';
  return milliseconds < 1.9 * DAY ? 'daily' : 'slower';
}

function describeHours(record: z.infer<typeof hoursRecord>): TradingHours {
  return { ...record, open: formatTimeOfDay(record.open), close: formatTimeOfDay(record.close) };
}

/** Follows the bars' times, and only those seen so far, to learn when the market trades. */
export class TradingCalendar extends CalendarColumns implements CalendarView {
  private interval: BarInterval | undefined;
  private setHours: Hours | undefined;
  /** Follows from the interval, the settings and the detector, and is rebuilt whenever one of them changes. */
  private schedule: Schedule | undefined;
  private hoursRecords: z.infer<typeof hoursRecord>[] = [];
  /** The time of day at which the last hole inside a session began. One that recurs is a break, not missing quotes. */
  private lastPause = Number.NaN;
  private readonly detector = new SessionDetector();
  private readonly dailyBreaks = new RecurringBreaks(DAY, 3);
  private readonly weeklyBreaks = new RecurringBreaks(WEEK, 2);
  private readonly week = new TradingWeek();
  private readonly rate = new BarRate();
  private readonly times: Column;
  private readonly utcOffsets: Column;

  constructor(
    history: History,
    private readonly log: NoticeLog,
    settings: TradingHoursSettings,
  ) {
    super(history);
    this.times = history.column('time');
    this.utcOffsets = history.column('utcOffset');
    this.configure(settings);
  }

  get isIntraday(): boolean {
    return this.interval !== undefined && paceOf(this.interval) === 'intraday';
  }

  get hours(): TradingHours | undefined {
    const record = this.hoursRecords.at(-1);
    return this.schedule && record && describeHours(record);
  }

  get hoursHistory(): TradingHours[] {
    return this.hoursRecords.map(describeHours);
  }

  get nextBarTime(): number | undefined {
    const { lastBar } = this.history;
    const now = this.wallTimeAt(lastBar);
    return this.interval && this.times.at(lastBar) + this.dueAfter(now, this.interval) - now;
  }

  configure({ open, close }: TradingHoursSettings): void {
    this.setHours = open === 'auto' ? undefined : { open: parseTimeOfDay(open), close: parseTimeOfDay(close) };
    this.rebuildSchedule();
  }

  /** Takes in the newest bar of history. */
  observe(): void {
    const bar = this.history.lastBar;
    this.reviewInterval(bar);
    const { interval } = this;
    if (!interval) {
      this.recordProgress(0, 0);
      if (bar > 1) this.rate.observe(0, 0, 0);
      return;
    }
    const before = this.wallTimeAt(bar - 1);
    const now = this.wallTimeAt(bar);
    const elapsed = this.times.at(bar) - this.times.at(bar - 1);
    if (!interval.variable && elapsed > 1.5 * interval.milliseconds) this.noteMissingQuote(before, now, interval);
    if (!interval.variable && elapsed === 0)
      this.notify('QUOTE_REPEATED_TIME', `A second bar at ${formatWallTime(now)} was taken as a new one.`);
    if (elapsed > LONGEST_HOLIDAY) this.week.forget();
    const pace = paceOf(interval);
    if (pace === 'intraday') this.observeIntraday(before, now, elapsed, interval);
    else if (pace === 'daily') this.observeDaily(before, now, elapsed, interval);
    else this.observeSlower(elapsed, interval);
  }

  saveState(): z.infer<typeof calendarState> {
    return {
      interval: this.interval ?? null,
      hours: [...this.hoursRecords],
      lastPause: this.lastPause,
      detector: this.detector.saveState(),
      dailyBreaks: this.dailyBreaks.saveState(),
      weeklyBreaks: this.weeklyBreaks.saveState(),
      week: this.week.saveState(),
      rate: this.rate.saveState(),
    };
  }

  loadState(state: z.infer<typeof calendarState>): void {
    this.interval = state.interval ?? undefined;
    this.hoursRecords = [...state.hours];
    this.lastPause = state.lastPause;
    this.detector.loadState(state.detector);
    this.dailyBreaks.loadState(state.dailyBreaks);
    this.weeklyBreaks.loadState(state.weeklyBreaks);
    this.week.loadState(state.week);
    this.rate.loadState(state.rate);
    this.rebuildSchedule();
  }

  private wallTimeAt(bar: number): number {
    return this.times.at(bar) + (this.utcOffsets.at(bar) || 0) * MINUTE;
  }

  /** Looks often while there is little to go on, and seldom afterwards. */
  private reviewInterval(bar: number): void {
    const isDue = bar <= 16 || bar % (bar <= INTERVAL_WINDOW ? 16 : 2 * INTERVAL_WINDOW) === 0;
    const hasJustMoved = !this.interval && this.times.at(bar) > this.times.at(bar - 1);
    if (!isDue && !hasJustMoved) return;
    const first = Math.max(this.history.firstBar, bar - INTERVAL_WINDOW + 1);
    const wallTimes = new Float64Array(bar - first + 1);
    for (let index = 0; index < wallTimes.length; index++) wallTimes[index] = this.wallTimeAt(first + index);
    const detected = detectInterval(wallTimes);
    if (!detected) return;
    if (this.interval && paceOf(detected) !== paceOf(this.interval)) this.rate.reset();
    this.interval = detected;
    this.rebuildSchedule();
  }

  private rebuildSchedule(): void {
    const { interval, setHours, week, detector } = this;
    if (!interval || !this.isIntraday) this.schedule = undefined;
    else if (setHours) this.schedule = scheduleFromSettings(setHours, interval, week, detector);
    else this.schedule = detectedSchedule(interval, week, detector, this.dailyBreaks.believed);
  }

  private observeIntraday(before: number, now: number, elapsed: number, interval: BarInterval): void {
    const isLong = isLongGap(elapsed, interval);
    const wasRoundTheClock = this.detector.isRoundTheClock;
    const isHoleInSession = this.schedule && this.schedule.length < DAY && !this.schedule.isClosure(before, now);
    // Hours that are set may leave a night that is too short to be told from a break.
    const hasShortNight =
      this.setHours && this.schedule && DAY - this.schedule.length < SHORTEST_CLOSURE + interval.milliseconds;
    const isClosure = (isLong || (hasShortNight && this.schedule?.length !== DAY)) && !isHoleInSession;
    if (isClosure) this.detector.observeClosure(before, now, interval);
    else this.detector.observeTrading(before, now);
    const isGap = !interval.variable && elapsed > 1.5 * interval.milliseconds;
    const areBreaksNew = this.dailyBreaks.observe(before, now, isGap);
    this.weeklyBreaks.observe(before, now, isGap);
    if (isLong || isClosure || areBreaksNew || wasRoundTheClock !== this.detector.isRoundTheClock)
      this.rebuildSchedule();

    const { schedule } = this;
    if (schedule) this.followSchedule(schedule, before, now, elapsed);
    else this.observeFirstSession(now, elapsed);
  }

  /** Until it ends, the first session is taken to be a usual one, or as long as it has lasted if that is longer. */
  private observeFirstSession(now: number, elapsed: number): void {
    const lasted = this.detector.runLengthAt(now);
    const dayLength = Math.max(lasted, USUAL_SESSION);
    this.week.observe(Math.floor(now / DAY));
    this.advance(elapsed, clamp(USUAL_SESSION - (lasted - elapsed), 0, elapsed) / USUAL_SESSION, elapsed);
    this.recordRates(this.rate.barsIn(dayLength), dayLength, USUAL_DAYS.exchange);
  }

  private followSchedule(schedule: Schedule, before: number, now: number, elapsed: number): void {
    const day = schedule.dayOf(now);
    if (!Number.isNaN(day)) this.week.observe(day);
    const isRoundTheClock = schedule.length === DAY;
    // The wall clock jumps when summer time starts or ends. Trading time does not.
    const tradingTime = schedule.tradingTime(isRoundTheClock ? now - elapsed : before, now);
    this.advance(elapsed, tradingTime / schedule.length, tradingTime);
    const usualDays = isRoundTheClock ? USUAL_DAYS.roundTheClock : USUAL_DAYS.exchange;
    this.recordRates(this.rate.barsIn(schedule.length), schedule.length, this.daysPerYear(now, usualDays));
    const opens = schedule.isClosure(before, now);
    this.recordEdges(opens || this.endsSession(before), schedule.isClosing(now) || this.endsSession(now));
    this.noteHours(schedule);
    if (schedule.isOutside(now) && (opens || !schedule.isOutside(before))) {
      this.notify('QUOTE_OUTSIDE_HOURS', `Quotes from ${formatWallTime(now)} are outside the trading hours.`);
    }
  }

  /** Whether a break follows that is as long as a night, as between a day session and a night session. */
  private endsSession(time: number): boolean {
    const known = this.dailyBreaks.after(time);
    return known !== undefined && this.interval !== undefined && isLongGap(known.length, this.interval);
  }

  private observeDaily(before: number, now: number, elapsed: number, interval: BarInterval): void {
    const today = Math.floor(now / DAY);
    this.week.observe(today);
    const dayLength = this.assumedDayLength(this.week.tradesEveryDay(today));
    const days = interval.variable && today === Math.floor(before / DAY) ? 0 : 1;
    this.advance(elapsed, days, days * dayLength);
    const barsPerDay = interval.variable ? this.rate.barsIn(dayLength) : 1;
    this.recordRates(barsPerDay, dayLength, this.daysPerYear(now, USUAL_DAYS.exchange));
  }

  /** Weekly and slower bars do not show the trading days between them. */
  private observeSlower(elapsed: number, interval: BarInterval): void {
    const dayLength = this.assumedDayLength(false);
    const days = (elapsed / YEAR) * USUAL_DAYS.exchange;
    this.advance(elapsed, days, days * dayLength);
    const barsPerDay = interval.variable
      ? this.rate.barsIn(dayLength)
      : YEAR / interval.milliseconds / USUAL_DAYS.exchange;
    this.recordRates(barsPerDay, dayLength, USUAL_DAYS.exchange);
  }

  private advance(elapsed: number, days: number, tradingTime: number): void {
    this.rate.observe(Math.min(elapsed, LONGEST_HOLIDAY), days, tradingTime);
    this.recordProgress(days, tradingTime);
  }

  private assumedDayLength(tradesEveryDay: boolean): number {
    if (this.setHours) return modulo(this.setHours.close - this.setHours.open, DAY) || DAY;
    return tradesEveryDay ? DAY : USUAL_SESSION;
  }

  private daysPerYear(now: number, usual: number): number {
    return this.rate.daysPerYear(this.week.tradesEveryDay(Math.floor(now / DAY)) ? USUAL_DAYS.everyDay : usual);
  }

  /** The wall time at which the bar after one at `time` is due. */
  private dueAfter(time: number, interval: BarInterval): number {
    const today = Math.floor(time / DAY);
    if (paceOf(interval) === 'daily') return time + (this.week.nextTradingDay(today) - today) * DAY;
    if (interval.milliseconds % MONTH === 0) return monthsLater(time, interval.milliseconds / MONTH);
    const weekly = this.weeklyBreaks.after(time);
    if (!this.schedule?.isClosing(time))
      return time + ((weekly ?? this.dailyBreaks.after(time))?.length ?? interval.milliseconds);
    // The hours follow a change sooner, but only the week shows a session that some days lack.
    const reopening = this.schedule.reopening(time);
    return weekly && Math.abs(time + weekly.length - reopening) >= SHORTEST_CLOSURE ? time + weekly.length : reopening;
  }

  private noteMissingQuote(before: number, now: number, interval: BarInterval): void {
    const due = this.dueAfter(before, interval);
    if (now - due <= interval.milliseconds / 2) return;
    if (this.isIntraday) {
      const isClosure = isLongGap(now - before, interval);
      // Until the close is known, a night cannot be told from missing quotes.
      if (isClosure && !this.setHours && Number.isNaN(this.lastSeenClose())) return;
      if (!isClosure) {
        const isBreak = modulo(before, DAY) === this.lastPause;
        this.lastPause = modulo(before, DAY);
        if (isBreak) return;
      }
    }
    const message = `A quote was due at ${formatWallTime(due)}, but the next is of ${formatWallTime(now)}.`;
    this.notify('MISSING_QUOTE', `${message} The market was closed, or quotes are missing.`);
  }

  private lastSeenClose(): number {
    return (this.detector.isRoundTheClock ? this.detector.lastOfWeek : this.detector.lastOfDay).time;
  }

  private noteHours({ open, close }: Hours): void {
    const origin = this.setHours ? 'settings' : 'detected';
    const last = this.hoursRecords.at(-1);
    if (last?.open === open && last.close === close && last.origin === origin) return;
    const bar = this.history.lastBar;
    if (this.hoursRecords.length === KEPT_HOURS) this.hoursRecords.shift();
    this.hoursRecords.push({ bar, time: this.times.at(bar), open, close, origin });
    const hours = open === close ? 'round the clock' : `${formatTimeOfDay(open)} to ${formatTimeOfDay(close)}`;
    this.notify('TRADING_HOURS', `The trading hours are now ${hours} (${this.setHours ? 'as set' : 'detected'}).`);
  }

  private notify(code: string, message: string): void {
    const bar = this.history.lastBar;
    this.log.add({ bar, time: this.times.at(bar), code, message });
  }
}
