import * as z from 'zod/mini';
import { DAY } from '../bar.js';
import { real } from '../schema.js';
import { YEAR } from './clock.js';

/** Markets change their working week, and tick rates change faster still. */
const DAYS_MEMORY = 4 * YEAR;
const BARS_MEMORY = 90 * DAY;
/** The usual number of trading days in a year counts for as much as this much evidence. */
const USUAL_WEIGHT = YEAR / 4;

const sum = real({ min: 0 });
export const barRateState = z.strictObject({ days: sum, elapsed: sum, bars: sum, tradingTime: sum });

/** Fading sums that tell how many trading days a year has, and how many bars come in a stretch of trading. */
export class BarRate {
  private sums = { days: 0, elapsed: 0, bars: 0, tradingTime: 0 };

  observe(elapsed: number, days: number, tradingTime: number): void {
    const { sums } = this;
    const keptDays = DAYS_MEMORY / (DAYS_MEMORY + elapsed);
    sums.days = sums.days * keptDays + days;
    sums.elapsed = sums.elapsed * keptDays + elapsed;
    const keptBars = BARS_MEMORY / (BARS_MEMORY + tradingTime);
    sums.bars = sums.bars * keptBars + 1;
    sums.tradingTime = sums.tradingTime * keptBars + tradingTime;
  }

  daysPerYear(usual: number): number {
    return (this.sums.days * YEAR + usual * USUAL_WEIGHT) / (this.sums.elapsed + USUAL_WEIGHT);
  }

  /** NaN until trading time has passed. */
  barsIn(tradingTime: number): number {
    return this.sums.tradingTime > 0 ? (this.sums.bars * tradingTime) / this.sums.tradingTime : Number.NaN;
  }

  reset(): void {
    this.sums = { days: 0, elapsed: 0, bars: 0, tradingTime: 0 };
  }

  saveState(): z.infer<typeof barRateState> {
    return { ...this.sums };
  }

  loadState(state: z.infer<typeof barRateState>): void {
    this.sums = { ...state };
  }
}
