import { type Bar, DAY, MINUTE, wallClock, weekdayOf } from '../../core/bar.js';
import { type BarInterval, detectInterval, MONTH } from '../../core/bar-interval.js';
import { HOUR, modulo, WEEK } from '../../core/calendar/clock.js';
import { dayOf, monthOf, periodNumbering } from './bar-period.js';

/** So many bars before the last one show what is usual. */
export const BARS_COMPARED = 200;
const FEWEST_TELLING_BARS = 20;
/** No exchange's ordinary day ends before this. */
const EARLIEST_CLOSE = 15 * HOUR;

/** What the bars before it, and the clock, show of the last one. */
export type LastBarFinding =
  /** It is a later state of the bar before it, which is to be judged as of that time. */
  | { is: 'live'; asOf: number }
  | { is: 'forming'; because: string }
  /** The present lies within it if its time is its start, which nothing shows. */
  | { is: 'recent' };

const timeOfDay = (bar: Bar) => modulo(wallClock(bar), DAY);

function isLiveRow(last: Bar, earlier: readonly Bar[], interval: BarInterval): boolean {
  const previous = earlier[earlier.length - 1];
  const gap = last.time - previous.time;
  const periodOf = periodNumbering(interval);
  if (periodOf) {
    const isSamePeriod = (one: Bar, other: Bar) => periodOf(wallClock(one)) === periodOf(wallClock(other));
    const isUsual = earlier.some((bar, index) => index > 0 && isSamePeriod(bar, earlier[index - 1]));
    const isLateInMonth = interval.milliseconds === MONTH && Math.abs(timeOfDay(last) - timeOfDay(previous)) > HOUR;
    return isSamePeriod(last, previous) && (gap < 0.95 * interval.milliseconds || isLateInMonth) && !isUsual;
  }
  // A session may end with a short bar, and some feeds stamp each bar a moment late.
  const isOnTheGrid = earlier.every(({ time }) => time % MINUTE === 0) && interval.milliseconds >= MINUTE;
  const isUsual = earlier.some((bar) => timeOfDay(bar) === timeOfDay(last));
  const hasSeenAClose = dayOf(wallClock(earlier[0])) < dayOf(wallClock(last));
  return gap < interval.milliseconds && isOnTheGrid && !isUsual && (hasSeenAClose || last.time % (15 * MINUTE) !== 0);
}

/** A daily row with the time of the download, among rows that all have the time of the open or none. */
function isStampedInSession(last: Bar, earlier: readonly Bar[]): boolean {
  const usual = new Set(earlier.map(timeOfDay));
  const time = timeOfDay(last);
  if (usual.size > 2 || usual.has(time)) return false;
  const isAtABell = time % (30 * MINUTE) < 2 * MINUTE;
  return !isAtABell && time % (15 * MINUTE) !== 0 && (time < EARLIEST_CLOSE + HOUR || !last.utcOffset);
}

function hasBarelyTraded(last: Bar, earlier: readonly Bar[]): boolean {
  if (earlier.length < FEWEST_TELLING_BARS || last.high === undefined || last.low === undefined) return false;
  const ranges = earlier.map(({ high = 0, low = 0, close }) => (high - low) / close).sort((a, b) => a - b);
  const isNarrow = (last.high - last.low) / last.close < ranges[ranges.length >> 1] / 2;
  return isNarrow && earlier.every(({ volume = 0 }) => volume > 10 * (last.volume ?? Infinity));
}

/** Whether the period of a daily or slower bar is certain to include the present. */
function isUnderWay(last: Bar, earlier: readonly Bar[], { milliseconds }: BarInterval, now: number): boolean {
  const wall = wallClock(last);
  const wallNow = wallClock({ time: now, utcOffset: last.utcOffset });
  if (wallNow < wall || timeOfDay(last) >= EARLIEST_CLOSE) return false;
  // On the market's own clock, the last day is not over before the earliest close.
  const lastClose = Math.max(wall, wallNow - (last.utcOffset ? EARLIEST_CLOSE : 0));
  const areAll = (test: (wallTime: number) => boolean) =>
    [...earlier.slice(-3), last].every((bar) => test(wallClock(bar)));
  if (milliseconds % MONTH === 0) {
    return areAll((time) => new Date(time).getUTCDate() === 1) && monthOf(lastClose + DAY) === monthOf(wall);
  }
  if (milliseconds === WEEK) return areAll((time) => weekdayOf(time) === 1) && dayOf(lastClose) < dayOf(wall) + 4;
  const tradesEveryDay = [0, 6].every((day) => earlier.slice(-7).some((bar) => weekdayOf(wallClock(bar)) === day));
  return (
    dayOf(wallNow) === dayOf(wall) && (tradesEveryDay || (Boolean(last.utcOffset) && wallNow % DAY < EARLIEST_CLOSE))
  );
}

/** Undefined if nothing speaks against the last of these bars being a finished one. `now` is in epoch milliseconds. */
export function judgeLastBar(bars: readonly Bar[], now: number): LastBarFinding | undefined {
  const last = bars[bars.length - 1];
  const earlier = bars.slice(-BARS_COMPARED - 1, -1);
  const interval = earlier.length >= 3 ? detectInterval(earlier.map(wallClock)) : undefined;
  if (!interval || interval.variable || last.time === earlier[earlier.length - 1].time) return undefined;
  // A week that was downloaded on Wednesday is unfinished, however much later it is read.
  if (isLiveRow(last, earlier, interval)) return { is: 'live', asOf: interval.milliseconds > DAY ? last.time : now };
  if (hasBarelyTraded(last, earlier)) return { is: 'forming', because: 'it has far less volume than any before it' };
  if (interval.milliseconds < DAY) {
    return last.time <= now && now < last.time + interval.milliseconds ? { is: 'recent' } : undefined;
  }
  if (isUnderWay(last, earlier, interval, now)) return { is: 'forming', because: 'its period is not over yet' };
  const isLiveStamp = interval.milliseconds === DAY && isStampedInSession(last, earlier);
  return isLiveStamp ? { is: 'forming', because: 'it has the time of a live quote' } : undefined;
}

/** A bar with the later state that a live row gives of it. That row's volume may be the bar's, or its latest part. */
export function withLiveRow(bar: Bar, live: Bar): void {
  const isWholeBar = live.open === bar.open || (live.close === bar.close && live.volume === bar.volume);
  if (bar.high !== undefined) bar.high = Math.max(bar.high, live.high ?? live.close);
  if (bar.low !== undefined) bar.low = Math.min(bar.low, live.low ?? live.close);
  if (bar.volume !== undefined && live.volume) {
    bar.volume = isWholeBar ? Math.max(bar.volume, live.volume) : bar.volume + live.volume;
  }
  bar.close = live.close;
  for (const field of ['bid', 'ask', 'custom'] as const) if (live[field]) Object.assign(bar, { [field]: live[field] });
}
