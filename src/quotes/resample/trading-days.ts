import { type Bar, DAY, weekdayOf } from '../../core/bar.js';
import { HOUR } from '../../core/calendar/clock.js';
import { dayOf } from '../series/bar-period.js';
import { addBar, startBar } from './combine-bars.js';

/** The most that the week of a market that trades round the clock spills into Sunday or Saturday. */
const LONGEST_SPILL = 8 * HOUR;
const DAYS_REMEMBERED = 5;

/** The bars of one trading day, or of a part of it, combined. Times are on the wall clock. */
export interface Day {
  day: number;
  bar: Bar;
  /** When its first bar starts, and its last ends. */
  start: number;
  end: number;
}

/**
 * Combines intraday bars into trading days. A run is trading without a pause. One that is shorter than a day stays
 * whole, even across midnight, and belongs to the date of its middle. A longer one is cut at midnight, but the hours
 * with which it starts on Sunday or ends on Saturday belong to Monday and Friday.
 */
export class TradingDays {
  /** Nothing that is to come can belong to a day before this one. */
  earliestDay = -Infinity;
  /** The present run, cut at midnight, as far as it has not been given a day. */
  private pieces: Day[] = [];
  private runStart = Number.NaN;
  private runEnd = Number.NaN;
  private tradesOnSaturday = false;
  private open: Day | undefined;
  /** For the last days, the time to their end from their midnight, and from their start. */
  private recent: { end: number; length: number }[] = [];

  constructor(private readonly onDay: (day: Day) => void) {}

  /** The bar covers the wall times from `start` to `end`. */
  push(bar: Bar, start: number, end: number, isAfterPause: boolean): void {
    if (isAfterPause) this.endRun();
    if (Number.isNaN(this.runStart)) this.runStart = start;
    this.runEnd = end;
    const day = dayOf(start);
    this.tradesOnSaturday ||= weekdayOf(start) === 6 && start - day * DAY > LONGEST_SPILL;
    const piece = this.pieces.at(-1);
    if (piece?.day === day) Object.assign(piece, { bar: addBar(piece.bar, bar), end });
    else this.pieces.push({ day, bar: startBar(bar), start, end });
    while (this.isLong && this.pieces.length > 1) this.assign(this.pieces.splice(0, 1)[0]);
    this.earliestDay = this.dayOfPiece(this.pieces[0]);
    if (!this.isLong && this.pieces.length > 1) this.earliestDay = Math.min(this.earliestDay, this.pieces[0].day);
    if (this.open && this.open.day < this.earliestDay) this.close();
  }

  /** Hands on the present day if it has ended when those before it did. `isFinished` says that it is over regardless. */
  rest(isFinished: boolean, hasSpan: boolean): void {
    if (!isFinished && !(hasSpan && this.hasUsualEnd())) return;
    for (const piece of this.pieces.splice(0)) this.assign(piece);
    this.close();
  }

  private hasUsualEnd(): boolean {
    const { open, pieces, recent } = this;
    const last = pieces.at(-1);
    if (!last || recent.length < 2) return false;
    const day = this.dayOfPiece(last);
    const length = last.end - (open?.day === day ? open : pieces[0]).start;
    // The first hours of a week may reach the time at which days end.
    const isLongEnough = recent.every((other) => length >= other.length / 2);
    return isLongEnough && last.end - day * DAY === Math.max(...recent.map(({ end }) => end));
  }

  private get isLong(): boolean {
    return this.runEnd - this.runStart >= DAY;
  }

  private dayOfPiece({ day }: Day): number {
    if (!this.isLong) return dayOf((this.runStart + Math.max(this.runStart, this.runEnd - 1)) / 2);
    if (this.tradesOnSaturday) return day;
    const weekday = weekdayOf(day * DAY);
    if (weekday === 0 && this.runStart >= (day + 1) * DAY - LONGEST_SPILL) return day + 1;
    return weekday === 6 ? day - 1 : day;
  }

  private endRun(): void {
    for (const piece of this.pieces.splice(0)) this.assign(piece);
    this.runStart = Number.NaN;
  }

  private assign(piece: Day): void {
    const day = this.dayOfPiece(piece);
    if (this.open && this.open.day < day) this.close();
    this.open = this.open ? { ...this.open, bar: addBar(this.open.bar, piece.bar), end: piece.end } : { ...piece, day };
  }

  private close(): void {
    const { open } = this;
    if (!open) return;
    this.open = undefined;
    this.recent = [
      ...this.recent.slice(1 - DAYS_REMEMBERED),
      { end: open.end - open.day * DAY, length: open.end - open.start },
    ];
    this.onDay(open);
  }
}
