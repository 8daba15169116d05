/**
 * `Math.exp`, `Math.log` and `**` round differently from one JavaScript engine to the next. These use only the
 * operations that IEEE 754 fixes exactly (+ − × ÷), so they give the same bits everywhere, within a few units in the
 * last place of the true value. Whatever steers evolution or is stored in a snapshot must use them. The kernel
 * compiles this file too, and would take `1 / 3` for a division of integers.
 */
import { exponentOf, mantissaOf, powerOfTwo } from './kernel/portable.js';

// ln 2 in two parts: the first ends in enough zero bits that its product with any exponent is exact.
const LN2_HIGH = 0.6931471803691238;
const LN2_LOW = 1.9082149292705877e-10;
const SMALLEST_NORMAL = 2.2250738585072014e-308;

/** ln x = 2 atanh((x − 1) / (x + 1)), whose series converges fast for x between 1/√2 and √2. */
function logNearOne(x: number): number {
  const s = (x - 1) / (x + 1);
  const q = s * s;
  const tail = 1.0 / 11 + q * (1.0 / 13 + q * (1.0 / 15 + q * (1.0 / 17 + q * (1.0 / 19 + q * (1.0 / 21)))));
  return 2 * s + 2 * s * q * (1.0 / 3 + q * (1.0 / 5 + q * (1.0 / 7 + q * (1.0 / 9 + q * tail))));
}

function logFarFromOne(x: number): number {
  if (!(x > 0)) return x === 0 ? -Infinity : Number.NaN;
  if (x === Infinity) return x;
  const boost = x < SMALLEST_NORMAL ? 54 : 0;
  const normal = x * powerOfTwo(boost);
  let exponent = exponentOf(normal) - boost;
  let mantissa = mantissaOf(normal);
  if (mantissa > Math.SQRT2) {
    mantissa /= 2;
    exponent++;
  }
  return exponent * LN2_HIGH + (logNearOne(mantissa) + exponent * LN2_LOW);
}

export function log(x: number): number {
  return x >= Math.SQRT1_2 && x <= Math.SQRT2 ? logNearOne(x) : logFarFromOne(x);
}

export function exp(x: number): number {
  if (x > 710) return Infinity;
  if (x < -746) return 0;
  const twos = Math.round(x * Math.LOG2E);
  const r = x - twos * LN2_HIGH - twos * LN2_LOW;
  const far = 1 / 362880 + r * (1 / 3628800 + r * (1 / 39916800 + r * (1 / 479001600 + r * (1 / 6227020800))));
  const near = 1 / 24 + r * (1 / 120 + r * (1 / 720 + r * (1 / 5040 + r * (1 / 40320 + r * far))));
  const series = 1 + (r + r * r * (1 / 2 + r * (1 / 6 + r * near)));
  const half = twos >> 1;
  return series * powerOfTwo(half) * powerOfTwo(twos - half);
}

/** For a base that is not negative. */
export function pow(base: number, exponent: number): number {
  return exponent === 0 ? 1 : exp(exponent * log(base));
}

export function clamp(value: number, lowest: number, highest: number): number {
  if (value < lowest) return lowest;
  if (value > highest) return highest;
  return value;
}
