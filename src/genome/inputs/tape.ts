// The kernel compiles this file too, and reads the same values through views of its own.
import type { Doubles, Integers, Whole } from '../../core/kernel/portable.js';
import { MAX_LAG } from '../layout.js';

/** Indicator windows are lag + 9 bars, and the stochastic and the bar-to-bar changes reach a few bars further. */
export const TAPE_LENGTH = MAX_LAG + 14;
/** The doubles that a tape's values slide through. */
export const TAPE_ROOM = 2 * TAPE_LENGTH + 1;

/**
 * The recent values of one quantity. Lag 1 is the newest; a lag past the first value reads the first value.
 *
 * Window statistics come from scans that run backwards from the newest value. A scan goes only as far as the longest
 * window asked for at this bar, and serves every shorter one. Nothing is carried from bar to bar, so nothing drifts.
 */
export class Tape {
  /** Newest first from `head + 1`. The window slides down through the array, and is moved up when it hits the end. */
  protected values: Doubles = new Float64Array(TAPE_ROOM);
  private head: Whole = TAPE_LENGTH;
  private isEmpty: boolean = true;

  protected sums: Doubles = new Float64Array(TAPE_LENGTH + 1);
  protected deviations: Doubles = new Float64Array(TAPE_LENGTH + 1);
  protected lowestLags: Integers = new Int32Array(TAPE_LENGTH + 1);
  protected highestLags: Integers = new Int32Array(TAPE_LENGTH + 1);
  private sumsKnown: Whole = 0;
  private deviationsKnown: Whole = 0;
  private lowestKnown: Whole = 0;
  private highestKnown: Whole = 0;

  push(value: number): void {
    if (this.isEmpty) {
      this.values.fill(value);
      this.isEmpty = false;
    }
    if (this.head === 0) {
      this.values.copyWithin(TAPE_LENGTH + 1, 1, TAPE_LENGTH + 1);
      this.head = TAPE_LENGTH;
    }
    this.values[this.head--] = value;
    this.forgetScans();
  }

  replaceNewest(value: number): void {
    this.values[this.head + 1] = value;
    this.forgetScans();
  }

  at(lag: Whole): number {
    return this.values[this.head + lag];
  }

  sum(bars: Whole): number {
    if (bars > this.sumsKnown) this.scanSums(bars);
    return this.sums[bars];
  }

  /** Averages the distances from the newest value, so that the mean of equal values is exactly that value. */
  mean(bars: Whole): number {
    if (bars > this.deviationsKnown) this.scanDeviations(bars);
    return this.at(1) + this.deviations[bars] / bars;
  }

  /** On a tie, the most recent. */
  lagOfLowest(bars: Whole): Whole {
    if (bars > this.lowestKnown) this.lowestKnown = this.scanExtremes(this.lowestLags, this.lowestKnown, bars, -1);
    return this.lowestLags[bars];
  }

  lagOfHighest(bars: Whole): Whole {
    if (bars > this.highestKnown) this.highestKnown = this.scanExtremes(this.highestLags, this.highestKnown, bars, 1);
    return this.highestLags[bars];
  }

  lowest(bars: Whole): number {
    return this.at(this.lagOfLowest(bars));
  }

  highest(bars: Whole): number {
    return this.at(this.lagOfHighest(bars));
  }

  /** Of so many values, the newest of which is at `lag`. */
  lowestFrom(lag: Whole, bars: Whole): number {
    return this.extremeFrom(lag, lag + bars - 1, this.lagOfLowest(lag + bars - 1), -1);
  }

  highestFrom(lag: Whole, bars: Whole): number {
    return this.extremeFrom(lag, lag + bars - 1, this.lagOfHighest(lag + bars - 1), 1);
  }

  oldestFirst(): Float64Array {
    return this.values.slice(this.head + 1, this.head + 1 + TAPE_LENGTH).reverse();
  }

  /** Keeps its values in another array of `TAPE_ROOM` from now on, and returns the one that had them. */
  moveTo(room: Doubles): Doubles {
    const previous = this.values;
    room.set(previous);
    this.values = room;
    return previous;
  }

  /** Where lag 0 would lie in the array's memory. */
  address(): number {
    return this.values.byteOffset + this.head * Float64Array.BYTES_PER_ELEMENT;
  }

  protected forgetScans(): void {
    this.sumsKnown = this.deviationsKnown = this.lowestKnown = this.highestKnown = 0;
  }

  private scanSums(bars: Whole): void {
    const sums = this.sums;
    let sum = sums[this.sumsKnown];
    for (let lag = this.sumsKnown + 1; lag <= bars; lag++) {
      sum += this.at(lag);
      sums[lag] = sum;
    }
    this.sumsKnown = bars;
  }

  private scanDeviations(bars: Whole): void {
    const deviations = this.deviations;
    const newest = this.at(1);
    let sum = deviations[this.deviationsKnown];
    for (let lag = this.deviationsKnown + 1; lag <= bars; lag++) {
      sum += this.at(lag) - newest;
      deviations[lag] = sum;
    }
    this.deviationsKnown = bars;
  }

  /** Finds the highest of `sign` × value, and returns `bars`. */
  private scanExtremes(lags: Integers, known: Whole, bars: Whole, sign: number): Whole {
    let bestLag = known > 0 ? lags[known] : 1;
    let best = sign * this.at(bestLag);
    for (let lag = known + 1; lag <= bars; lag++) {
      const value = sign * this.at(lag);
      if (value > best) {
        best = value;
        bestLag = lag;
      }
      lags[lag] = bestLag;
    }
    return bars;
  }

  /** The extreme of lags 1 to `last` serves, unless it is newer than `first`. */
  private extremeFrom(first: Whole, last: Whole, extremeLag: Whole, sign: number): number {
    if (extremeLag >= first) return this.at(extremeLag);
    let best = sign * this.at(first);
    for (let lag = first + 1; lag <= last; lag++) if (sign * this.at(lag) > best) best = sign * this.at(lag);
    return sign * best;
  }
}
