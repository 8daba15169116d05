import * as z from 'zod/mini';
import { applyLimits, volatilityCap } from './limits.js';
import { NeutralWeights, neutralWeightsState } from './neutral-weights.js';
import type { Candidate, Mandate, Policy, SizingBasis } from './policy.js';

export const ruleFollowerState = z.strictObject({ neutral: neutralWeightsState });

/** The policy for a fixed rule that has no trust to earn: each weight is the neutral one times the rule's position. */
export class RuleFollower implements Policy {
  private readonly neutral = new NeutralWeights();

  advise(candidates: readonly Candidate[], mandate: Mandate): Float64Array {
    const { neutral } = this;
    neutral.observe(candidates, mandate.weights);
    const cap = mandate.mustBeFlat ? 0 : volatilityCap(mandate, neutral.state.variance);
    // One who would stay out with no opinion still means a full position by the rule's 1.
    const exposure = Math.min(mandate.neutral || 1, cap);
    const weights = new Float64Array(candidates.length);
    for (let index = 0; index < weights.length; index++)
      weights[index] = exposure * neutral.shareOf(index) * (candidates[index].rulePosition || 0);
    const standing = candidates.map((candidate) => candidate.standing);
    applyLimits(weights, standing, candidates, mandate, cap);
    return weights;
  }

  basis(mandate: Mandate): SizingBasis {
    return { hasEdge: false, most: volatilityCap(mandate, this.neutral.state.variance), reason: 'as your rule asks' };
  }

  saveState(): z.infer<typeof ruleFollowerState> {
    return structuredClone({ neutral: this.neutral.state });
  }

  loadState({ neutral }: z.infer<typeof ruleFollowerState>): void {
    this.neutral.state = neutral;
  }
}
