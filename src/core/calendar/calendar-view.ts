/** The lengths of time that a return or a volatility can be expressed per. */
export const COMPOUNDING_INTERVALS = [
  'bar',
  'minute',
  'hour',
  'day',
  'week',
  'month',
  'quarter',
  'year',
] as const satisfies CompoundingInterval[];

/** A length of time that a return or a volatility can be expressed per. */
export type CompoundingInterval = 'bar' | 'minute' | 'hour' | 'day' | 'week' | 'month' | 'quarter' | 'year';

/** The market's trading hours from some bar on. */
export interface TradingHours {
  /** The first bar to which they apply. */
  readonly bar: number;
  /** That bar's time, in epoch milliseconds. */
  readonly time: number;
  /** The opening, as `HH:MM` on the market's wall clock. */
  readonly open: string;
  /** The close, likewise. Equal times mean a market that trades round the clock. */
  readonly close: string;
  /** Where they came from. */
  readonly origin: 'detected' | 'settings';
}

/** When the market trades, as far as the bars so far and the settings show. */
export interface CalendarView {
  /** Whether a day holds several bars. */
  readonly isIntraday: boolean;
  /** The present trading hours. Undefined unless bars are intraday and the hours are set or have been seen. */
  readonly hours: TradingHours | undefined;
  /** The trading hours and each change of them, oldest first. The last 1,000 are kept. */
  readonly hoursHistory: readonly TradingHours[];
  /** When the next bar is expected, in epoch milliseconds. Holidays are not foreseen. Undefined until time has moved. */
  readonly nextBarTime: number | undefined;
  /**
   * The bars in one interval, such as 252 in a year of daily stock quotes, as known at `bar` (default: the newest).
   * NaN until time has moved, and for a bar that is not kept.
   */
  barsPer(interval: CompoundingInterval, bar?: number): number;
  /**
   * The intervals from the close of one bar to that of a later one: by elapsed time for a week or longer, by trading
   * time for anything shorter. NaN for a bar that is not kept.
   */
  intervalsBetween(fromBar: number, toBar: number, interval: CompoundingInterval): number;
  /** As `intervalsBetween`, from a point that was noted while its bar was kept, such as the simulator's start. */
  intervalsSince(from: CalendarPoint, toBar: number, interval: CompoundingInterval): number;
  /** A bar's place in time, which stays valid after the bar has left history. */
  pointAt(bar: number): CalendarPoint;
  /** Whether the bar was known, when it came, to end a session (a week, if the market trades round the clock). */
  closesSession(bar: number): boolean;
  /** Whether the market was closed since the bar before, so that this bar's return is an overnight one. */
  opensSession(bar: number): boolean;
}

/** A bar's place on each of the calendar's clocks. */
export interface CalendarPoint {
  readonly bar: number;
  /** Epoch milliseconds. */
  readonly time: number;
  /** Trading time since the first bar, in days and in milliseconds. */
  readonly tradingDays: number;
  readonly tradingTime: number;
}
