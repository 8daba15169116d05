import * as z from 'zod/mini';
import { clamp } from '../../core/portable-math.js';
import { Evidence, evidenceState } from './evidence.js';
import {
  gainOf,
  HURDLES,
  mostExposure,
  noPosition,
  paperPosition,
  type TradingTerms,
  trade,
  withinBand,
} from './paper-position.js';
import type { SizingSettings } from './settings.js';

/** No trade is advised for less than this share of the largest exposure. */
const LEAST_TRADE = 0.1;
/** A short is kept so small that a rise of one standard deviation costs at most this share of wealth. */
const SHORT_RISK = 0.05;
/**
 * A short grows as it loses, and a part of wealth as it gains. At this multiple of the short that was advised, or of the
 * largest exposure, it is cut back: to just under the advice and the next time to the advice again, since only a change of advice is a trade.
 */
const SWELL = 1.25;
const CUT_BACK = 0.95;

export const sizerState = z.strictObject({
  trials: z.array(z.strictObject({ position: paperPosition, evidence: evidenceState })).check(z.length(HURDLES.length)),
  neutral: paperPosition,
  drifted: z.number(),
  volatility: z.number(),
  dailyVariance: z.number(),
});

export interface SizingBasis {
  /** Whether any of the accounts has earned some trust. */
  readonly hasEdge: boolean;
  /** The largest exposure that the limit and the volatility target allow. */
  readonly most: number;
}

/**
 * Turns forecasts into an exposure. Several accounts trade them on paper, each with its own hurdle. The advice leaves
 * neutral towards the best one's position, as far as that one's gain after costs has been significant.
 */
export class Sizer {
  private readonly trials = HURDLES.map(() => ({
    position: noPosition(),
    evidence: new Evidence(),
  }));
  private neutral = noPosition();
  /** What the standing advice has become, for one who took it and has not traded since. */
  private drifted = 0;
  /** As forecast for the newest bar, and averaged over a day so that the time of day causes no trades. */
  private volatility = 0;
  private dailyVariance = 0;

  /** `expectedReturn` is NaN for no opinion. */
  size(
    standing: number,
    expectedReturn: number,
    volatility: number,
    terms: TradingTerms,
    limits: SizingSettings & { allowShort: boolean },
    mustBeFlat: boolean,
  ): number {
    const isFirst = this.dailyVariance === 0;
    this.judge(terms);
    this.volatility = volatility;
    const variance = volatility * volatility;
    this.dailyVariance +=
      (variance - this.dailyVariance) / (this.dailyVariance > 0 ? Math.max(1, terms.barsPerYear / 365 || 1) : 1);
    const most = mustBeFlat ? 0 : mostExposure(limits, this.dailyVariance, terms.barsPerYear);
    const least = limits.allowShort ? -Math.min(most, SHORT_RISK / volatility) : 0;
    const neutral = Math.min(limits.neutral, most);
    const isAsked = (exposure: number) => exposure === Math.min(limits.neutral, limits.maxExposure) || mustBeFlat;
    // Getting to neutral is no part of the contest, and neither is following each wobble of a volatility target.
    if (isFirst) for (const { position } of [{ position: this.neutral }, ...this.trials]) position.held = neutral;
    const isDue = isAsked(neutral) || Math.abs(neutral - this.neutral.held) > LEAST_TRADE * most;
    trade(this.neutral, isDue ? neutral : this.neutral.held, terms);

    let best = this.trials[0];
    for (let index = 0; index < HURDLES.length; index++) {
      const trial = this.trials[index];
      // Kelly's exposure, which makes wealth grow fastest, is the expected return over the variance.
      const wanted = withinBand(trial.position.held, expectedReturn, variance, HURDLES[index], terms);
      trade(trial.position, Number.isNaN(expectedReturn) ? neutral : clamp(wanted, least, most), terms);
      if (trial.evidence.score > best.evidence.score) best = trial;
    }
    const wanted = neutral + best.evidence.trust * (best.position.held - neutral);
    const isBarred = standing > limits.maxExposure || standing < (limits.allowShort ? -limits.maxExposure : 0);
    const wasCutBack = standing === CUT_BACK * wanted;
    let advice =
      (isAsked(wanted) && !wasCutBack) || isBarred || Math.abs(wanted - standing) > LEAST_TRADE * most
        ? wanted
        : standing;
    const hasSwollen = standing < 0 ? this.drifted < SWELL * standing : this.drifted > SWELL * most;
    if (advice === standing && hasSwollen) advice = wasCutBack ? wanted : CUT_BACK * standing;
    if (advice !== standing) this.drifted = advice;
    return advice + 0;
  }

  forgetEvidence(): void {
    for (const { evidence } of this.trials) evidence.forget();
  }

  /** What the last advice rested on. */
  basis(limits: SizingSettings, barsPerYear: number): SizingBasis {
    return {
      hasEdge: this.trials.some(({ evidence }) => evidence.trust > 0),
      most: mostExposure(limits, this.dailyVariance, barsPerYear),
    };
  }

  saveState(): z.infer<typeof sizerState> {
    const { neutral, drifted, volatility, dailyVariance } = this;
    const trials = this.trials.map(({ position, evidence }) => ({ position, evidence: evidence.state }));
    return structuredClone({ trials, neutral, drifted, volatility, dailyVariance });
  }

  loadState({ trials, ...rest }: z.infer<typeof sizerState>): void {
    Object.assign(this, rest);
    for (const [index, { position, evidence }] of trials.entries()) {
      this.trials[index].position = position;
      this.trials[index].evidence.state = evidence;
    }
  }

  private judge(terms: TradingTerms): void {
    if (!(this.volatility > 0)) return;
    const ofNeutral = gainOf(this.neutral, terms);
    const move = terms.change / this.volatility;
    for (const { position, evidence } of this.trials)
      evidence.add((gainOf(position, terms) - ofNeutral) / this.volatility, move, position.held - this.neutral.held);
    this.drifted *= (1 + terms.change) / Math.max(0.01, 1 + this.drifted * terms.change);
  }
}
