import type { Bar } from '../../../core/bar.js';
import { detectDecimals, detectTickSize } from '../../../core/tick-size.js';
import { factorBetween } from '../../../quotes/series/price-factor.js';
import { BarMatcher } from './bar-matcher.js';
import { PRICES, type Rounding, revisedPrice, type StoredBars, toleranceOf } from './stored-bars.js';

/** A vendor's adjustment of the past, for a dividend or a split. */
export interface Restatement {
  /** What takes the last stored close exactly to the vendor's. */
  factor: number;
  /** What fits all the prices best, which differs from it by rounding. */
  fittedFactor: number;
  /** 1 unless the volumes were adjusted too. */
  volumeFactor: number;
  /** The tick of the new prices. */
  tickSize: number;
  /** For comparing the rescaled prices with later downloads. */
  rounding: Rounding;
  /** Bars up to this one were adjusted by more, since the vendor was late with an adjustment. 0 if none were. */
  lateUpTo: number;
}

interface Pair {
  number: number;
  bar: Bar;
}

/** Bars in a row, newest first, and the factors that fit them all. */
interface Stretch {
  pairs: Pair[];
  least: number;
  most: number;
}

/** Covers prices that are rounded to six significant digits. */
const RELATIVE_NOISE = 1e-5;
const TELLING_BARS = 200;
const FEWEST_BARS = 3;
const MOST_STRETCHES = 5;
/** A model that took a larger step for a real move is better evolved anew. */
const LARGEST_LATE_STEP = 1.15;

function pairsOf(stored: StoredBars, bars: readonly Bar[]): Pair[] {
  const matcher = new BarMatcher(stored);
  const pairs: Pair[] = [];
  for (const bar of bars) {
    const match = matcher.next(bar);
    if (match.is === 'new') break;
    if (match.is === 'known') pairs.push({ number: match.number, bar });
  }
  return pairs;
}

/** Half a unit of the last decimal, where the prices have the fewest. */
function roundingOf(closes: readonly number[]): number {
  const decimals = Math.min(detectDecimals(closes.slice(0, TELLING_BARS)), detectDecimals(closes.slice(-TELLING_BARS)));
  return Number(`0.5e-${decimals}`);
}

const overlap = (one: Stretch, other: Stretch) => Math.max(one.least, other.least) <= Math.min(one.most, other.most);
const fitsOne = ({ least, most }: Stretch) => least <= 1 && most >= 1;
const middleOf = ({ least, most }: Stretch) => (least + most) / 2;

/** Joins bars into stretches. One that fits neither its own prices nor its neighbours is a correction, and is left out. */
function stretchesOf(singles: readonly Stretch[]): Stretch[] {
  const sound = singles.filter(({ least, most }) => least <= most);
  const stretches: Stretch[] = [];
  for (const [index, single] of sound.entries()) {
    const current = stretches.at(-1);
    if (current && overlap(current, single)) {
      current.pairs.push(single.pairs[0]);
      current.least = Math.max(current.least, single.least);
      current.most = Math.min(current.most, single.most);
    } else if (!current || !sound.slice(index + 1, index + FEWEST_BARS).some((later) => overlap(current, later))) {
      stretches.push(single);
    }
  }
  if (stretches.length === 1) return stretches;
  return stretches.filter((stretch, index) => stretch.pairs.length >= FEWEST_BARS || (index === 0 && fitsOne(stretch)));
}

function volumeFactorOf({ columns }: StoredBars, pairs: readonly Pair[], factor: number): number {
  const sum = (volumeOf: (pair: Pair) => number) => pairs.reduce((total, pair) => total + volumeOf(pair), 0);
  const ratio = sum(({ bar }) => bar.volume ?? 0) / sum(({ number }) => columns.volume.at(number));
  return factorBetween(ratio, 1 / factor) < factorBetween(ratio, 1) ? 1 / factor : 1;
}

/**
 * Whether the bars of a download are the stored ones times a factor, within rounding. A few bars may differ in other ways,
 * which is for the caller to find. Bars up to `acceptedTo` are known to differ, and count only if there are no others.
 */
export function findRestatement(
  stored: StoredBars,
  bars: readonly Bar[],
  { acceptedTo = 0, rounding }: { acceptedTo?: number; rounding?: Rounding | undefined } = {},
): Restatement | undefined {
  const { columns, history } = stored;
  const all = pairsOf(stored, bars);
  const trusted = all.filter(({ number }) => number > acceptedTo);
  const pairs = trusted.length > 0 ? trusted : all.slice(-4 * FEWEST_BARS);
  const revised = pairs.filter(({ bar, number }) => revisedPrice(bar, stored, number, rounding)).length;
  if (revised === 0 || revised < Math.min(FEWEST_BARS, pairs.length)) return undefined;

  const newSlack = roundingOf(all.map(({ bar }) => bar.close));
  // Rescaled prices no longer show how they were rounded.
  const unscaled = all.filter(({ number }) => number > (rounding?.toBar ?? 0));
  const oldSlack =
    unscaled.length >= FEWEST_BARS ? roundingOf(unscaled.map(({ number }) => columns.close.at(number))) : newSlack;
  const pricesOf = ({ bar, number }: Pair) =>
    PRICES.flatMap((name) => (bar[name] === undefined ? [] : [{ now: bar[name], was: columns[name].at(number) }]));
  const singleOf = (pair: Pair): Stretch => {
    const single = { pairs: [pair], least: 0, most: Infinity };
    for (const { now, was } of pricesOf(pair)) {
      const slack = oldSlack + toleranceOf(was, pair.number, rounding) + RELATIVE_NOISE * was;
      single.least = Math.max(single.least, (now - newSlack) / (was + slack));
      single.most = Math.min(single.most, (now + newSlack) / Math.max(0, was - slack));
    }
    return single;
  };
  const stretches = stretchesOf(pairs.map(singleOf).reverse());
  const [newest] = stretches;
  const fitted = stretches.flatMap((stretch) => stretch.pairs);
  const distinctPrices = new Set(
    fitted
      .slice(0, TELLING_BARS)
      .flatMap(pricesOf)
      .map(({ was }) => was),
  ).size;
  const areFew = pairs.length - fitted.length <= Math.max(pairs.length > FEWEST_BARS ? 1 : 0, pairs.length / 10);
  if (!newest || !areFew || distinctPrices < FEWEST_BARS || stretches.length > MOST_STRETCHES) return undefined;
  // An adjustment reaches back to the first bar, whereas a correction does not.
  if (fitsOne(stretches[stretches.length - 1]) && (stretches.length > 1 || revised < pairs.length / 2))
    return undefined;
  const isSplitLate = stretches.some(
    (stretch) => factorBetween(middleOf(stretch), middleOf(newest)) > LARGEST_LATE_STEP,
  );
  if (isSplitLate) return undefined;

  const prices = newest.pairs.flatMap(pricesOf);
  const factor = prices[0].now / prices[0].was;
  const fittedFactor = prices.reduce((sum, { now }) => sum + now, 0) / prices.reduce((sum, { was }) => sum + was, 0);
  const absolute = Math.max(newSlack + factor * oldSlack, factor * (rounding?.absolute ?? 0));
  const unseen = pairs[0].number > history.firstBar + 1 ? (rounding?.relative ?? 0) : 0;
  // The factor has the rounding of the two closes that it comes from.
  const bias = (newSlack + factor * oldSlack) / prices[0].now + unseen;
  const misfit = prices.reduce(
    (most, { now, was }) => Math.max(most, (Math.abs(now - factor * was) - absolute) / now),
    0,
  );
  return {
    factor,
    fittedFactor,
    volumeFactor: volumeFactorOf(stored, newest.pairs, factor),
    tickSize: detectTickSize(bars.slice(-TELLING_BARS).map(({ close }) => close)),
    rounding: { toBar: history.lastBar, absolute, relative: misfit + bias + RELATIVE_NOISE },
    lateUpTo: stretches[1]?.pairs[0].number ?? 0,
  };
}

const FEWEST_INPUT_VALUES = 10;
const INPUT_NOISE = 1e-3;

/** For each custom input, the factor by which its past has been restated, as that of an adjusted price is. Mostly 1. */
export function findInputFactors(stored: StoredBars, bars: readonly Bar[]): number[] {
  if (!stored.custom?.length) return [];
  // The last value may have been one that was overdue.
  const pairs = pairsOf(stored, bars).slice(-2 * FEWEST_INPUT_VALUES - 1, -1);
  return stored.custom.map((column, index) => {
    const ratios = pairs.map(({ bar, number }) => (bar.custom?.[index] ?? Number.NaN) / column.at(number));
    const mean = ratios.reduce((sum, ratio) => sum + ratio, 0) / ratios.length;
    const slack = Math.min(INPUT_NOISE, Math.abs(mean - 1) / 4);
    const hasMoved = new Set(pairs.map(({ number }) => column.at(number))).size >= FEWEST_INPUT_VALUES;
    const isOneFactor = mean > 0 && ratios.every((ratio) => Math.abs(ratio / mean - 1) < slack);
    return hasMoved && isOneFactor && Math.abs(mean - 1) > INPUT_NOISE ? mean : 1;
  });
}
