import { MONTH } from '../core/bar-interval.js';
import { YEAR } from '../core/calendar/clock.js';
import { startsPeriod } from '../simulation/schedule.js';
import type { AccountHistory } from './backtest.js';

/** Every security's last close as of a bar. */
interface Cursor {
  bar: number;
  closes: Float64Array;
}

/** What plain rules make of each security's past closes. Ask for bars in order. A past that is too short gives NaN. */
export class PastMoves {
  private readonly now: Cursor;
  private readonly monthAgo: Cursor;
  private readonly yearAgo: Cursor;
  private readonly closesBefore: Float64Array;
  /** The bar at which each last ended. One that comes back may be quoted in other units. */
  private readonly endings: Float64Array;

  constructor(private readonly history: AccountHistory) {
    const unknown = () => new Float64Array(history.securities.length).fill(Number.NaN);
    const cursor = () => ({ bar: history.firstBar - 1, closes: unknown() });
    [this.now, this.monthAgo, this.yearAgo] = [cursor(), cursor(), cursor()];
    this.closesBefore = unknown();
    this.endings = unknown().fill(0);
  }

  moveTo(bar: number): this {
    const { now, monthAgo, yearAgo, closesBefore, endings } = this;
    const { securities, columns } = this.history;
    while (now.bar < bar) {
      now.bar++;
      for (let index = 0; index < securities.length; index++) {
        if (securities[index].ended?.at(now.bar)) {
          endings[index] = now.bar;
          for (const closes of [now.closes, monthAgo.closes, yearAgo.closes, closesBefore]) closes[index] = Number.NaN;
        }
        const close = securities[index].close.at(now.bar);
        if (!(close > 0)) continue;
        closesBefore[index] = now.closes[index];
        now.closes[index] = close;
      }
    }
    this.catchUp(monthAgo, columns.time.at(bar) - MONTH);
    this.catchUp(yearAgo, columns.time.at(bar) - YEAR);
    return this;
  }

  /** Minus the return of its last bar. */
  reversal(index: number): number {
    return 1 - this.now.closes[index] / this.closesBefore[index];
  }

  /** Its return from twelve months ago to one month ago. */
  momentum(index: number): number {
    return this.monthAgo.closes[index] / this.yearAgo.closes[index] - 1;
  }

  /** The direction of its last twelve months. */
  trend(index: number): number {
    return Math.sign(this.now.closes[index] - this.yearAgo.closes[index]);
  }

  private catchUp(cursor: Cursor, time: number): void {
    const { securities, columns } = this.history;
    while (columns.time.at(cursor.bar + 1) <= time) {
      cursor.bar++;
      for (let index = 0; index < securities.length; index++) {
        const close = securities[index].close.at(cursor.bar);
        if (close > 0 && cursor.bar >= this.endings[index]) cursor.closes[index] = close;
      }
    }
  }
}

/** Takes a new look when first asked and at each month's first bar, and otherwise gives what it saw last. */
export function monthly<Value>({ columns }: AccountHistory, look: (bar: number) => Value): (bar: number) => Value {
  let seen: Value | undefined;
  return (bar) => {
    if (seen === undefined || startsPeriod(columns, bar - 1, bar, 'month')) seen = look(bar);
    return seen;
  };
}

/**
 * The plain trend rule: the neutral exposure after a rising year, and none or a short after a falling one. For one who
 * would stay out, a position is all wealth.
 */
export function trendExposure(
  trend: number,
  { neutral, maxExposure, allowShort }: { neutral: number; maxExposure: number; allowShort: boolean },
): number {
  if (Number.isNaN(trend)) return neutral;
  return (neutral || Math.min(1, maxExposure)) * (allowShort ? trend : Math.max(0, trend));
}
