import * as z from 'zod/mini';
import { DAY } from '../../core/bar.js';
import { WEEK, YEAR } from '../../core/calendar/clock.js';

/** A pause is a halt or a hole in the data, and no longer counts, once it has lasted both so long and so many usual bars. */
const LONGEST_PAUSE = 14 * DAY;
const LONGEST_PAUSE_BARS = 10;
/** Bars that come so many times as fast for a whole week are of a shorter kind, and the count starts again with them. */
export const NEW_PACE = 1.5;

const stretch = z.strictObject({ bars: z.number(), time: z.number() });

export const paceState = z.strictObject({ lastTime: z.nullable(z.number()), all: stretch, week: stretch });

/**
 * How often a security has a bar. Its yearly risk is reckoned from this, so too low a figure would call for too much
 * leverage. Bars over the time since the first would give one after a long halt, or where a history starts with monthly bars.
 */
export class Pace {
  state: z.infer<typeof paceState> = { lastTime: null, all: { bars: 0, time: 0 }, week: { bars: 0, time: 0 } };

  /** Infinite until time has passed. */
  get barsPerYear(): number {
    const { bars, time } = this.state.all;
    return time > 0 ? (bars * YEAR) / time : Infinity;
  }

  push(time: number): void {
    const { lastTime, all, week } = this.state;
    this.state.lastTime = time;
    if (lastTime === null) return;
    const longest = Math.max(LONGEST_PAUSE, (LONGEST_PAUSE_BARS * YEAR) / this.barsPerYear);
    const pause = all.time > 0 ? Math.min(time - lastTime, longest) : time - lastTime;
    all.bars++;
    all.time += pause;
    week.bars++;
    week.time += pause;
    if (week.time < WEEK) return;
    if (week.bars * all.time > NEW_PACE * all.bars * week.time) Object.assign(all, week);
    week.bars = week.time = 0;
  }
}
