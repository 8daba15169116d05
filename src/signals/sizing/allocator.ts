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

/** Weights are left alone until they are off by this share of their sum. */
const LEAST_TURNOVER = 0.2;
/** A full tilt adds a security's neutral weight once more, or takes it away. With shorts it is twice that. */
export const TILT_WITH_SHORTS = 2;
/** The bars over which variances are averaged, so that weights do not follow each wobble of risk. */
const VARIANCE_BARS = 30;

/** What the weights are with no opinion, before they are scaled to add up. */
export type NeutralWeights = 'equal' | 'inverseVolatility' | Readonly<Record<string, number>>;

export interface AllocationLimits extends SizingSettings {
  readonly allowShort: boolean;
  readonly weights: NeutralWeights;
  readonly maxWeight: number;
}

const stake = z.strictObject({
  symbol: z.string(),
  weight: z.number(),
  /** Its part of the neutral weights. */
  share: z.number(),
  volatility: z.number(),
  variance: z.number(),
  neutral: paperPosition,
  /** By hurdle. A tilt is from −1 to 1. */
  trials: z.array(z.strictObject({ tilt: z.number(), position: paperPosition })).check(z.length(HURDLES.length)),
});
type Stake = z.infer<typeof stake>;

export const allocatorState = z.strictObject({
  stakes: z.array(stake),
  evidence: z.array(evidenceState).check(z.length(HURDLES.length)),
  variance: z.number(),
});

/** A security that may be held. One with no bar now has no terms: it cannot be traded, so its weight stands. */
export interface Candidate {
  readonly symbol: string;
  /** Its expected return less that of all; NaN for no opinion. */
  readonly edge: number;
  readonly volatility: number;
  readonly terms: TradingTerms | undefined;
}

function total(values: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < values.length; index++) sum += Math.abs(values[index]);
  return sum;
}

function turnover(wanted: Float64Array, standing: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < wanted.length; index++) sum += Math.abs(wanted[index] - standing[index]);
  return sum;
}

/** The trial whose account never tilts. */
const NEUTRAL = -1;

const positionIn = ({ neutral, trials }: Stake, trial: number) =>
  trial === NEUTRAL ? neutral : trials[trial].position;

/**
 * Turns a portfolio's forecasts into weights, as `Sizer` does for one security: several accounts tilt the neutral
 * weights on paper, and the advice follows the best one as far as its gain after costs has been significant.
 */
export class Allocator {
  private stakes: Stake[] = [];
  private readonly evidence = HURDLES.map(() => new Evidence());
  /** Of the neutral weights' return, when they add up to 1. */
  private variance = 0;
  /** By stake, for the account that is being weighed: its weights as they are, and as they would be. */
  private standing = new Float64Array(0);
  private wanted = new Float64Array(0);

  /** The advised weights, in the order of the candidates, until the next call. New limits are followed however small the step. */
  allocate(
    candidates: readonly Candidate[],
    limits: AllocationLimits,
    barsPerYear: number,
    areLimitsNew: boolean,
  ): Float64Array {
    const isNew = this.admit(candidates) || areLimitsNew;
    const { stakes, evidence } = this;
    if (this.standing.length !== stakes.length) {
      this.standing = new Float64Array(stakes.length);
      this.wanted = new Float64Array(stakes.length);
    }
    const { standing, wanted } = this;
    this.judge(candidates);
    this.shareOut(candidates, limits.weights);
    const most = mostExposure(limits, this.variance, barsPerYear);
    const isSteady = limits.weights !== 'inverseVolatility' && limits.volatilityTarget === 0;
    const weightsAt = (trial: number, trust: number) => {
      this.findWanted(candidates, trial, trust, limits, most);
      const isDue = isNew || (trust === 0 && isSteady) || this.isBarred(limits);
      return isDue || turnover(wanted, standing) > LEAST_TURNOVER * total(wanted) ? wanted : standing;
    };

    this.tilt(candidates);
    for (let trial = NEUTRAL; trial < HURDLES.length; trial++) {
      for (let index = 0; index < stakes.length; index++) standing[index] = positionIn(stakes[index], trial).held;
      const weights = trial === NEUTRAL ? weightsAt(0, 0) : weightsAt(trial, 1);
      for (let index = 0; index < stakes.length; index++) {
        const { terms } = candidates[index];
        if (terms) trade(positionIn(stakes[index], trial), weights[index], terms);
      }
    }
    const best = evidence.reduce((leader, { score }, trial) => (score > evidence[leader].score ? trial : leader), 0);
    for (let index = 0; index < stakes.length; index++) standing[index] = stakes[index].weight;
    const weights = limits.enabled ? weightsAt(best, evidence[best].trust) : weightsAt(0, 1);
    for (let index = 0; index < stakes.length; index++) stakes[index].weight = weights[index];
    return weights;
  }

  forgetEvidence(): void {
    for (const evidence of this.evidence) evidence.forget();
  }

  saveState(): z.infer<typeof allocatorState> {
    const { stakes, evidence, variance } = this;
    return structuredClone({ stakes, evidence: evidence.map(({ state }) => state), variance });
  }

  loadState({ stakes, evidence, variance }: z.infer<typeof allocatorState>): void {
    Object.assign(this, { stakes, variance });
    for (const [trial, state] of evidence.entries()) this.evidence[trial].state = state;
  }

  /** Gives each candidate a stake, and returns whether any has come or gone. */
  private admit(candidates: readonly Candidate[]): boolean {
    const { stakes } = this;
    if (stakes.length === candidates.length && stakes.every(({ symbol }, index) => symbol === candidates[index].symbol))
      return false;
    const known = new Map(stakes.map((one) => [one.symbol, one]));
    this.stakes = candidates.map(({ symbol }) => {
      const trials = HURDLES.map(() => ({ tilt: 0, position: noPosition() }));
      return (
        known.get(symbol) ?? { symbol, weight: 0, share: 0, volatility: 0, variance: 0, neutral: noPosition(), trials }
      );
    });
    return true;
  }

  private judge(candidates: readonly Candidate[]): void {
    const gains = HURDLES.map(() => 0);
    let [risk, change] = [0, 0];
    for (let index = 0; index < candidates.length; index++) {
      const { terms } = candidates[index];
      if (!terms) continue;
      const { share, volatility, neutral, trials } = this.stakes[index];
      risk += share * share * volatility * volatility;
      change += share * terms.change;
      const ofNeutral = gainOf(neutral, terms);
      for (let trial = 0; trial < gains.length; trial++)
        gains[trial] += gainOf(trials[trial].position, terms) - ofNeutral;
    }
    this.variance += (change * change - this.variance) / VARIANCE_BARS;
    if (risk > 0) for (const [trial, gain] of gains.entries()) this.evidence[trial].add(gain / Math.sqrt(risk));
  }

  private shareOut(candidates: readonly Candidate[], weights: NeutralWeights): void {
    const { stakes } = this;
    // A security whose price has yet to move is taken to be as wild as the wildest.
    let wildest = 0;
    for (let index = 0; index < stakes.length; index++) {
      const one = stakes[index];
      const { terms, volatility } = candidates[index];
      if (terms) {
        one.volatility = volatility;
        one.variance += (volatility * volatility - one.variance) / (one.variance > 0 ? VARIANCE_BARS : 1);
      }
      wildest = Math.max(wildest, one.variance);
    }
    let sum = 0;
    for (const one of stakes) {
      if (weights === 'equal') one.share = 1;
      else if (weights === 'inverseVolatility') one.share = 1 / Math.sqrt(one.variance || wildest || 1);
      else one.share = Object.hasOwn(weights, one.symbol) ? weights[one.symbol] : 0;
      sum += Math.abs(one.share);
    }
    for (const one of stakes) one.share /= sum || 1;
  }

  /** Whether the standing weights break a limit. */
  private isBarred({ maxWeight, maxExposure, allowShort }: AllocationLimits): boolean {
    const { stakes, standing } = this;
    for (let index = 0; index < stakes.length; index++) {
      const weight = standing[index];
      if (Math.abs(weight) > (stakes[index].share > 0 ? maxWeight : 0) || (weight < 0 && !allowShort)) return true;
    }
    return total(standing) > maxExposure + 1e-9;
  }

  /** An edge as large as is typical of this bar calls for a full tilt. */
  private tilt(candidates: readonly Candidate[]): void {
    let [squares, opinions] = [0, 0];
    for (const { edge, terms } of candidates) {
      if (!terms || Number.isNaN(edge)) continue;
      squares += edge * edge;
      opinions++;
    }
    const typical = Math.sqrt(squares / opinions);
    for (let index = 0; index < candidates.length; index++) {
      const { edge, terms } = candidates[index];
      const hasOpinion = typical > 0 && !Number.isNaN(edge);
      for (let trial = 0; terms && trial < HURDLES.length; trial++) {
        const one = this.stakes[index].trials[trial];
        one.tilt = hasOpinion ? clamp(withinBand(one.tilt, edge, typical, HURDLES[trial], terms), -1, 1) : 0;
      }
    }
  }

  /** The neutral weights, tilted so far towards a trial's, within the limits. What a limit cuts off stays in cash. */
  private findWanted(
    candidates: readonly Candidate[],
    trial: number,
    trust: number,
    { neutral, allowShort, maxWeight }: AllocationLimits,
    most: number,
  ): void {
    const { stakes, standing, wanted } = this;
    const strength = trust * (allowShort ? TILT_WITH_SHORTS : 1);
    let [meanTilt, untradable] = [0, 0];
    for (let index = 0; index < stakes.length; index++) {
      meanTilt += stakes[index].share * stakes[index].trials[trial].tilt;
      if (!candidates[index].terms) untradable += Math.abs(standing[index]);
    }
    for (let index = 0; index < stakes.length; index++) {
      const { share, trials } = stakes[index];
      const weight = share * (Math.min(neutral, most) + strength * (trials[trial].tilt - meanTilt));
      wanted[index] = candidates[index].terms ? clamp(weight, allowShort ? -maxWeight : 0, maxWeight) : 0;
    }
    const room = Math.max(0, most - untradable);
    const asked = total(wanted);
    const fit = asked > room + 1e-9 ? room / asked : 1;
    for (let index = 0; index < stakes.length; index++)
      wanted[index] = candidates[index].terms ? fit * wanted[index] + 0 : standing[index];
  }
}
