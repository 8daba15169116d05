import { type Bar, DAY, MINUTE } from '../../core/bar.js';
import { HOUR, modulo } from '../../core/calendar/clock.js';
import { addBar, startBar } from './combine-bars.js';

const PAUSES_REMEMBERED = 12;

/** Combines bars into intraday ones that are counted from midnight. None spans a pause that recurs each day. */
export class ClockBuckets {
  private open: { bar: Bar; start: number; end: number } | undefined;
  private closedUntil = -Infinity;
  private lastEnd = Number.NaN;
  /** The times of day at which trading has lately stopped, and has started again. */
  private stops: number[] = [];
  private starts: number[] = [];

  constructor(
    private readonly size: number,
    private readonly onBar: (bar: Bar, wallTime: number) => void,
  ) {}

  /** The bar covers the wall times from `start` to `end`. False if it belongs to one that has been handed on. */
  push(bar: Bar, start: number, end: number, isAfterPause: boolean): boolean {
    const timeOfDay = modulo(start, DAY);
    const isReopening = isAfterPause && end > start && this.starts.includes(timeOfDay);
    if (isAfterPause) this.stops = [...this.stops.slice(1 - PAUSES_REMEMBERED), modulo(this.lastEnd, DAY)];
    if (isAfterPause || Number.isNaN(this.lastEnd))
      this.starts = [...this.starts.slice(1 - PAUSES_REMEMBERED), timeOfDay];
    this.lastEnd = end;
    // The hour that summer's end repeats has bars of its own, unless it lies within a longer one.
    const shift = this.size <= HOUR ? (bar.utcOffset ?? 0) * MINUTE : 0;
    const bucket = start - (timeOfDay % this.size);
    if (this.open && (start - shift >= this.open.end || isReopening)) this.close();
    const isSecondPart = bucket - shift < this.closedUntil;
    if (this.open) addBar(this.open.bar, bar);
    else if (isSecondPart && !isAfterPause) return false;
    else {
      const bucketEnd = Math.min(bucket + this.size, start - timeOfDay + DAY);
      this.open = { bar: startBar(bar), start: isSecondPart ? start : bucket, end: bucketEnd - shift };
    }
    if (this.open && end - shift >= this.open.end) this.close();
    return true;
  }

  /** Hands on the open bar if trading stops here each day. `isFinished` says that it is finished regardless. */
  rest(isFinished: boolean, hasSpan: boolean): void {
    const stopsHere = this.stops.filter((time) => time === modulo(this.lastEnd, DAY)).length >= 2;
    if (isFinished || (hasSpan && stopsHere)) this.close();
  }

  private close(): void {
    const { open } = this;
    if (!open) return;
    this.open = undefined;
    this.closedUntil = open.end;
    this.onBar(open.bar, open.start);
  }
}
