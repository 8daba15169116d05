import * as z from 'zod/mini';
import { ewMean } from '../../../core/numbers.js';
import { UNSETTLED_BARS } from '../neutral-weights.js';
import type { Candidate } from '../policy.js';

/** The years in the averages: of a security's variance and forecast as they are now, and of its usual variance. */
const RECENT_YEARS = 1 / 52;
const USUAL_YEARS = 4;
/** Risk for the weeks ahead takes this share from the usual variance. */
const USUAL_SHARE = 0.1;
const TREND_YEARS = 0.5;

/** What the investor makes of one security. All is by the year, so that it holds on bars of any length. */
export const viewState = z.strictObject({
  symbol: z.string(),
  /** As forecast for its next bar. */
  barVolatility: z.number(),
  recentVariance: z.number(),
  usualVariance: z.number(),
  /** How many bars are in those. */
  bars: z.number(),
  /** The mean of its recent returns. Only the wording of a reason depends on it. */
  trend: z.number(),
  /** The forecast Sharpe ratio, and the part of it that is the premium for holding; null for no opinion. */
  sharpe: z.nullable(z.number()),
  premium: z.number(),
  maxWeight: z.number(),
  /** What trading it costs. */
  cost: z.number(),
  fixedCost: z.number(),
  /** The weight that it is to have from its next bar on. */
  target: z.number(),
});

export type View = z.infer<typeof viewState>;

export const createView = (symbol: string): View => ({
  symbol,
  barVolatility: 0,
  recentVariance: 0,
  usualVariance: 0,
  bars: 0,
  trend: 0,
  sharpe: null,
  premium: 0,
  maxWeight: 0,
  cost: 0,
  fixedCost: 0,
  target: 0,
});

export function updateView(view: View, candidate: Candidate): void {
  const { bar, edge, drift, volatility, age, barsPerYear } = candidate;
  view.maxWeight = candidate.maxWeight;
  if (!bar) return;
  view.cost = Math.max(0, bar.cost);
  view.fixedCost = bar.fixedCost;
  view.barVolatility = volatility || 0;
  const before = view.sharpe;
  view.sharpe = null;
  const variance = volatility * volatility * barsPerYear;
  if (!(variance > 0 && variance < Infinity)) return;
  view.bars = age > UNSETTLED_BARS ? view.bars + 1 : 1;
  const barsIn = (years: number) => Math.max(1, Math.min(view.bars, years * barsPerYear));
  view.recentVariance = ewMean(view.recentVariance, variance, barsIn(RECENT_YEARS));
  view.usualVariance = ewMean(view.usualVariance, variance, barsIn(USUAL_YEARS));
  view.trend = ewMean(view.trend, bar.change, barsIn(TREND_YEARS));
  if (Number.isNaN(edge)) return;
  const sharpe = (edge / volatility) * Math.sqrt(barsPerYear);
  view.sharpe = ewMean(before ?? sharpe, sharpe, barsIn(RECENT_YEARS));
  view.premium = (drift / volatility) * Math.sqrt(barsPerYear);
}

/** Its yearly volatility over the weeks ahead; 0 while its price has never moved. */
export function riskOf({ recentVariance, usualVariance }: View): number {
  return Math.sqrt(recentVariance + USUAL_SHARE * (usualVariance - recentVariance));
}
