import { exp } from '../core/portable-math.js';

const TERMS = 80;
/** Below this the power series is accurate, and above it the continued fraction. */
const CROSSOVER = 2.5;

/** The chance that a standard normal number is above z, to about 13 significant digits far into the tail. */
export function upperTail(z: number): number {
  if (z < 0) return 1 - upperTail(-z);
  const density = exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
  if (z < CROSSOVER) {
    let series = 1;
    for (let term = TERMS; term > 0; term--) series = 1 + (series * z * z) / (2 * term + 1);
    return 0.5 - density * z * series;
  }
  let fraction = z;
  for (let term = TERMS; term > 0; term--) fraction = z + term / fraction;
  return density / fraction;
}

/** The z above which lies this much probability. */
export function upperQuantile(probability: number): number {
  let low = -40;
  let high = 40;
  for (let step = 0; step < 64; step++) {
    const middle = (low + high) / 2;
    if (upperTail(middle) > probability) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}
