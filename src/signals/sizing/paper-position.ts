import * as z from 'zod/mini';
import { clamp } from '../../core/portable-math.js';

/** Each account on paper trades only for an expected return above its own multiple of a trade's cost. */
export const HURDLES = [0.25, 0.5, 1, 2, 4];

/** What sizing needs to know of a security's newest bar, besides the forecast. Returns and costs are fractions. */
export interface TradingTerms {
  /** The bar's return, and the part of it that came before an order from the last close was filled. */
  change: number;
  changeBeforeFill: number;
  /** Of a trade now: as a share of its value, and whatever its size as a share of wealth. */
  cost: number;
  fixedCost: number;
  barsPerYear: number;
}

export const paperPosition = z.strictObject({ before: z.number(), held: z.number(), paid: z.number() });

/** An exposure on paper: what it was before the last close, what it is since, and what the change cost. */
export type PaperPosition = z.infer<typeof paperPosition>;

export const noPosition = (): PaperPosition => ({ before: 0, held: 0, paid: 0 });

export function gainOf({ before, held, paid }: PaperPosition, { change, changeBeforeFill }: TradingTerms): number {
  return before * changeBeforeFill + held * (change - changeBeforeFill) - paid;
}

export function trade(position: PaperPosition, wanted: number, { cost, fixedCost }: TradingTerms): void {
  position.before = position.held;
  position.paid = wanted === position.held ? 0 : Math.abs(wanted - position.held) * cost + fixedCost;
  position.held = wanted;
}

/**
 * Moves a holding only as far as pays: to the nearest one that an expected return within the hurdle of the forecast
 * would call for. `perUnit` is the expected return that calls for a holding of 1.
 */
export function withinBand(
  held: number,
  expected: number,
  perUnit: number,
  multiple: number,
  terms: TradingTerms,
): number {
  const hurdle = multiple * Math.max(0, terms.cost + terms.fixedCost);
  return clamp(held, (expected - hurdle) / perUnit, (expected + hurdle) / perUnit);
}

/** The largest exposure that the limit and the volatility target allow, where an exposure of 1 has this variance a bar. */
export function mostExposure(
  { maxExposure, volatilityTarget }: { maxExposure: number; volatilityTarget: number },
  variance: number,
  barsPerYear: number,
): number {
  const yearly = Math.sqrt(variance * barsPerYear);
  return volatilityTarget > 0 && yearly > 0 ? Math.min(maxExposure, volatilityTarget / yearly) : maxExposure;
}
