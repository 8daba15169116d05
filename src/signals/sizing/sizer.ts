import * as z from 'zod/mini';
import { clamp } from '../../core/portable-math.js';
import { Evidence, evidenceState } from './evidence.js';
import type { SizingSettings } from './settings.js';

/** Each trial account trades only for an expected return above this multiple of a trade's cost. */
const HURDLES = [0.25, 0.5, 1, 2, 4];
/** No trade is advised for less than this share of the largest exposure. */
const LEAST_TRADE = 0.1;
/** A short is kept so small that a rise of one standard deviation costs at most this share of wealth. */
const SHORT_RISK = 0.05;
/**
 * A short grows as it loses, and a part of wealth as it gains. At this multiple of the short that was advised, or of the
 * largest exposure, it is cut back: to just under the advice, since only a change of advice is a trade.
 */
const SWELL = 1.25;
const CUT_BACK = 0.95;

/** What sizing needs to know of the newest bar, besides the forecast. Returns and costs are fractions. */
export interface TradingTerms {
  /** The bar's return, and the part of it that came before an order from the last close was filled. */
  change: number;
  changeBeforeFill: number;
  /** Of a trade now: as a share of its value, and whatever its size as a share of wealth. */
  cost: number;
  fixedCost: number;
  barsPerYear: number;
}

const position = z.strictObject({ before: z.number(), held: z.number(), paid: z.number() });
type Position = z.infer<typeof position>;

export const sizerState = z.strictObject({
  trials: z.array(z.strictObject({ position, evidence: evidenceState })).check(z.length(HURDLES.length)),
  neutral: position,
  drifted: z.number(),
  volatility: z.number(),
  dailyVariance: z.number(),
});

function gainOf({ before, held, paid }: Position, { change, changeBeforeFill }: TradingTerms): number {
  return before * changeBeforeFill + held * (change - changeBeforeFill) - paid;
}

function trade(position: Position, wanted: number, { cost, fixedCost }: TradingTerms): void {
  position.before = position.held;
  position.paid = wanted === position.held ? 0 : Math.abs(wanted - position.held) * cost + fixedCost;
  position.held = wanted;
}

/**
 * Turns forecasts into an exposure. Several accounts trade them on paper, each with its own hurdle. The advice leaves
 * neutral towards the best one's position, as far as that one's gain after costs has been significant.
 */
export class Sizer {
  private readonly trials = HURDLES.map(() => ({
    position: { before: 0, held: 0, paid: 0 },
    evidence: new Evidence(),
  }));
  private neutral: Position = { before: 0, held: 0, paid: 0 };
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
    this.judge(terms);
    this.volatility = volatility;
    const variance = volatility * volatility;
    this.dailyVariance +=
      (variance - this.dailyVariance) / (this.dailyVariance > 0 ? Math.max(1, terms.barsPerYear / 365 || 1) : 1);
    const yearly = Math.sqrt(this.dailyVariance * terms.barsPerYear);
    const byTarget = limits.volatilityTarget > 0 && yearly > 0 ? limits.volatilityTarget / yearly : 1;
    const most = mustBeFlat ? 0 : Math.min(limits.maxExposure, byTarget);
    const least = limits.allowShort ? -Math.min(most, SHORT_RISK / volatility) : 0;
    const neutral = Math.min(limits.neutral, most);
    trade(this.neutral, neutral, terms);

    let best = this.trials[0];
    for (let index = 0; index < HURDLES.length; index++) {
      const trial = this.trials[index];
      const hurdle = HURDLES[index] * Math.max(0, terms.cost + terms.fixedCost);
      const wanted = clamp(
        trial.position.held,
        (expectedReturn - hurdle) / variance,
        (expectedReturn + hurdle) / variance,
      );
      trade(trial.position, Number.isNaN(expectedReturn) ? neutral : clamp(wanted, least, most), terms);
      if (trial.evidence.score > best.evidence.score) best = trial;
    }
    const wanted = neutral + best.evidence.trust * (best.position.held - neutral);
    const isFixed = wanted === Math.min(limits.neutral, limits.maxExposure) || mustBeFlat;
    const isBarred = standing > limits.maxExposure || standing < (limits.allowShort ? -limits.maxExposure : 0);
    let advice = isFixed || isBarred || Math.abs(wanted - standing) > LEAST_TRADE * most ? wanted : standing;
    const hasSwollen = standing < 0 ? this.drifted < SWELL * standing : this.drifted > SWELL * most;
    if (advice === standing && hasSwollen) advice = CUT_BACK * standing;
    if (advice !== standing) this.drifted = advice;
    return advice + 0;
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
    for (const { position, evidence } of this.trials)
      evidence.add((gainOf(position, terms) - ofNeutral) / this.volatility);
    this.drifted *= (1 + terms.change) / Math.max(0.01, 1 + this.drifted * terms.change);
  }
}
