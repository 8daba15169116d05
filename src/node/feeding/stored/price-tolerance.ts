import type { Bar } from '../../../core/bar.js';
import { PRICES, type StoredBars } from './stored-bars.js';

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
