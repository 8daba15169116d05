import type { CalendarPoint, CalendarView } from '../core/calendar/calendar-view.js';
import type { Column } from '../core/history.js';
import type { NoticeLogView } from '../core/notice-log.js';
import type { SizingBasis } from '../signals/sizing/policy.js';
import type { AccountSettings } from './account-rules.js';
import type { Trade } from './trade-list.js';

/** What is recorded of advice and the account at every bar. Advice is an exposure, whose sign is the signal. */
export interface TradingColumns {
  /** The signal given after this bar; no value when there was no new one. */
  readonly signal: Column;
  /** The last signal given up to this bar; 0 before the first, and no value during warm-up. */
  readonly standingSignal: Column;
  /**
   * These three have no value before the simulator's start. Wealth is taken at the close, after the bar's transactions
   * and their costs, so at the start bar it can be below the start capital. After ruin it is 0.
   */
  readonly wealth: Column;
  /** The value of the shares as a fraction of wealth; 0 after ruin. */
  readonly position: Column;
  /** A switch between long and short counts as two. */
  readonly transactions: Column;
  /** What 1 in cash at the first bar has grown to. It has no value while that is still 1. */
  readonly cashIndex: Column;
}

/** The first bar at which the simulator was on. */
export interface SimulatorStart extends CalendarPoint {
  readonly utcOffset: number;
  readonly close: number;
  /** Its wealth before the first transaction. */
  readonly capital: number;
  readonly cashIndex: number;
}

export interface SimulatorView {
  /** Undefined until it has started. */
  readonly start: SimulatorStart | undefined;
  /** Started, not switched off and not ruined. */
  readonly isOn: boolean;
  /** The bar at which its wealth reached 0, if it has. */
  readonly ruinBar: number | undefined;
  /** Closed trades, oldest first: all that closed at a bar still in history, and perhaps a few before. */
  readonly trades: readonly Trade[];
}

/** The read-only face of the signals, the simulator and the calendar. Its members always show the present state. */
export interface TradingView {
  readonly columns: TradingColumns;
  readonly simulator: SimulatorView;
  readonly settings: AccountSettings;
  /** Undefined until advice has been sized. */
  readonly sizingBasis?: SizingBasis;
  readonly calendar: CalendarView;
  /** The model's start (the bar of the first forecast), for `calendar.intervalsSince`. Undefined until then. */
  readonly modelStart: CalendarPoint | undefined;
  readonly log: NoticeLogView;
}
