import type { Bar } from '../../core/bar.js';
import { ewMean } from '../../core/numbers.js';
import type { Entry } from '../table/row-reader.js';
import { factorBetween } from './price-factor.js';

/** The most bars in a row whose closes may be bad. */
export const LONGEST_SPIKE = 3;
const MEMORY = 50;
const FEWEST_TELLING_BARS = 5;
/** A spike is at least this factor, and this many usual moves. Highs and lows go further than closes in a real panic. */
const SPIKE = { close: { factor: 1.1, moves: 25 }, extreme: { factor: 1.25, moves: 100 } };
/** However wild the series, or however little of it has been seen, this is too far. */
const FAR = 3;
/** News brings volume, and a bad quote does not. So many times the usual volume vouches for a jump up to this factor. */
const NEWS = { volumes: 2.5, factor: 5 };

export interface Spike {
  field: 'open' | 'high' | 'low' | 'close' | 'bid' | 'ask';
  /** The price from which it jumps. */
  usual: number;
}

/** Finds bars with a price far from those on both sides of it. A jump of the close waits for the bars that follow. */
export class SpikeCheck {
  /** Bars whose closes have jumped and have not come back yet. */
  readonly waiting: Entry[] = [];
  private previous = Number.NaN;
  private usualMove = 0;
  private usualVolume = 0;
  private bars = 0;
  /** Until a bar has been sound, a column that is far from the close may just hold something else. */
  private hasSoundBar = false;
  /** So the first bar waits for the second, if it has such a column. */
  private first: { entry: Entry; spike: Spike } | undefined;

  constructor(private readonly onVerdict: (entry: Entry, spike: Spike | undefined) => void) {}

  push(entry: Entry): void {
    const { waiting, previous } = this;
    const { close } = entry.bar;
    if (waiting.length === 0) {
      if (close > 0 && this.isFar(entry.bar, factorBetween(close, previous), SPIKE.close)) waiting.push(entry);
      else this.settle(entry);
      return;
    }
    const jump = Math.min(2, ...waiting.map(({ bar }) => factorBetween(bar.close, previous)));
    if (close > 0 && factorBetween(close, previous) - 1 < (jump - 1) / 4) {
      this.settleFirst(true);
      for (const bad of waiting.splice(0)) this.onVerdict(bad, { field: 'close', usual: previous });
      this.push(entry);
    } else if (waiting.push(entry) > LONGEST_SPIKE) this.takeFirstForReal();
  }

  /** No bar follows. The jumps that wait are taken for real ones, or else are left waiting. */
  end(areJumpsReal: boolean): void {
    while (areJumpsReal && this.waiting.length > 0) this.takeFirstForReal();
    this.settleFirst(false);
  }

  private takeFirstForReal(): void {
    const [first, ...others] = this.waiting.splice(0);
    this.settle(first);
    for (const entry of others) this.push(entry);
  }

  private isFar({ volume = 0 }: Bar, factor: number, { factor: least, moves }: typeof SPIKE.close): boolean {
    if (factor < NEWS.factor && this.usualVolume > 0 && volume > NEWS.volumes * this.usualVolume) return false;
    if (factor >= FAR) return this.usualMove < 0.25;
    return this.bars >= FEWEST_TELLING_BARS && factor >= least && factor - 1 > moves * this.usualMove;
  }

  /** For a bar whose close is believed. */
  private settle(entry: Entry): void {
    const { bar } = entry;
    const spike = bar.close > 0 ? this.spikeWithin(bar) : undefined;
    if (bar.close > 0 && this.previous > 0) {
      const move = Math.min(factorBetween(bar.close, this.previous), 2) - 1;
      this.usualMove = ewMean(this.usualMove, move, Math.min(++this.bars, MEMORY));
      this.usualVolume = ewMean(this.usualVolume, bar.volume ?? 0, Math.min(this.bars, MEMORY));
    }
    const isFirst = this.bars === 0 && Number.isNaN(this.previous);
    this.previous = bar.close > 0 ? bar.close : Number.NaN;
    this.settleFirst(!spike);
    if (isFirst && spike) {
      this.first = { entry, spike };
      return;
    }
    this.hasSoundBar ||= !spike;
    this.onVerdict(entry, this.hasSoundBar ? spike : undefined);
  }

  private settleFirst(isSpike: boolean): void {
    if (this.first) this.onVerdict(this.first.entry, isSpike ? this.first.spike : undefined);
    this.first = undefined;
  }

  private spikeWithin(bar: Bar): Spike | undefined {
    const before = this.previous || bar.close;
    const lowest = Math.min(before, bar.close);
    const highest = Math.max(before, bar.close);
    const { close, open = close, high = close, low = close, bid = close, ask = close } = bar;
    const top = Math.max(open, high, low, bid, ask);
    const bottom = Math.min(open, high, low, bid, ask);
    // Nearly every bar ends here.
    if (bottom > 0 && Math.max(top / highest, lowest / bottom) < SPIKE.close.factor) return undefined;
    for (const field of ['open', 'high', 'low', 'bid', 'ask'] as const) {
      const price = bar[field] ?? 0;
      const factor = Math.max(price / highest, lowest / price);
      const isSpike = price > 0 && this.isFar(bar, factor, field === 'open' ? SPIKE.close : SPIKE.extreme);
      // A price that overshoots a real jump has not come back.
      if (isSpike && highest / lowest - 1 < (Math.min(factor, 2) - 1) / 2) return { field, usual: before };
      if (isSpike && factor > FAR * FAR) return { field, usual: bar.close };
    }
    return undefined;
  }
}
