import { type Bar, wallClock } from '../../../core/bar.js';
import { type BarInterval, detectInterval } from '../../../core/bar-interval.js';
import type { Column } from '../../../core/history.js';

/** What messages call the owner of stored bars. */
export type Noun = 'model' | 'portfolio';

export const startAnew = (noun: Noun) =>
  `evolve a new ${noun} with "adaptive-market ${noun === 'model' ? 'run' : noun}"`;

export const PRICES = ['close', 'open', 'high', 'low'] as const;
const TELLING_BARS = 256;

/** The bars of one security that have been taken, as columns. Both ends are read anew at each use. */
export interface StoredBars {
  readonly history: { readonly firstBar: number; readonly lastBar: number };
  readonly columns: Readonly<Record<(typeof PRICES)[number] | 'time' | 'utcOffset' | 'volume', Column>>;
  readonly custom?: readonly Column[];
}

function storedBar({ columns }: StoredBars, number: number): Bar {
  const [close, open, high, low] = PRICES.map((name) => columns[name].at(number));
  return { time: columns.time.at(number), utcOffset: columns.utcOffset.at(number) || 0, open, high, low, close };
}

/** The last ones, oldest first. */
export function recentBars(stored: StoredBars, count = TELLING_BARS): Bar[] {
  const { firstBar, lastBar } = stored.history;
  const length = Math.min(count, lastBar - firstBar + 1);
  return Array.from({ length }, (_, index) => storedBar(stored, lastBar - length + 1 + index));
}

/** Undefined while there are too few bars to be sure of it. */
export function storedInterval(stored: StoredBars): BarInterval | undefined {
  const bars = recentBars(stored);
  return bars.length >= 5 ? detectInterval(bars.map(wallClock)) : undefined;
}

/** Vendors that hold prices as 32-bit floats give other last digits from one download to the next. */
const PRICE_NOISE = 2e-6;

/** How far rescaled prices, up to some bar, may be from the vendor's, who rounded its own. */
export interface Rounding {
  toBar: number;
  absolute: number;
  relative: number;
}

export function toleranceOf(price: number, number: number, rounding: Rounding | undefined): number {
  const isRescaled = rounding !== undefined && number <= rounding.toBar;
  return price * PRICE_NOISE + (isRescaled ? rounding.absolute + rounding.relative * price : 0);
}

/** The first of the bar's prices that is not the stored one. */
export function revisedPrice(bar: Bar, { columns }: StoredBars, number: number, rounding: Rounding | undefined) {
  return PRICES.find((name) => {
    const known = columns[name].at(number);
    return Math.abs((bar[name] ?? Number.NaN) - known) > toleranceOf(known, number, rounding);
  });
}
