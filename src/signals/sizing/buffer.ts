import { sumOfSizes } from '../../core/numbers.js';
import { clamp } from '../../core/portable-math.js';
import type { TransactionCost } from './policy.js';

/** Weights are left alone until they are off by this share of their sum. */
const LEAST_TURNOVER = 0.2;

/**
 * Moves a holding only as far as pays: to the nearest one that an expected return within `hurdle` times the cost of the
 * forecast would call for. `perUnit` is the expected return that calls for a holding of 1.
 */
export function applyBuffer(
  held: number,
  expected: number,
  perUnit: number,
  hurdle: number,
  { cost, fixedCost }: TransactionCost,
): number {
  const margin = hurdle * Math.max(0, cost + fixedCost);
  return clamp(held, (expected - margin) / perUnit, (expected + margin) / perUnit);
}

export function isWorthMoving(standing: ArrayLike<number>, wanted: ArrayLike<number>): boolean {
  let turnover = 0;
  for (let index = 0; index < wanted.length; index++) turnover += Math.abs(wanted[index] - standing[index]);
  return turnover > LEAST_TURNOVER * sumOfSizes(wanted);
}
