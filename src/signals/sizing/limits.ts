import { sumOfSizes, withoutNegativeZero } from '../../core/numbers.js';
import { clamp } from '../../core/portable-math.js';
import type { Candidate, Mandate } from './policy.js';

/** A position may drift to this multiple of its advice or its limit before it is cut back. */
export const MAX_OVERWEIGHT = 1.25;
/**
 * A short grows as it loses, and a part of wealth as it gains. Once it is overweight, it is cut back: to this share of
 * the advice, and the next time to the advice again, since only a change of advice is a trade.
 */
export const CUT_BACK = 0.95;
/** Weights that add up to a limit can pass it by so much through rounding alone. */
export const WEIGHT_ROUNDING = 1e-9;

/** The largest exposure that the limit and the volatility target allow, where an exposure of 1 has this variance a bar. */
export function volatilityCap(
  { maxExposure, volatilityTarget, barsPerYear }: Pick<Mandate, 'maxExposure' | 'volatilityTarget' | 'barsPerYear'>,
  variance: number,
): number {
  const yearly = Math.sqrt(variance * barsPerYear);
  return volatilityTarget > 0 && yearly > 0 ? Math.min(maxExposure, volatilityTarget / yearly) : maxExposure;
}

/**
 * Brings `weights` within each security's limit, and their sum within `cap`. What a limit cuts off stays in cash. A
 * security with no bar keeps its standing weight.
 */
export function applyLimits(
  weights: Float64Array,
  standing: ArrayLike<number>,
  candidates: readonly Candidate[],
  { allowShort }: Pick<Mandate, 'allowShort'>,
  cap: number,
): void {
  let untradable = 0;
  for (let index = 0; index < candidates.length; index++) {
    const { bar, maxWeight } = candidates[index];
    weights[index] = bar ? clamp(weights[index], allowShort ? -maxWeight : 0, maxWeight) : 0;
    if (!bar) untradable += Math.abs(standing[index]);
  }
  const room = Math.max(0, cap - untradable);
  const asked = sumOfSizes(weights);
  const fit = asked > room + WEIGHT_ROUNDING ? room / asked : 1;
  for (let index = 0; index < candidates.length; index++)
    weights[index] = candidates[index].bar ? withoutNegativeZero(fit * weights[index]) : standing[index];
}

export function breachesLimits(
  weights: ArrayLike<number>,
  candidates: readonly Candidate[],
  { maxExposure, allowShort }: Pick<Mandate, 'maxExposure' | 'allowShort'>,
): boolean {
  for (let index = 0; index < candidates.length; index++)
    if (Math.abs(weights[index]) > candidates[index].maxWeight || (weights[index] < 0 && !allowShort)) return true;
  return sumOfSizes(weights) > maxExposure + WEIGHT_ROUNDING;
}

/** Whether the setting of this path is one whose change is followed at once, however small the step. */
export const isLimit = (setting: string) => /^(weights|maxWeight|sizing|securities)\b/.test(setting);
