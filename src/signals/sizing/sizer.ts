import * as z from 'zod/mini';
import { ewMean, withoutNegativeZero } from '../../core/numbers.js';
import { clamp } from '../../core/portable-math.js';
import { applyBuffer } from './buffer.js';
import { CUT_BACK, MAX_OVERWEIGHT, volatilityCap } from './limits.js';
import { HURDLES, NEUTRAL, PaperAccounts, paperAccountsState } from './paper-accounts.js';
import type { Candidate, Mandate, Policy, SizingBasis, TradedBar } from './policy.js';

/** No trade is advised for less than this share of the largest exposure. */
const LEAST_TRADE = 0.1;
/** A short is kept so small that a rise of one standard deviation costs at most this share of wealth. */
const SHORT_RISK = 0.05;

export const sizerState = z.strictObject({
  paperAccounts: paperAccountsState,
  drifted: z.number(),
  volatility: z.number(),
  dailyVariance: z.number(),
});

/**
 * The policy of `trader` for one security. Several accounts trade the forecasts on paper, each with its own hurdle. The
 * advice leaves neutral towards the best one's position, as far as that one's gain after costs has been significant.
 */
export class Sizer implements Policy {
  readonly paperAccounts = new PaperAccounts();
  /** What the standing advice has become, for one who took it and has not traded since. */
  private drifted = 0;
  /** As forecast for the newest bar, and averaged over a day so that the time of day causes no trades. */
  private volatility = 0;
  private dailyVariance = 0;

  advise(candidates: readonly Candidate[], mandate: Mandate): number[] {
    const { paperAccounts } = this;
    const { standing, edge, volatility } = candidates[0];
    const bar = candidates[0].bar as TradedBar;
    const variance = volatility * volatility;
    const isFirst = this.dailyVariance === 0;
    paperAccounts.admit(candidates);
    paperAccounts.learn(candidates, bar.change - bar.interest, this.volatility);
    if (this.volatility > 0) this.drifted *= (1 + bar.change) / Math.max(0.01, 1 + this.drifted * bar.change);
    this.volatility = volatility;
    this.dailyVariance = ewMean(
      this.dailyVariance,
      variance,
      isFirst ? 1 : Math.max(1, mandate.barsPerYear / 365 || 1),
    );

    const most = mandate.mustBeFlat ? 0 : volatilityCap(mandate, this.dailyVariance);
    const least = mandate.allowShort ? -Math.min(most, SHORT_RISK / volatility) : 0;
    const neutral = Math.min(mandate.neutral, most);
    // Getting to neutral is no part of the contest, and neither is following each wobble of a volatility target.
    if (isFirst) paperAccounts.endow(0, neutral);
    const held = paperAccounts.held(NEUTRAL, 0);
    const isDue = isAsked(neutral, mandate) || Math.abs(neutral - held) > LEAST_TRADE * most;
    paperAccounts.trade(NEUTRAL, 0, isDue ? neutral : held, bar);
    for (let account = 0; account < HURDLES.length; account++) {
      // Kelly's exposure, which makes wealth grow fastest, is the expected return over the variance.
      const kelly = applyBuffer(paperAccounts.held(account, 0), edge, variance, HURDLES[account], bar);
      paperAccounts.trade(account, 0, Number.isNaN(edge) ? neutral : clamp(kelly, least, most), bar);
    }
    const wanted = neutral + paperAccounts.trust * (paperAccounts.held(paperAccounts.best, 0) - neutral);
    return [withoutNegativeZero(this.moveTowards(wanted, standing, most, mandate))];
  }

  basis(mandate: Parameters<typeof volatilityCap>[0]): SizingBasis {
    return { hasEdge: this.paperAccounts.trust > 0, most: volatilityCap(mandate, this.dailyVariance) };
  }

  saveState(): z.infer<typeof sizerState> {
    const { paperAccounts, drifted, volatility, dailyVariance } = this;
    return { paperAccounts: structuredClone(paperAccounts.state), drifted, volatility, dailyVariance };
  }

  loadState({ paperAccounts, ...rest }: z.infer<typeof sizerState>): void {
    Object.assign(this, rest);
    this.paperAccounts.state = paperAccounts;
  }

  /** The standing advice, unless the step to `wanted` is large or a limit calls for one. */
  private moveTowards(wanted: number, standing: number, most: number, mandate: Mandate): number {
    const breaches = standing > mandate.maxExposure || standing < (mandate.allowShort ? -mandate.maxExposure : 0);
    const wasCutBack = standing === CUT_BACK * wanted;
    const isLarge = Math.abs(wanted - standing) > LEAST_TRADE * most;
    let advice = (isAsked(wanted, mandate) && !wasCutBack) || breaches || isLarge ? wanted : standing;
    const isOverweight = standing < 0 ? this.drifted < MAX_OVERWEIGHT * standing : this.drifted > MAX_OVERWEIGHT * most;
    if (advice === standing && isOverweight) advice = wasCutBack ? wanted : CUT_BACK * standing;
    if (advice !== standing) this.drifted = advice;
    return advice;
  }
}

/** Whether the user's own settings name this exposure, which is then taken however near it is. */
function isAsked(exposure: number, { neutral, maxExposure, mustBeFlat }: Mandate): boolean {
  return exposure === Math.min(neutral, maxExposure) || mustBeFlat;
}
