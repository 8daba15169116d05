import { MONTH } from '../../core/bar-interval.js';
import { YEAR } from '../../core/calendar/clock.js';
import type { SecurityColumns } from '../../forecast/portfolio-record.js';

/** One security's past closes, and what the rivals make of them. Give it the portfolio's bars in order. */
export class RivalScores {
  /** Minus the return of its last bar. This and the next are NaN where its past is too short. */
  reversal = Number.NaN;
  /** Its return from twelve months ago to one month ago. */
  momentum = Number.NaN;
  private past: { time: number; close: number }[] = [];
  /** How many of the past closes are a year old, and a month. */
  private yearOld = 0;
  private monthOld = 0;

  constructor(private readonly columns: SecurityColumns) {}

  moveTo(bar: number, time: number): void {
    // One that comes back may be quoted in other units.
    if (this.columns.ended.at(bar)) [this.past, this.yearOld, this.monthOld] = [[], 0, 0];
    const { past } = this;
    const close = this.columns.close.at(bar);
    if (close > 0) past.push({ time, close });
    while (past[this.yearOld]?.time <= time - YEAR) this.yearOld++;
    while (past[this.monthOld]?.time <= time - MONTH) this.monthOld++;
    this.reversal = past.length > 1 ? 1 - past[past.length - 1].close / past[past.length - 2].close : Number.NaN;
    this.momentum = this.yearOld > 0 ? past[this.monthOld - 1].close / past[this.yearOld - 1].close - 1 : Number.NaN;
  }
}
