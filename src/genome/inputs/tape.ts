import { MAX_LAG } from '../layout.js';

/** Indicator windows are lag + 9 bars, and the stochastic and the bar-to-bar changes reach a few bars further. */
export const TAPE_LENGTH = MAX_LAG + 14;

/**
 * The recent values of one quantity. Lag 1 is the newest; a lag past the first value reads the first value.
 *
 * Window statistics come from scans that run backwards from the newest value. A scan goes only as far as the longest
 * window asked for at this bar, and serves every shorter one. Nothing is carried from bar to bar, so nothing drifts.
 */
export class Tape {
  /** Newest first from `head + 1`. The window slides down through the array, and is moved up when it hits the end. */
  private readonly values = new Float64Array(2 * TAPE_LENGTH + 1);
  private head = TAPE_LENGTH;
  private isEmpty = true;

  private readonly sums = new Float64Array(TAPE_LENGTH + 1);
  private readonly deviations = new Float64Array(TAPE_LENGTH + 1);
  private readonly lowestLags = new Int32Array(TAPE_LENGTH + 1).fill(1);
  private readonly highestLags = new Int32Array(TAPE_LENGTH + 1).fill(1);
  private sumsKnown = 0;
  private deviationsKnown = 0;
  private extremesKnown = 1;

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
    this.sumsKnown = 0;
    this.deviationsKnown = 0;
    this.extremesKnown = 1;
  }

  at(lag: number): number {
    return this.values[this.head + lag];
  }

  sum(bars: number): number {
    if (bars > this.sumsKnown) this.scanSums(bars);
    return this.sums[bars];
  }

  /** Averages the distances from the newest value, so that the mean of equal values is exactly that value. */
  mean(bars: number): number {
    if (bars > this.deviationsKnown) this.scanDeviations(bars);
    return this.at(1) + this.deviations[bars] / bars;
  }

  /** The standard deviation, with the number of bars as divisor. */
  deviation(bars: number): number {
    const mean = this.mean(bars);
    let squares = 0;
    for (let lag = 1; lag <= bars; lag++) squares += (this.at(lag) - mean) * (this.at(lag) - mean);
    return Math.sqrt(squares / bars);
  }

  /** The root mean square of the changes from one bar to the next. */
  usualStep(bars: number): number {
    let squares = 0;
    for (let lag = 1; lag <= bars; lag++)
      squares += (this.at(lag) - this.at(lag + 1)) * (this.at(lag) - this.at(lag + 1));
    return Math.sqrt(squares / bars);
  }

  /** On a tie, the most recent. */
  lagOfLowest(bars: number): number {
    if (bars > this.extremesKnown) this.scanExtremes(bars);
    return this.lowestLags[bars];
  }

  lagOfHighest(bars: number): number {
    if (bars > this.extremesKnown) this.scanExtremes(bars);
    return this.highestLags[bars];
  }

  lowest(bars: number): number {
    return this.at(this.lagOfLowest(bars));
  }

  highest(bars: number): number {
    return this.at(this.lagOfHighest(bars));
  }

  oldestFirst(): Float64Array {
    return this.values.slice(this.head + 1, this.head + 1 + TAPE_LENGTH).reverse();
  }

  private scanSums(bars: number): void {
    const { sums, values, head } = this;
    for (let lag = this.sumsKnown + 1; lag <= bars; lag++) sums[lag] = sums[lag - 1] + values[head + lag];
    this.sumsKnown = bars;
  }

  private scanDeviations(bars: number): void {
    const { deviations, values, head } = this;
    const newest = values[head + 1];
    for (let lag = this.deviationsKnown + 1; lag <= bars; lag++) {
      deviations[lag] = deviations[lag - 1] + (values[head + lag] - newest);
    }
    this.deviationsKnown = bars;
  }

  private scanExtremes(bars: number): void {
    const { lowestLags, highestLags, values, head } = this;
    let lowest = lowestLags[this.extremesKnown];
    let highest = highestLags[this.extremesKnown];
    for (let lag = this.extremesKnown + 1; lag <= bars; lag++) {
      const value = values[head + lag];
      if (value < values[head + lowest]) lowest = lag;
      if (value > values[head + highest]) highest = lag;
      lowestLags[lag] = lowest;
      highestLags[lag] = highest;
    }
    this.extremesKnown = bars;
  }
}
