const MOST_DECIMALS = 18;
/** Parsed from text, so that each is exact on every engine. */
const SCALES = Array.from({ length: MOST_DECIMALS + 1 }, (_, decimals) => Number(`1e${decimals}`));
const CENT_DECIMALS = 2;
/** A few odd prints, such as a trade at the midpoint, do not make the tick finer. */
const SHARE_ON_THE_TICK = 0.95;
const FLOAT64_NOISE = 1e-14;
/** Half a unit of the sixth decimal, to which vendors commonly print a float32. */
const PRINTING_ERROR = 5.01e-7;
const MOST_QUOTED_DIGITS = 10;
const FLOAT32_DIGITS = 6;
const FLAT_PRICE_DIGITS = 3;

/** The decimals at which a positive price shows that many significant digits. */
function decimalsForDigits(price: number, digits: number): number {
  const decimals = SCALES.findIndex((scale) => price * scale >= SCALES[digits - 1]);
  return decimals < 0 ? MOST_DECIMALS : decimals;
}

/** The fewest decimals that give a positive price, up to the noise of having been stored as a float. */
function decimalsOf(price: number): number {
  const single = Math.fround(price);
  const wasFloat32 = Math.abs(single - price) <= PRINTING_ERROR;
  for (let decimals = 0; decimals < MOST_DECIMALS; decimals++) {
    const units = Math.round(price * SCALES[decimals]);
    const rounded = units / SCALES[decimals];
    const isExact = Math.abs(rounded - price) <= price * FLOAT64_NOISE;
    if (isExact && units < SCALES[MOST_QUOTED_DIGITS]) return decimals;
    if (isExact || (wasFloat32 && Math.fround(rounded) === single)) {
      // Further digits are those of a calculation, such as an adjustment for dividends, and not of a quote.
      return Math.min(decimals, Math.max(CENT_DECIMALS, decimalsForDigits(price, FLOAT32_DIGITS)));
    }
  }
  return decimalsForDigits(price, FLOAT32_DIGITS);
}

/** The number of decimals in which the prices are quoted. See `detectTickSize`. */
export function detectDecimals(prices: ArrayLike<number>): number {
  const counts = new Int32Array(MOST_DECIMALS + 1);
  let total = 0;
  let first = 0;
  let isFlat = true;
  for (let index = 0; index < prices.length; index++) {
    const size = Math.abs(prices[index]);
    if (!(size > 0 && size < Infinity)) continue;
    if (total++ === 0) first = size;
    isFlat &&= size === first;
    counts[decimalsOf(size)]++;
  }
  if (total === 0) return CENT_DECIMALS;
  let decimals = 0;
  for (let covered = counts[0]; covered < total * SHARE_ON_THE_TICK; ) covered += counts[++decimals];
  return isFlat ? Math.max(decimals, CENT_DECIMALS, decimalsForDigits(first, FLAT_PRICE_DIGITS)) : decimals;
}

/**
 * The power of ten in which the prices are quoted, seeing through float noise: 16.65999984741211 counts as 16.66.
 * Calculated prices, which have no tick, get six significant digits. A flat price shows nothing of its tick, so it
 * gets one fine enough to move by.
 */
export function detectTickSize(prices: ArrayLike<number>): number {
  return Number(`1e-${detectDecimals(prices)}`);
}
