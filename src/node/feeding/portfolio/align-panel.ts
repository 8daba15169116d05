import { type Bar, DAY, wallClock, withCustomNames } from '../../../core/bar.js';
import { type BarInterval, describeInterval, MONTH } from '../../../core/bar-interval.js';
import { modulo, WEEK } from '../../../core/calendar/clock.js';
import { AdaptiveMarketError } from '../../../core/errors.js';
import { periodOf } from '../../../quotes/resample/calendar-buckets.js';
import { dayOf, monthOf, periodNumbering } from '../../../quotes/series/bar-period.js';
import type { SecurityQuotes } from '../../files/quotes/read-panel.js';

/** Fewer bars may not show their interval. */
const TELLING_BARS = 20;

const steadyInterval = ({ interval }: SecurityQuotes) => (interval?.variable === false ? interval : undefined);

/** The interval of most files. Undefined if their bars follow no clock. */
export function commonInterval(panel: readonly SecurityQuotes[]): BarInterval | undefined {
  const longest = Math.max(...panel.map(({ bars }) => bars.length));
  const intervals = panel.filter(({ bars }) => bars.length >= Math.min(TELLING_BARS, longest)).map(steadyInterval);
  const countOf = (one?: BarInterval) => intervals.filter((other) => other?.milliseconds === one?.milliseconds).length;
  return intervals.reduce((commonest, one) => (countOf(one) > countOf(commonest) ? one : commonest));
}

/** Midnight at the start of the day, the week's Friday or the month's last day. */
function stampOf(wallTime: number, { milliseconds }: BarInterval): number {
  if (milliseconds % MONTH === 0) return new Date(0).setUTCFullYear(0, monthOf(wallTime) + 1, 0);
  const day = dayOf(wallTime);
  // Day 0 was a Thursday, and a week runs from Sunday.
  return DAY * (milliseconds % WEEK === 0 ? day - modulo(day + 4, 7) + 5 : day);
}

/**
 * Gives the daily and slower bars of one period the same time, by the date on each market's wall clock. Faster bars keep
 * their instants. It refuses a file of another interval. A bar of several weeks or months that bears its start is dated by
 * its end, unless a saved portfolio's `lastTime` shows that it dates them by their first week or month.
 */
export function alignPanel(
  panel: readonly SecurityQuotes[],
  interval: BarInterval | undefined,
  lastTime?: number,
): SecurityQuotes[] {
  const size = interval?.milliseconds ?? 0;
  const isByEnd = size > WEEK && (lastTime === undefined || periodOf(dayOf(lastTime), size).last === dayOf(lastTime));
  const endOf = (wallTime: number) => {
    const { first, last } = periodOf(dayOf(wallTime), size);
    return first === dayOf(wallTime) ? last * DAY : wallTime;
  };
  return panel.map((quotes) => {
    const own = quotes.bars.length >= TELLING_BARS ? steadyInterval(quotes) : undefined;
    if (interval && own && own.milliseconds !== interval.milliseconds) {
      throw new AdaptiveMarketError(
        'QUOTE_INTERVALS_DIFFER',
        `${quotes.place}: its interval is ${describeInterval(own)}, and the portfolio's is ${describeInterval(interval)}. Give it bars of one size, which --resample can make.`,
      );
    }
    if (!interval || !periodNumbering(interval)) return quotes;
    const restamp = (bar: Bar): Bar => {
      const time = stampOf(isByEnd ? endOf(wallClock(bar)) : wallClock(bar), interval);
      return time === bar.time && !bar.utcOffset
        ? bar
        : withCustomNames({ ...bar, time, utcOffset: 0 }, bar.customNames);
    };
    return { ...quotes, bars: quotes.bars.map(restamp) };
  });
}

export const OTHER_HOURS =
  "The markets keep different hours, and their bars are aligned by date. A late close can then foretell an early market's next one, which cannot be traded. Try --set simulator.fill=nextOpen.";

/** Whether the stamps of daily or slower bars show that their markets keep different hours. */
export function haveOtherHours(panel: readonly SecurityQuotes[], interval: BarInterval | undefined): boolean {
  const hoursOf = ({ bars }: SecurityQuotes) => bars.slice(-400).map(({ time }) => modulo(time, DAY));
  const [first, ...others] = panel.filter(({ bars }) => bars.length >= TELLING_BARS).map(hoursOf);
  // Summer time gives one market two hours.
  return periodNumbering(interval) !== undefined && others.some((hours) => !hours.some((hour) => first.includes(hour)));
}

const LONGEST_WAIT = 7 * DAY;

/** How far a security's bars go. */
export interface QuotesEnd {
  readonly symbol: string;
  readonly time: number;
  /** Whether the portfolio counted it as trading at its last step. */
  readonly wasTrading: boolean;
}

/**
 * The files that are behind the newest, and are waited for. One is given up once half of those that were trading are
 * over a week ahead of it, and over a bar. So one file that is alone in being fresh, or has a wrong date, settles nothing.
 */
export function findAwaited(ends: readonly QuotesEnd[], interval: BarInterval | undefined): QuotesEnd[] {
  const timesOf = (some: readonly QuotesEnd[]) =>
    some
      .map(({ time }) => time)
      .filter(Number.isFinite)
      .sort((one, other) => one - other);
  const newest = timesOf(ends).at(-1) ?? 0;
  const trading = timesOf(ends.filter(({ wasTrading }) => wasTrading));
  const usual = trading[trading.length >> 1] ?? newest;
  const patience = Math.max(LONGEST_WAIT, 1.5 * (interval?.milliseconds ?? 0));
  return ends.filter(({ time }) => time < newest && time >= usual - patience);
}
