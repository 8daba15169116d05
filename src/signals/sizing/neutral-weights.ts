import { sum } from 'simple-statistics';
import * as z from 'zod/mini';
import { ewMean } from '../../core/numbers.js';
import { clamp } from '../../core/portable-math.js';
import { byCandidate, type Candidate, type NeutralMix } from './policy.js';

/** The bars over which variances are averaged, so that weights do not follow each wobble of risk. */
export const VARIANCE_BARS = 30;

/** A risk forecast starts from one move. It is not believed for so many bars, and then more and more over twice as many. */
export const UNSETTLED_BARS = 30;

const barsToAverage = (bars: number) => clamp(bars, 1, VARIANCE_BARS);

export const neutralWeightsState = z.strictObject({
  /** `share` is a security's part of the neutral weights, and `volatility` its last forecast. */
  securities: z.array(
    z.strictObject({ symbol: z.string(), share: z.number(), volatility: z.number(), variance: z.number() }),
  ),
  /** Of the return of the shares together. */
  variance: z.number(),
});

/** The user's own weight for a security, or 1 if they gave none at all. */
export function givenShareOf(symbol: string, mix: NeutralMix): number {
  if (typeof mix === 'string') return 1;
  return Object.hasOwn(mix, symbol) ? mix[symbol] : 0;
}

/** What a portfolio holds with no opinion, in shares that add up to 1, and how risky that is. */
export class NeutralWeights {
  state: z.infer<typeof neutralWeightsState> = { securities: [], variance: 0 };

  shareOf(security: number): number {
    return this.state.securities[security].share;
  }

  /**
   * Takes in the newest bar, and shares out anew. Gives the return above cash that the old shares had in it, and the standard
   * deviation that this would have if the securities were unrelated.
   */
  observe(candidates: readonly Candidate[], mix: NeutralMix): { change: number; risk: number } {
    const { state } = this;
    state.securities = byCandidate(state.securities, candidates, (symbol) => ({
      symbol,
      share: 0,
      volatility: 0,
      variance: 0,
    }));
    let squares = 0;
    let change = 0;
    let oldest = 0;
    for (let index = 0; index < candidates.length; index++) {
      const { bar, volatility, age } = candidates[index];
      oldest = Math.max(oldest, age);
      if (!bar) continue;
      const one = state.securities[index];
      squares += one.share * one.share * one.volatility * one.volatility;
      change += one.share * (bar.change - bar.interest);
      one.volatility = volatility;
      one.variance = ewMean(
        one.variance,
        volatility * volatility,
        one.variance > 0 ? barsToAverage(age - UNSETTLED_BARS) : 1,
      );
    }
    state.variance = ewMean(state.variance, change * change, barsToAverage(oldest - 1));
    this.share(candidates, mix);
    return { change, risk: Math.sqrt(squares) };
  }

  private share(candidates: readonly Candidate[], mix: NeutralMix): void {
    const { securities } = this.state;
    const volatilities = mix === 'inverseVolatility' ? this.settledVolatilities(candidates) : undefined;
    let total = 0;
    for (let index = 0; index < securities.length; index++) {
      const one = securities[index];
      one.share = volatilities ? 1 / volatilities[index] : givenShareOf(one.symbol, mix);
      total += one.share;
    }
    for (const one of securities) one.share /= total || 1;
  }

  /**
   * A few moves say little of a security's risk, so a newcomer starts from the others' mean. One whose price has never
   * moved is taken to be as wild as the wildest.
   */
  private settledVolatilities(candidates: readonly Candidate[]): number[] {
    const own = this.state.securities.map(({ variance }) => Math.sqrt(variance));
    const confidences = candidates.map(({ age }) => clamp((age - UNSETTLED_BARS) / (2 * UNSETTLED_BARS), 0, 1));
    const wildest = Math.max(...own) || 1;
    const volatilities = own.map((volatility) => volatility || wildest);
    const usual = sum(volatilities.map((volatility, index) => volatility * confidences[index])) / sum(confidences) || 1;
    return volatilities.map((volatility, index) => usual + confidences[index] * (volatility - usual));
  }
}
