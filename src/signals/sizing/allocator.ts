import * as z from 'zod/mini';
import { isWorthMoving } from './buffer.js';
import { applyLimits, breachesLimits, volatilityCap } from './limits.js';
import { NeutralWeights, neutralWeightsState } from './neutral-weights.js';
import { NEUTRAL, PaperAccounts, paperAccountsState } from './paper-accounts.js';
import type { Candidate, Mandate, Policy } from './policy.js';
import { TILT_WITH_SHORTS, Tilts, tiltsState } from './tilts.js';

export const allocatorState = z.strictObject({
  neutral: neutralWeightsState,
  tilts: tiltsState,
  paperAccounts: paperAccountsState,
});

/**
 * The policy of `trader` for many securities: several accounts tilt the neutral weights on paper, and the advice follows
 * the best one as far as its gain after costs has been significant.
 */
export class Allocator implements Policy {
  private readonly neutral = new NeutralWeights();
  private readonly tilts = new Tilts();
  readonly paperAccounts = new PaperAccounts();
  /** Room for the weights of the account that is being worked on: as they are, and as they would be. */
  private standing = new Float64Array(0);
  private wanted = new Float64Array(0);

  advise(candidates: readonly Candidate[], given: Mandate): Float64Array {
    const { neutral, tilts, paperAccounts } = this;
    const mandate = paperAccounts.admit(candidates) ? { ...given, isNew: true } : given;
    if (this.standing.length !== candidates.length) {
      this.standing = new Float64Array(candidates.length);
      this.wanted = new Float64Array(candidates.length);
    }
    const { standing } = this;
    const { change, risk } = neutral.observe(candidates, mandate.weights);
    paperAccounts.learn(candidates, change, risk);
    tilts.update(candidates);

    for (let account = 0; account <= NEUTRAL; account++) {
      for (let index = 0; index < standing.length; index++) standing[index] = paperAccounts.held(account, index);
      const weights =
        account === NEUTRAL ? this.weigh(candidates, mandate, 0, 0) : this.weigh(candidates, mandate, account, 1);
      for (let index = 0; index < standing.length; index++) {
        const { bar } = candidates[index];
        if (bar) paperAccounts.trade(account, index, weights[index], bar);
      }
    }
    for (let index = 0; index < standing.length; index++) standing[index] = candidates[index].standing;
    const [account, trust] = mandate.enabled ? [paperAccounts.best, paperAccounts.trust] : [0, 1];
    return this.weigh(candidates, mandate, account, trust, this.scaleToTarget(mandate, account, trust));
  }

  saveState(): z.infer<typeof allocatorState> {
    const { neutral, tilts, paperAccounts } = this;
    return structuredClone({ neutral: neutral.state, tilts: tilts.state, paperAccounts: paperAccounts.state });
  }

  loadState({ neutral, tilts, paperAccounts }: z.infer<typeof allocatorState>): void {
    this.neutral.state = neutral;
    this.tilts.state = tilts;
    this.paperAccounts.state = paperAccounts;
  }

  /**
   * The neutral weights keep to the volatility target, but a tilt can be far riskier. The advice mixes two accounts, so
   * its volatility is at most the same mix of theirs.
   */
  private scaleToTarget(mandate: Mandate, account: number, trust: number): number {
    if (trust === 0) return 1;
    const { paperAccounts } = this;
    const volatility = (1 - trust) * paperAccounts.volatilityOf(NEUTRAL) + trust * paperAccounts.volatilityOf(account);
    return volatilityCap({ ...mandate, maxExposure: 1 }, volatility * volatility);
  }

  /** What one who holds the standing weights is to hold, if they follow an account's tilts so far. */
  private weigh(
    candidates: readonly Candidate[],
    mandate: Mandate,
    account: number,
    trust: number,
    scale = 1,
  ): Float64Array {
    const { neutral, tilts, standing, wanted } = this;
    const cap = volatilityCap(mandate, neutral.state.variance);
    const strength = trust * (mandate.allowShort ? TILT_WITH_SHORTS : 1);
    tilts.targetWeights(wanted, neutral, Math.min(mandate.neutral, cap), account, strength);
    applyLimits(wanted, standing, candidates, mandate, cap);
    for (let index = 0; scale < 1 && index < wanted.length; index++) if (candidates[index].bar) wanted[index] *= scale;
    const isSteady = trust === 0 && mandate.weights !== 'inverseVolatility' && mandate.volatilityTarget === 0;
    const isDue = mandate.isNew || isSteady || breachesLimits(standing, candidates, mandate);
    return isDue || isWorthMoving(standing, wanted) ? wanted : standing;
  }
}
