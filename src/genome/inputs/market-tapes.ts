import * as z from 'zod/mini';
import { log } from '../../core/portable-math.js';
import { float64Array } from '../../core/state-schema.js';
import { TAPE_LENGTH, Tape } from './tape.js';
import { deviationOf } from './volatility.js';

export const QUOTE_FIELDS = ['open', 'high', 'low', 'close', 'volume', 'bid', 'ask'] as const;

/** A bar with nothing left out. A bid or ask of 0 is unknown. */
export type Quote = Record<(typeof QUOTE_FIELDS)[number], number>;

export const tapeState = float64Array.check(z.refine((values) => values.length === TAPE_LENGTH));
export const marketTapesState = z.record(z.enum(QUOTE_FIELDS), tapeState);

/** The bars of returns behind `recentVolatility`. */
const RECENT_BARS = 50;

/** The recent bars of the real or the virtual market. */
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
  readonly gains = new Tape();
  readonly losses = new Tape();
  readonly inflows = new Tape();
  readonly outflows = new Tape();
  readonly logReturns = new Tape();
  readonly squaredLogReturns = new Tape();
  /** In the order that assembly/stand-ins/market-tapes.ts expects. */
  readonly all = [
    ...QUOTE_FIELDS.map((field) => this[field]),
    ...[this.rises, this.gains, this.losses, this.inflows, this.outflows, this.logReturns, this.squaredLogReturns],
  ];
  private recent = Number.NaN;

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
    this.recent = this.measureRecent();
  }

  recentVolatility(): number {
    return this.recent;
  }

  /** As `volatility` would, in one pass that keeps no partial sums. */
  private measureRecent(): number {
    let sum = 0;
    let squares = 0;
    for (let lag = 1; lag <= RECENT_BARS; lag++) {
      const value = this.logReturns.at(lag);
      sum += value;
      squares += value * value;
    }
    return deviationOf(sum, squares, RECENT_BARS);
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
