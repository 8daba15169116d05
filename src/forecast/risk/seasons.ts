import * as z from 'zod/mini';
import { DAY, MINUTE, weekdayOf } from '../../core/bar.js';
import { clamp } from '../../core/portable-math.js';
import { float32Array } from '../../core/state-schema.js';

// One table holds three clocks: the hour of the day, the hour of the week, and the minute of the day.
const HOURS = 0;
const HOURS_OF_WEEK = HOURS + 24;
const MINUTES = HOURS_OF_WEEK + 7 * 24;
const SLOTS = MINUTES + 24 * 60;
/** By clock: a factor starts as if so many bars had shown it to be 1, and remembers about so many. */
const PRIOR_BARS = [6, 60, 10];
const MEMORY = [100, 200, 100];
const WIDEST_FACTOR = 1000;

const askedSlots = new Int32Array(3);

export const seasonsState = z.strictObject({ factors: float32Array, counts: float32Array });

/**
 * How much more or less than usual the variance is after a bar at a given time. Keyed by the bar before the move, it
 * needs no calendar: the factor after a session's last bar is that of the night.
 */
export class Seasons {
  private readonly factors = new Float32Array(SLOTS).fill(1);
  private readonly counts = new Float32Array(SLOTS);
  /** The present slot on each clock; −1 where the bars are too long for that clock to tell them apart. */
  private readonly slots = new Int32Array(3);

  /** Returns the factor for the move after this time, which `learn` then refers to. `barLength` is the usual time between bars. */
  moveTo(wallTime: number, barLength: number): number {
    return this.locate(wallTime, barLength, this.slots);
  }

  /** The same factor, for any time, without moving. */
  factorAt(wallTime: number, barLength: number): number {
    return this.locate(wallTime, barLength, askedSlots);
  }

  /** `surprise` is the variance that the move showed, over the one that was forecast. */
  learn(surprise: number): void {
    const { slots, factors, counts } = this;
    for (let clock = 0; clock < slots.length; clock++) {
      const slot = slots[clock];
      if (slot < 0) continue;
      counts[slot] = Math.min(counts[slot] + 1, MEMORY[clock]);
      const step = 1 + (surprise - 1) / (counts[slot] + PRIOR_BARS[clock]);
      factors[slot] = clamp(factors[slot] * step, 1 / WIDEST_FACTOR, WIDEST_FACTOR);
    }
  }

  /** It holds the live arrays. */
  saveState(): z.infer<typeof seasonsState> {
    return { factors: this.factors, counts: this.counts };
  }

  private locate(wallTime: number, barLength: number, slots: Int32Array): number {
    const { factors } = this;
    const minute = Math.floor((wallTime - DAY * Math.floor(wallTime / DAY)) / MINUTE);
    const hour = Math.floor(minute / 60);
    const isIntraday = barLength < 0.8 * DAY;
    slots[0] = isIntraday ? HOURS + hour : -1;
    slots[1] = barLength < 3 * DAY ? HOURS_OF_WEEK + 24 * weekdayOf(wallTime) + (isIntraday ? hour : 0) : -1;
    slots[2] = barLength < 50 * MINUTE ? MINUTES + minute : -1;
    let factor = 1;
    for (let clock = 0; clock < slots.length; clock++) if (slots[clock] >= 0) factor *= factors[slots[clock]];
    return factor;
  }
}
