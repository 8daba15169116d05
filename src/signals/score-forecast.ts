import { withoutNegativeZero } from '../core/numbers.js';

/** Bounds on the size of a forecast change, as fractions of the price. Both are inclusive. */
export interface SignificantRange {
  readonly min: number;
  readonly max: number;
}

export const RIGHT = 1;
export const WRONG = -1;
export const INSIGNIFICANT = 0;

/** A price rounded to the tick can differ in its last bits from the same price read from a file. */
const ROUNDING_NOISE = 1e-12;

export function isSignificant(expectedReturn: number, { min, max }: SignificantRange): boolean {
  return Math.abs(expectedReturn) >= min && Math.abs(expectedReturn) <= max;
}

/** 1 for a forecast rise, −1 for a fall, 0 for no change or one outside `range`; NaN when there is no forecast. */
export function forecastDirection(forecast: number, close: number, range?: SignificantRange): number {
  const change = forecast / close - 1;
  const size = Math.abs(change);
  if (size <= ROUNDING_NOISE) return 0;
  if (range && (size < range.min - ROUNDING_NOISE || size > range.max + ROUNDING_NOISE)) return 0;
  return Math.sign(change);
}

/**
 * Scores the forecast made at `previousClose` against the `close` that followed: RIGHT, WRONG, or INSIGNIFICANT when
 * either of them shows no change or the forecast lies outside `range`. NaN when any of the three is missing.
 * Directional accuracy is the mean of (score + 1) / 2, and directional significance the mean of |score|.
 */
export function scoreForecast(
  forecast: number,
  previousClose: number,
  close: number,
  range?: SignificantRange,
): number {
  return withoutNegativeZero(forecastDirection(forecast, previousClose, range) * Math.sign(close - previousClose));
}

/** Weighted accuracy gives each bar this share of the weight of the next. */
export const ACCURACY_DECAY = 0.97;
/** The most bars that weighted accuracy looks at. They carry 99% of the weight. */
export const WEIGHTED_ACCURACY_BARS = 151;
