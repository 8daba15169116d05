import * as z from 'zod/mini';
import { DAY } from '../../../core/bar.js';
import { ewMean, sumOfSizes, withoutNegativeZero } from '../../../core/numbers.js';
import { clamp } from '../../../core/portable-math.js';
import { count } from '../../../core/state-schema.js';
import { breachesLimits, WEIGHT_ROUNDING } from '../limits.js';
import { givenShareOf, NeutralWeights, neutralWeightsState } from '../neutral-weights.js';
import { byCandidate, type Candidate, type Mandate, type Policy, type SizingBasis } from '../policy.js';
import { type Aims, freeAims, tiltedAims } from './aims.js';
import { bandOf, weighWithin } from './bands.js';
import { Correlations, correlationsState } from './correlations.js';
import { LoneHolding, reasonFor } from './timing.js';
import { createView, riskOf, updateView, viewState } from './views.js';

/** A weekly review is acted on if it would trade this share of the positions. */
const LEAST_TURNOVER = 0.1;
/** The rounds over which the risk that was taken is compared with its forecast, and how far that may correct it. */
const SURPRISE_ROUNDS = 150;
const MOST_SURPRISE = 4;
/** What a limit cuts off one security goes to the others, up to so many times their aims. */
const MOST_STRETCH = 1e4;

export const investorState = z.strictObject({
  views: z.array(viewState),
  neutral: neutralWeightsState,
  drifted: z.number(),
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

/**
 * The policy of `investor`. It believes the forecasts, which start from a prior, and so has no trust to earn. Many
 * securities are reviewed once a week, and a lone one at every bar. A weight moves only once it is far from its aim.
 */
export class Investor implements Policy {
  private readonly neutral = new NeutralWeights();
  private readonly lone = new LoneHolding();
  private readonly correlations = new Correlations();
  private state: Omit<z.infer<typeof investorState>, 'correlations' | 'neutral' | 'drifted'> = {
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
    this.neutral.observe(candidates, mandate.weights);
    let isOnSchedule = false;
    for (let index = 0; index < views.length; index++) {
      const { bar } = candidates[index];
      const { barVolatility } = views[index];
      if (bar && barVolatility > 0) correlations.observe(index, bar.change / barVolatility);
      isOnSchedule ||= mandate.rebalance !== 'bar' && bar?.isOnSchedule === true;
      updateView(views[index], candidates[index]);
    }
    const mustMove =
      mandate.isNew || views !== known || (!mandate.allowShort && views.some(({ target }) => target < 0));
    if (views.length === 1) this.lone.follow(views[0], candidates[0], mandate, mustMove);
    else if (views.length > 1 && (mustMove || isNewWeek || isOnSchedule)) this.review(candidates, mandate, mustMove);
    return this.follow(candidates, mandate);
  }

  basis(mandate: Mandate): SizingBasis {
    const { views } = this.state;
    const { maxExposure: most, volatilityTarget, allowShort } = mandate;
    const hasEdge = views.some(({ sharpe }) => sharpe !== null);
    if (views.length === 1) return { hasEdge, most, reason: reasonFor(views[0], mandate) };
    if (!hasEdge) return { hasEdge, most, reason: 'neutral weights, with no forecast to go by' };
    const shape = allowShort
      ? 'long what is expected to rise and short what is expected to fall'
      : 'leaning to the securities with the best outlook';
    const isCapped = sumOfSizes(views.map(({ target }) => target)) > 0.99 * most;
    const size = isCapped ? ', at the largest exposure' : ', sized to the volatility target';
    return { hasEdge, most, reason: `${shape}${volatilityTarget > 0 ? size : ''}` };
  }

  saveState(): z.infer<typeof investorState> {
    const { state, neutral, lone, correlations } = this;
    return structuredClone({
      ...state,
      neutral: neutral.state,
      drifted: lone.drifted,
      correlations: correlations.state,
    });
  }

  loadState({ neutral, drifted, correlations, ...state }: z.infer<typeof investorState>): void {
    this.state = state;
    this.neutral.state = neutral;
    this.lone.drifted = drifted;
    this.correlations.state = correlations;
  }

  private closeRound(): void {
    const { state, correlations } = this;
    if (state.bets.length > 0) {
      const move = state.bets.reduce((sum, bet, index) => sum + bet * correlations.moveOf(index), 0);
      const rounds = Math.min(SURPRISE_ROUNDS, SURPRISE_ROUNDS / 5 + state.reviews++);
      state.surprise = clamp(
        ewMean(state.surprise, move * move, rounds),
        1 / MOST_SURPRISE,
        MOST_SURPRISE * MOST_SURPRISE,
      );
    }
    correlations.closeRound();
  }

  private review(candidates: readonly Candidate[], mandate: Mandate, isForced: boolean): void {
    const { views } = this.state;
    const { neutral, maxExposure, volatilityTarget } = mandate;
    const hasForecasts = views.some(({ sharpe }) => sharpe !== null);
    const isFree = mandate.allowShort && hasForecasts;
    const aims = this.aimsOf(mandate, isFree);
    const limits = views.map(({ maxWeight }) => maxWeight);
    // Leverage is not taken on a risk that has yet to be learned.
    const isToTarget = volatilityTarget > 0 && hasForecasts;
    const budget = isToTarget ? maxExposure : Math.min(maxExposure, hasForecasts ? neutral || 1 : neutral);
    const asked = sumOfSizes(aims.weights);
    const stretched = neutral > 0 || isFree ? (MOST_STRETCH * budget) / asked : 1;
    const forRisk = volatilityTarget > 0 ? this.scaleToTarget(aims, limits, volatilityTarget) : Infinity;
    const mostScale = asked > 0 ? Math.min(stretched, forRisk) : 0;

    const standing = Float64Array.from(views, ({ target }) => target);
    const room = { standing, limits, budget, mostScale };
    const exact = weighWithin(aims.weights, room);
    const isExact =
      mandate.isNew ||
      (!isFree && standing.some((weight) => weight < 0)) ||
      (!hasForecasts && mandate.weights !== 'inverseVolatility');
    // A long position's band narrows with its aim, so that no remnant is kept of what is not wanted.
    const bands = aims.usual.map((size, index) =>
      Math.min(
        bandOf(views[index], Math.min(exact.scale * size, limits[index])),
        isFree ? Infinity : exact.weights[index],
      ),
    );
    const { weights } = isExact ? exact : weighWithin(aims.weights, room, bands);
    const turnover = weights.reduce((sum, weight, index) => sum + Math.abs(weight - standing[index]), 0);
    if (isForced || breachesLimits(standing, candidates, mandate) || turnover > LEAST_TURNOVER * sumOfSizes(weights))
      for (const [index, view] of views.entries()) view.target = weights[index];
    if (volatilityTarget > 0) this.noteBets();
  }

  private aimsOf({ weights: mix, neutral }: Mandate, isFree: boolean): Aims {
    const { views } = this.state;
    const shares = Float64Array.from(views, ({ symbol, maxWeight }, index) => {
      if (maxWeight === 0) return 0;
      return isFree ? givenShareOf(symbol, mix) : this.neutral.shareOf(index);
    });
    if (isFree) return freeAims(views, shares, this.correlations);
    return tiltedAims(views, shares, this.correlations, neutral > 0 ? 1 : 0);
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
