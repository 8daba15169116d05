import * as z from 'zod/mini';
import { log } from '../../core/portable-math.js';
import { float64Array } from '../../core/state-schema.js';
import { TAPE_LENGTH, Tape } from './tape.js';

export const QUOTE_FIELDS = ['open', 'high', 'low', 'close', 'volume', 'bid', 'ask'] as const;

/** A bar with nothing left out. A bid or ask of 0 is unknown. */
export type Quote = Record<(typeof QUOTE_FIELDS)[number], number>;

export const tapeState = float64Array.check(z.refine((values) => values.length === TAPE_LENGTH));
export const marketTapesState = z.record(z.enum(QUOTE_FIELDS), tapeState);

/** The bars of returns behind `recentVolatility`. */
const RECENT_BARS = 50;

/** 100 × up / (up + down), or 50 when nothing moved. */
function upwardPercent(up: number, down: number): number {
  return up + down > 0 ? (100 * up) / (up + down) : 50;
}

/** The recent bars of the real or the virtual market, and the indicators on them. */
export class MarketTapes {
  readonly open = new Tape();
  readonly high = new Tape();
  readonly low = new Tape();
  readonly close = new Tape();
  readonly volume = new Tape();
  readonly bid = new Tape();
  readonly ask = new Tape();
  /** 1 for a bar that closed above the one before. */
  readonly rises = new Tape();
  private readonly gains = new Tape();
  private readonly losses = new Tape();
  private readonly inflows = new Tape();
  private readonly outflows = new Tape();
  readonly logReturns = new Tape();
  readonly squaredLogReturns = new Tape();
  private recent = 0;

  push({ open, high, low, close, volume, bid, ask }: Quote): void {
    const isFirst = this.close.at(1) === 0;
    const previous = isFirst ? close : this.close.at(1);
    const typical = (high + low + close) / 3;
    const previousTypical = isFirst ? typical : (this.high.at(1) + this.low.at(1) + previous) / 3;
    const logReturn = log(close / previous);
    this.open.push(open);
    this.high.push(high);
    this.low.push(low);
    this.close.push(close);
    this.volume.push(volume);
    this.bid.push(bid);
    this.ask.push(ask);
    this.rises.push(close > previous ? 1 : 0);
    this.gains.push(Math.max(0, close - previous));
    this.losses.push(Math.max(0, previous - close));
    this.inflows.push(typical > previousTypical ? typical * volume : 0);
    this.outflows.push(typical < previousTypical ? typical * volume : 0);
    this.logReturns.push(logReturn);
    this.squaredLogReturns.push(logReturn * logReturn);
    this.recent = this.volatility(RECENT_BARS);
  }

  /** The sample standard deviation of the last log returns. */
  volatility(bars: number): number {
    const sum = this.logReturns.sum(bars);
    return Math.sqrt(Math.max(0, (this.squaredLogReturns.sum(bars) - (sum * sum) / bars) / (bars - 1)));
  }

  recentVolatility(): number {
    return this.recent;
  }

  /** Starts at the oldest close of the window; each later one has the weight 2 / (bars + 1). */
  exponentialAverage(bars: number): number {
    const weight = 2 / (bars + 1);
    let average = this.close.at(bars);
    for (let lag = bars - 1; lag >= 1; lag--) average += weight * (this.close.at(lag) - average);
    return average;
  }

  relativeStrength(bars: number): number {
    return upwardPercent(this.gains.sum(bars), this.losses.sum(bars));
  }

  /** Money flow is the typical price, (high + low + close) / 3, times the volume. */
  moneyFlow(bars: number): number {
    return upwardPercent(this.inflows.sum(bars), this.outflows.sum(bars));
  }

  /** Fast %K less %D, which is the mean of the last three %K. Summing differences makes three equal %K give 0. */
  stochasticLead(bars: number): number {
    const { low, high } = this;
    // The three windows share lags 3 … bars.
    let lowest = low.at(3);
    let highest = high.at(3);
    for (let lag = 4; lag <= bars; lag++) {
      lowest = Math.min(lowest, low.at(lag));
      highest = Math.max(highest, high.at(lag));
    }
    const now = this.percentK(1, lowest, highest, 1, 2);
    const before = this.percentK(2, lowest, highest, 2, bars + 1);
    return (now - before + (now - this.percentK(3, lowest, highest, bars + 1, bars + 2))) / 3;
  }

  /** Where a close lies in a range that is widened by the bars at two more lags. */
  private percentK(closeLag: number, lowest: number, highest: number, oneLag: number, otherLag: number): number {
    const { low, high } = this;
    const bottom = Math.min(lowest, low.at(oneLag), low.at(otherLag));
    const top = Math.max(highest, high.at(oneLag), high.at(otherLag));
    return top > bottom ? (100 * (this.close.at(closeLag) - bottom)) / (top - bottom) : 50;
  }

  saveState(): z.infer<typeof marketTapesState> {
    const entries = QUOTE_FIELDS.map((field) => [field, this[field].oldestFirst()]);
    return Object.fromEntries(entries);
  }

  /** Replays the saved bars. Only the oldest bar's change is lost, and no window reaches it. */
  loadState(state: z.infer<typeof marketTapesState>): void {
    if (state.close[0] === 0) return;
    for (let index = 0; index < TAPE_LENGTH; index++) {
      this.push(Object.fromEntries(QUOTE_FIELDS.map((field) => [field, state[field][index]])) as Quote);
    }
  }
}
