import * as z from 'zod/mini';
import { DAY } from '../../../core/bar.js';
import { ewMean, sumOfSizes, withoutNegativeZero } from '../../../core/numbers.js';
import { clamp, pow } from '../../../core/portable-math.js';
import { count } from '../../../core/state-schema.js';
import { breachesLimits, WEIGHT_ROUNDING } from '../limits.js';
import { givenShareOf } from '../neutral-weights.js';
import { byCandidate, type Candidate, type Mandate, type Policy, type SizingBasis } from '../policy.js';
import { type Aims, freeAims, tiltedAims } from './aims.js';
import { Correlations, correlationsState } from './correlations.js';
import { reasonFor, timingOf } from './timing.js';
import { createView, riskOf, updateView, type View, viewState } from './views.js';

/** A weight may stray from its aim by this many times the cube root of cost over volatility, as a share of its usual size. */
const BAND = 1.5;
const LEAST_BAND = 0.05;
/** A weekly review is acted on if it would trade this share of the positions. */
const LEAST_TURNOVER = 0.1;
/** With shorts, no security takes more than so many equal parts of the largest exposure, however calm it is. */
const MOST_PARTS = 5;
/** The rounds over which the risk that was taken is compared with its forecast, and how far that may correct it. */
const SURPRISE_ROUNDS = 150;
const MOST_SURPRISE = 4;
const HALVINGS = 40;

export const investorState = z.strictObject({
  views: z.array(viewState),
  correlations: correlationsState,
  week: z.nullable(z.number()),
  /** By security, its part of the targets' risk when the round began. They add up to a variance of 1, as forecast. */
  bets: z.array(z.number()),
  /** The mean square of what such bets then moved. */
  surprise: z.number(),
  reviews: count,
});

/** Day 0 was a Thursday, and a week starts on Sunday. */
const weekOf = (time: number) => Math.floor((time / DAY + 4) / 7);

/** How far a weight of this usual size may be from its aim before a trade pays. The cube root is Davis and Norman's. */
function bandOf(view: View, usual: number): number {
  if (!(usual > 0)) return 0;
  const cost = view.cost + view.fixedCost / usual;
  const relative = cost > 0 ? BAND * pow(cost / (riskOf(view) || 1), 1 / 3) : 0;
  return usual * clamp(relative, LEAST_BAND, 1);
}

/** The largest scale from 0 to `most` at which an amount that grows with it is within the limit. */
function largestScale(amountAt: (scale: number) => number, limit: number, most: number): number {
  if (amountAt(most) <= limit) return most;
  let [low, high] = [0, most];
  for (let halving = 0; halving < HALVINGS; halving++) {
    const middle = (low + high) / 2;
    if (amountAt(middle) <= limit) low = middle;
    else high = middle;
  }
  return low;
}

/**
 * The policy of `investor`. It believes the forecasts, which start from a prior, and so has no trust to earn. Many
 * securities are reviewed once a week, and a lone one at every bar. A weight moves only once it is far from its aim.
 */
export class Investor implements Policy {
  private readonly correlations = new Correlations();
  private state: Omit<z.infer<typeof investorState>, 'correlations'> = {
    views: [],
    week: null,
    bets: [],
    surprise: 1,
    reviews: 0,
  };

  advise(candidates: readonly Candidate[], mandate: Mandate): ArrayLike<number> {
    const { state, correlations } = this;
    const known = state.views;
    const views = byCandidate(known, candidates, createView);
    const isNewWeek = weekOf(mandate.time) !== state.week;
    if (isNewWeek && state.week !== null) this.closeRound();
    if (views !== known) Object.assign(state, { views, bets: [] });
    state.week = weekOf(mandate.time);
    correlations.admit(candidates);
    let isOnSchedule = false;
    for (let index = 0; index < views.length; index++) {
      const { bar } = candidates[index];
      const { barVolatility } = views[index];
      if (bar && barVolatility > 0) correlations.observe(index, bar.change / barVolatility);
      isOnSchedule ||= mandate.rebalance !== 'bar' && bar?.isOnSchedule === true;
      updateView(views[index], candidates[index]);
    }
    const mustMove = mandate.isNew || views !== known;
    if (views.length === 1) this.time(candidates[0], mandate, mustMove);
    else if (views.length > 1 && (mustMove || isNewWeek || isOnSchedule)) this.review(candidates, mandate, mustMove);
    return this.follow(candidates, mandate);
  }

  basis(mandate: Mandate): SizingBasis {
    const { views } = this.state;
    const { maxExposure: most, volatilityTarget, allowShort } = mandate;
    const hasEdge = views.some(({ sharpe }) => sharpe !== null);
    if (views.length === 1) return { hasEdge, most, reason: reasonFor(views[0], views[0].target, most, mandate) };
    if (!hasEdge) return { hasEdge, most, reason: 'neutral weights, with no forecast to go by' };
    const shape = allowShort
      ? 'long what is expected to rise and short what is expected to fall'
      : 'leaning to the securities with the best outlook';
    const isCapped = sumOfSizes(views.map(({ target }) => target)) > 0.99 * most;
    const size = isCapped ? ', at the largest exposure' : ', sized to the volatility target';
    return { hasEdge, most, reason: `${shape}${volatilityTarget > 0 ? size : ''}` };
  }

  saveState(): z.infer<typeof investorState> {
    return structuredClone({ ...this.state, correlations: this.correlations.state });
  }

  loadState({ correlations, ...state }: z.infer<typeof investorState>): void {
    this.state = state;
    this.correlations.state = correlations;
  }

  private closeRound(): void {
    const { state, correlations } = this;
    if (state.bets.length > 0) {
      const move = state.bets.reduce((sum, bet, index) => sum + bet * correlations.moveOf(index), 0);
      const rounds = Math.min(SURPRISE_ROUNDS, SURPRISE_ROUNDS / 5 + state.reviews++);
      state.surprise = clamp(ewMean(state.surprise, move * move, rounds), 1 / MOST_SURPRISE, MOST_SURPRISE ** 2);
    }
    correlations.closeRound();
  }

  private time({ maxWeight }: Candidate, mandate: Mandate, mustMove: boolean): void {
    const [view] = this.state.views;
    const most = mandate.mustBeFlat ? 0 : Math.min(maxWeight, mandate.maxExposure);
    const { exposure } = timingOf(view, most, mandate);
    const { volatilityTarget, neutral, allowShort } = mandate;
    const full = Math.min(most, volatilityTarget > 0 ? volatilityTarget / riskOf(view) : neutral || 1);
    const gap = Math.abs(exposure - view.target) / bandOf(view, full);
    // A position that is to be whole or none is made so sooner, or a remnant would stand for years.
    const isEnd = exposure === 0 || exposure === Math.min(neutral, most);
    const breaches = view.target > most || view.target < (allowShort ? -most : 0);
    if (mustMove || breaches || gap > (isEnd ? 1 / 3 : 1)) view.target = exposure;
  }

  private review(candidates: readonly Candidate[], mandate: Mandate, isForced: boolean): void {
    const { state } = this;
    const { views } = state;
    const { neutral, maxExposure, volatilityTarget } = mandate;
    const hasForecasts = views.some(({ sharpe }) => sharpe !== null);
    const isFree = mandate.allowShort && hasForecasts;
    const aims = this.aimsOf(candidates, mandate, isFree);
    const part = isFree ? (MOST_PARTS * maxExposure) / aims.usual.filter((size) => size > 0).length : Infinity;
    const limits = candidates.map(({ maxWeight }) => Math.min(maxWeight, part));
    // Leverage is not taken on a risk that has yet to be learned.
    const isToTarget = volatilityTarget > 0 && hasForecasts;
    const budget = isToTarget ? maxExposure : Math.min(maxExposure, hasForecasts ? neutral || 1 : neutral);
    const mustFill = !isToTarget && neutral > 0;
    let scale = neutral > 0 || isFree ? budget / sumOfSizes(aims.weights) : 1;
    if (!Number.isFinite(scale)) scale = 0;
    const mostScale = volatilityTarget > 0 ? this.scaleToTarget(aims, limits, volatilityTarget) : Infinity;
    if (isToTarget) scale = Math.min(4 * scale, mostScale);

    const standing = Float64Array.from(views, ({ target }) => target);
    const mustMove = isForced || breachesLimits(standing, candidates, mandate);
    const isNeutral = !hasForecasts && mandate.weights !== 'inverseVolatility';
    const bands = aims.usual.map((size, index) =>
      isNeutral || mandate.isNew ? 0 : bandOf(views[index], Math.min(scale * size, limits[index])),
    );
    const weights = new Float64Array(views.length);
    const grossAt = (factor: number) => {
      let gross = 0;
      for (let index = 0; index < weights.length; index++) {
        const aim = factor * aims.weights[index];
        // The band narrows towards nothing, so that no remnant is kept of what is not wanted.
        const band = isFree ? bands[index] : Math.min(bands[index], aim);
        const weight = clamp(standing[index], aim - band, aim + band);
        weights[index] = clamp(weight, isFree ? -limits[index] : 0, limits[index]);
        gross += Math.abs(weights[index]);
      }
      return gross;
    };
    const gross = grossAt(largestScale(grossAt, budget, mustFill ? Math.min(mostScale, 1000 * scale) : scale));
    const fit = gross > budget || (mustFill && gross > budget - 1e-6) ? budget / gross || 0 : 1;
    const turnover = weights.reduce((sum, weight, index) => sum + Math.abs(weight - standing[index]), 0);
    if (mustMove || turnover > LEAST_TURNOVER * gross)
      for (const [index, view] of views.entries())
        view.target =
          Math.abs(fit - 1) < 1e-6 && weights[index] === standing[index] ? standing[index] : fit * weights[index];
    if (volatilityTarget > 0) this.noteBets();
  }

  private aimsOf(candidates: readonly Candidate[], { weights: mix, neutral }: Mandate, isFree: boolean): Aims {
    const { views } = this.state;
    const given = Float64Array.from(candidates, ({ symbol, maxWeight }) =>
      maxWeight > 0 ? givenShareOf(symbol, mix) : 0,
    );
    if (isFree) return freeAims(views, given, this.correlations);
    const parts = mix === 'inverseVolatility' ? this.inverseVolatilities(given) : given;
    const total = sumOfSizes(parts) || 1;
    const shares = parts.map((part) => part / total);
    return tiltedAims(views, shares, this.correlations, neutral > 0 ? 1 : 0);
  }

  /** One whose risk is not yet known counts as the others do on average. */
  private inverseVolatilities(given: Float64Array): Float64Array {
    const risks = this.state.views.map((view) => (view.bars > 1 ? riskOf(view) : 0));
    const known = risks.filter((risk) => risk > 0);
    const usual = sumOfSizes(known) / known.length || 1;
    return given.map((part, index) => part / (risks[index] || usual));
  }

  /** The scale at which the aims, each within its limit, have the target volatility. */
  private scaleToTarget({ weights }: Aims, limits: readonly number[], target: number): number {
    const { views, surprise } = this.state;
    const volatilityAt = (scale: number, isLimited: boolean) => {
      const risks = weights.map(
        (weight, index) =>
          (isLimited ? clamp(scale * weight, -limits[index], limits[index]) : weight) * riskOf(views[index]),
      );
      return Math.sqrt(surprise * this.correlations.varianceOf(risks));
    };
    let scale = target / volatilityAt(1, false);
    const isCut = weights.some((weight, index) => Math.abs(scale * weight) > limits[index]);
    for (let step = 0; isCut && scale < Infinity && step < 3; step++) scale *= target / volatilityAt(scale, true);
    return scale;
  }

  /** Weights that were fitted to the remembered moves are riskier than those moves say, so the forecast is checked. */
  private noteBets(): void {
    const { state } = this;
    const risks = Float64Array.from(state.views, (view) => view.target * riskOf(view));
    const volatility = Math.sqrt(this.correlations.varianceOf(risks));
    state.bets = volatility > 0 ? Array.from(risks, (risk) => risk / volatility) : [];
  }

  /** Each security takes its target at its own next bar. A purchase waits for room while a sale elsewhere is still to come. */
  private follow(candidates: readonly Candidate[], { maxExposure }: Mandate): number[] {
    const { views } = this.state;
    const weights = candidates.map(({ bar, standing }, index) => (bar ? views[index].target : standing));
    const excess = sumOfSizes(weights) - maxExposure;
    if (excess <= WEIGHT_ROUNDING) return weights.map(withoutNegativeZero);
    const rises = weights.map((weight, index) => Math.max(0, Math.abs(weight) - Math.abs(candidates[index].standing)));
    const waiting = Math.min(1, excess / sumOfSizes(rises));
    return weights.map((weight, index) => withoutNegativeZero(weight - Math.sign(weight) * waiting * rises[index]));
  }
}
