import { clamp, pow } from '../../../core/portable-math.js';
import { WEIGHT_ROUNDING } from '../limits.js';
import { riskOf, type View } from './views.js';

/** A weight may stray from its aim by this many times the cube root of cost over volatility, as a share of its usual size. */
const BAND = 1.5;
const LEAST_BAND = 0.05;
const HALVINGS = 50;

/** How far a weight of this usual size may be from its aim before a trade pays. */
export function bandOf(view: View, usual: number): number {
  if (!(usual > 0)) return 0;
  const cost = view.cost + view.fixedCost / usual;
  const relative = cost > 0 ? BAND * pow(cost / (riskOf(view) || 1), 1 / 3) : 0;
  return usual * clamp(relative, LEAST_BAND, 1);
}

export interface Room {
  readonly standing: Float64Array;
  /** Of each weight's size, and of the sum of those. */
  readonly limits: readonly number[];
  readonly budget: number;
  readonly mostScale: number;
}

/**
 * Scales the aims up as far as the room allows, and moves each standing weight only to the edge of its band around its
 * aim. So the budget is met by those that trade anyway, and the others are left alone.
 */
export function weighWithin(
  aims: Float64Array,
  { standing, limits, budget, mostScale }: Room,
  bands?: Float64Array,
): { weights: Float64Array; scale: number } {
  const weights = new Float64Array(aims.length);
  const grossAt = (scale: number) => {
    let gross = 0;
    for (let index = 0; index < weights.length; index++) {
      const aim = scale * aims[index];
      const band = bands ? bands[index] : 0;
      const weight = clamp(standing[index], aim - band, aim + band);
      weights[index] = clamp(weight, -limits[index], limits[index]);
      gross += Math.abs(weights[index]);
    }
    return gross;
  };
  if (grossAt(mostScale) <= budget) return { weights, scale: mostScale };
  let [low, high] = [0, mostScale];
  for (let halving = 0; halving < HALVINGS; halving++) {
    const middle = (low + high) / 2;
    if (grossAt(middle) <= budget + WEIGHT_ROUNDING / 2) low = middle;
    else high = middle;
  }
  const gross = grossAt(low);
  const isMoved = (index: number) => weights[index] !== standing[index] && Math.abs(weights[index]) < limits[index];
  const moved = weights.reduce((sum, weight, index) => sum + (isMoved(index) ? Math.abs(weight) : 0), 0);
  // The search stops just past the budget. Only bands that together exceed it leave more to cut, which is then cut from all.
  const isPast = gross > budget + WEIGHT_ROUNDING;
  const fit = isPast ? budget / gross : Math.min(1, Math.max(0, 1 - (gross - budget) / moved) || 0);
  return { weights: weights.map((weight, index) => (isPast || isMoved(index) ? fit * weight : weight)), scale: low };
}
