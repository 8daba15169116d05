import { mean, sampleStandardDeviation, variance } from 'simple-statistics';
import type { Column } from '../core/history.js';
import { log } from '../core/portable-math.js';
import type { Prices } from '../signals/adviser.js';
import { FEWEST_MOVES, tickOf } from './tick-of.js';

const FEWEST_QUOTES = 20;
/** An estimate counts only for what is left of it after taking off so many standard errors. */
const STANDARD_ERRORS = 3;
/** With a larger share of opens that repeat a close, they are taken for filler. */
const MOST_REPEATED_OPENS = 0.9;

/** The spread that a security's bars show, as a fraction of the price. */
export interface ObservedSpread {
  readonly spread: number;
  /** What it is at the least, allowing for the error of an estimate. */
  readonly least: number;
  /** `closes` is a bounce in closes that have no opens beside them, which a true reversal would show too. */
  readonly source: 'quotes' | 'tick' | 'bounce' | 'closes';
  /** The share of the bars that have a bid and an ask. */
  readonly quotedShare: number;
}

export type BarPrices = Prices & Readonly<Record<'high' | 'low', Column>>;

type Estimate = Omit<ObservedSpread, 'quotedShare'>;

/** The bars that a security has from one bar to another. */
export function barsWithClose({ close }: Pick<Prices, 'close'>, firstBar: number, lastBar: number): number[] {
  const bars = new Array<number>(Math.max(0, lastBar - firstBar + 1));
  let count = 0;
  for (let bar = firstBar; bar <= lastBar; bar++) if (close.at(bar) > 0) bars[count++] = bar;
  bars.length = count;
  return bars;
}

/** Files without real opens fill them in with the bar's own close, or with the close before. */
export function repeatedOpens({ open, close }: Pick<Prices, 'open' | 'close'>, bars: readonly number[]) {
  let [own, previous] = [0, 0];
  for (let index = 1; index < bars.length; index++) {
    const price = open.at(bars[index]);
    if (price === close.at(bars[index - 1])) previous++;
    else if (!(price > 0) || price === close.at(bars[index])) own++;
  }
  return { ownClose: own / (bars.length - 1), previousClose: previous / (bars.length - 1) };
}

function meanAndLeast(values: number[]): [number, number] {
  const error = sampleStandardDeviation(values) / Math.sqrt(values.length);
  const usual = mean(values);
  return [Math.max(0, usual), Math.max(0, usual - STANDARD_ERRORS * error)];
}

/** Roll's estimate. Where trades fall on the bid or the ask at random, the moves into and out of them covary by −s² / 4. */
function bounceOf(into: number[], outOf: number[]): Estimate {
  const [usualInto, usualOutOf] = [mean(into), mean(outOf)];
  const squares = into.map((move, index) => -4 * (move - usualInto) * (outOf[index] - usualOutOf));
  const [spread, least] = meanAndLeast(squares).map(Math.sqrt);
  return { source: 'bounce', spread, least };
}

/** A true reversal looks like a bounce too, so an estimate counts only as far as a second sign bears it out. */
function smallerOf(one: Estimate, other: Estimate): Estimate {
  return { ...one, spread: Math.min(one.spread, other.spread), least: Math.min(one.least, other.least) };
}

/** A bounce is undone by the very next trade, and turns each open back as well. A true reversal takes its time. */
function bounceAtOpens(opens: number[], closes: number[]): Estimate {
  const within = closes.map((close, index) => close - opens[index]);
  const between = opens.slice(1).map((open, index) => open - closes[index]);
  const atClose = bounceOf(within.slice(0, -1), between);
  const gapsOnlyUndoIt = (atClose.spread * atClose.spread) / 4 > variance(between) / 2;
  return gapsOnlyUndoIt ? atClose : smallerOf(atClose, bounceOf(between, within.slice(1)));
}

function estimateOf(prices: BarPrices, bars: readonly number[]): Estimate {
  const logsOf = (column: Column) => bars.map((bar) => log(column.at(bar) || prices.close.at(bar)));
  const closes = logsOf(prices.close);
  const { ownClose, previousClose } = repeatedOpens(prices, bars);
  if (ownClose + previousClose < MOST_REPEATED_OPENS) return bounceAtOpens(logsOf(prices.open), closes);
  const moves = closes.slice(1).map((close, index) => close - closes[index]);
  const inCloses = bounceOf(moves.slice(0, -1), moves.slice(1));
  if (ownClose > previousClose) return { ...inCloses, source: 'closes' };
  // A random walk's range is on average twice its move. Highs at the ask and lows at the bid widen it, and a reversal does not.
  const [highs, lows] = [logsOf(prices.high), logsOf(prices.low)];
  const [, leastExcess] = meanAndLeast(
    moves.map((move, index) => highs[index + 1] - lows[index + 1] - 2 * Math.abs(move)),
  );
  return leastExcess > 0 ? inCloses : { ...inCloses, least: 0 };
}

/** The mean quoted spread, or without quotes an estimate; but at least one tick. Undefined with too few bars to tell. */
export function observeSpread(prices: BarPrices, firstBar: number, lastBar: number): ObservedSpread | undefined {
  const bars = barsWithClose(prices, firstBar, lastBar);
  if (bars.length < FEWEST_MOVES) return undefined;
  const closes = bars.map((bar) => prices.close.at(bar));
  const quotes: number[] = [];
  for (let index = 0; index < bars.length; index++) {
    const ask = prices.ask.at(bars[index]);
    const bid = prices.bid.at(bars[index]);
    const spread = (2 * (ask - bid)) / (ask + bid);
    if (spread > 0) quotes.push(spread);
  }
  const known = (source: Estimate['source'], spread: number) => ({ source, spread, least: spread });
  const quotedShare = quotes.length / bars.length;
  if (quotes.length >= FEWEST_QUOTES) return { ...known('quotes', mean(quotes)), quotedShare };
  // A price that never moves shows nothing of its tick.
  const tick = closes.some((close) => close !== closes[0]) ? tickOf(closes) : 0;
  const byTick = known('tick', tick * mean(closes.map((close) => 1 / close)));
  const estimate = estimateOf(prices, bars);
  return { ...(estimate.least > byTick.least ? estimate : byTick), quotedShare };
}
