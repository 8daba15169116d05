import { median } from 'simple-statistics';
import { clamp } from '../../../core/portable-math.js';
import type { Correlations } from './correlations.js';
import { riskOf, type View } from './views.js';

/** How far correlations are shrunk towards none before they shape weights. Forecasts are too rough to hedge finely. */
const SHRINKAGE = 0.7;
/** A lead in Sharpe ratio calls for a full tilt once it is typical of the securities, and at least this. */
const LEAST_FULL_LEAD = 0.08;
/** A very calm price may be pegged or stale, and then jump. None is sized as calmer than this share of the median one. */
const LEAST_RISK = 1 / 3;

/** Weights of any scale, and for each the size that is usual for it, against which a difference is measured. */
export interface Aims {
  readonly weights: Float64Array;
  readonly usual: Float64Array;
}

/** Neutral shares, each from nothing to twice itself as its forecast lags or leads. Those that move alike share one bet. */
export function tiltedAims(
  views: readonly View[],
  shares: Float64Array,
  correlations: Correlations,
  base: number,
): Aims {
  const hasSay = (index: number) => views[index].sharpe !== null && shares[index] > 0;
  const meanOf = (values: Float64Array) => {
    let [sum, total] = [0, 0];
    for (let index = 0; index < values.length; index++) {
      if (!hasSay(index)) continue;
      sum += shares[index] * values[index];
      total += shares[index];
    }
    return sum / total || 0;
  };
  const usualRisk = meanOf(shares.map((_, index) => riskOf(views[index])));
  // Without leverage wealth grows by return, not by Sharpe ratio. A security's merit lies halfway between the two.
  const meritOf = (view: View) => (view.sharpe as number) * Math.sqrt(riskOf(view) / usualRisk);
  const merits = shares.map((_, index) => (hasSay(index) ? meritOf(views[index]) : Number.NaN));
  const bets = correlations.solve(merits, SHRINKAGE);
  const middle = meanOf(bets);
  const typical = Math.sqrt(meanOf(bets.map((bet) => (bet - middle) * (bet - middle))));
  const full = Math.max(LEAST_FULL_LEAD, typical);
  const tiltOf = (index: number) => (hasSay(index) ? clamp((bets[index] - middle) / full, -1, 1) : 0);
  return { weights: shares.map((share, index) => share * Math.max(0, base + tiltOf(index))), usual: shares };
}

/** Long or short, each with the risk that its forecast earns beside the others: correlations⁻¹ × Sharpe ratios. */
export function freeAims(views: readonly View[], budgets: Float64Array, correlations: Correlations): Aims {
  const sharpes = budgets.map((budget, index) => (budget > 0 ? (views[index].sharpe ?? Number.NaN) : Number.NaN));
  const risks = correlations.solve(sharpes, SHRINKAGE);
  const held = risks.filter((risk) => risk !== 0);
  const typical = held.reduce((sum, risk) => sum + Math.abs(risk), 0) / held.length;
  const leastRisk = LEAST_RISK * median(views.filter(({ sharpe }) => sharpe !== null).map(riskOf));
  const weightFor = (risk: number, index: number) =>
    Number.isNaN(sharpes[index]) ? 0 : (budgets[index] * risk) / Math.max(leastRisk, riskOf(views[index])) || 0;
  return { weights: risks.map(weightFor), usual: risks.map((_, index) => weightFor(typical, index)) };
}
