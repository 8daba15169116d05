/** One period of trading, or one tick. */
export interface Bar {
  /** Epoch milliseconds. A time that has no zone is read as UTC. */
  time: number;
  /** The closing price, or a tick's trade price. */
  close: number;
  /** The opening price. Default: the close. */
  open?: number;
  /** The highest price. Default: the higher of open and close. */
  high?: number;
  /** The lowest price. Default: the lower of open and close. */
  low?: number;
  /** The quantity traded. Default: 0. */
  volume?: number;
  /** The best bid at the close. 0 means unknown. */
  bid?: number;
  /** The best ask at the close. 0 means unknown. */
  ask?: number;
  /** Up to 100 further inputs for the agents, in the same order on every bar. Left out, the last values hold. */
  custom?: readonly number[];
  /** The names of those inputs, for rules, explanations and series. A model keeps the first that it is given. */
  customNames?: readonly string[];
  /** Minutes by which the market's wall clock is ahead of UTC. Weekdays and trading hours follow it. Default: 0. */
  utcOffset?: number;
}

export const MAX_CUSTOM_INPUTS = 100;
export const MINUTE = 60_000;
export const DAY = 86_400_000;

/** The bar's time on the market's wall clock, to be read with the UTC methods of `Date`. */
export function wallClock(bar: Pick<Bar, 'time' | 'utcOffset'>): number {
  return bar.time + (bar.utcOffset ?? 0) * MINUTE;
}

/** Names the bar's custom inputs. The names are not enumerable, so that printing many bars does not repeat them. */
export function withCustomNames(bar: Bar, names: readonly string[] | undefined): Bar {
  return names ? Object.defineProperty(bar, 'customNames', { value: names, writable: true, configurable: true }) : bar;
}

/** 0 for Sunday to 6 for Saturday. */
export function weekdayOf(wallTime: number): number {
  return (((Math.floor(wallTime / DAY) + 4) % 7) + 7) % 7;
}

/** An ISO date, with the time of day unless it is midnight. */
export function formatWallTime(wallTime: number): string {
  return new Date(wallTime)
    .toISOString()
    .replace('T', ' ')
    .replace(/( 00:00:00\.000|\.000)?Z$/, '');
}
