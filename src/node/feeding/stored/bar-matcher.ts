import { type Bar, DAY, MINUTE, wallClock } from '../../../core/bar.js';
import { HOUR } from '../../../core/calendar/clock.js';
import { dayOf, periodNumbering } from '../../../quotes/series/bar-period.js';
import { PRICES, type StoredBars, storedInterval } from './stored-bars.js';

/** Where a bar of a download stands among the stored ones. */
export type Match =
  /** Older than history, or one that no model can have taken, or a further row for a day that has been matched. */
  | { is: 'passed' }
  | { is: 'known'; number: number }
  /** It comes before the stored bar of that number, and was not taken. */
  | { is: 'inserted'; number: number }
  | { is: 'new' };

/** Quotes often begin long after the stored bars do, which are then passed so many at a time. */
const STRIDE = 256;

const PASSED: Match = { is: 'passed' };
const NEW: Match = { is: 'new' };

const hasNoPrice = (bar: Bar) =>
  PRICES.some((name) => (bar[name] ?? 1) <= 0) || Math.min(bar.bid ?? 0, bar.ask ?? 0) < 0;

/** Matches bars, given in order, with stored ones: daily and slower bars by their day, week or month, others by time. */
export class BarMatcher {
  readonly periodOf: ((wallTime: number) => number) | undefined;
  /** The first stored bar that the quotes have not come to. */
  private cursor: number;
  private isPastHistory = false;

  constructor(private readonly stored: StoredBars) {
    this.cursor = stored.history.firstBar;
    this.periodOf = periodNumbering(storedInterval(stored));
  }

  next(bar: Bar): Match {
    if (this.isPastHistory) return NEW;
    const { firstBar, lastBar } = this.stored.history;
    const { time } = this.stored.columns;
    const key = this.periodOf ? this.periodOf(wallClock(bar)) : bar.time;
    // Once history has wrapped, ticks of its first instant may have left it.
    if (key < this.keyAt(firstBar) || (firstBar > 1 && key === this.keyAt(firstBar))) return PASSED;
    // Where midnight is written in another zone, summer time puts two days on one date.
    const isNextDay = bar.time - time.at(lastBar) === DAY - HOUR && bar.close !== this.stored.columns.close.at(lastBar);
    if (this.periodOf === dayOf && isNextDay) {
      this.isPastHistory = true;
      return NEW;
    }
    while (time.at(this.cursor + STRIDE) < bar.time && this.keyAt(this.cursor + STRIDE) < key) this.cursor += STRIDE;
    const isSameInstant = () => time.at(this.cursor) === bar.time;
    while (this.keyAt(this.cursor) < key && !isSameInstant()) this.cursor++;
    const isKnown = this.keyAt(this.cursor) === key || isSameInstant();
    if (this.periodOf && !isKnown && this.keyAt(this.cursor - 1) === key) return PASSED;
    if (this.cursor > lastBar) {
      this.isPastHistory = true;
      return NEW;
    }
    if (hasNoPrice(bar)) return PASSED;
    return isKnown ? { is: 'known', number: this.cursor++ } : { is: 'inserted', number: this.cursor };
  }

  /** NaN beyond history. */
  private keyAt(number: number): number {
    const { time, utcOffset } = this.stored.columns;
    const instant = time.at(number);
    return this.periodOf && !Number.isNaN(instant)
      ? this.periodOf(instant + (utcOffset.at(number) || 0) * MINUTE)
      : instant;
  }
}
