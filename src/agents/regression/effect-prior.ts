import { ewMean } from '../../core/numbers.js';
import { exp, log } from '../../core/portable-math.js';

/** The sizes that a rule's true effect may have, as the spread of its correlation with the next return. */
const SIZES = [0.004, 0.012, 0.035, 0.1, 0.3];
/** The chance of each before any is seen. What is left over is the chance of no effect at all. */
const FIRST_SHARES = [0.1, 0.03, 0.008, 0.002, 0.001];
/** The first shares count for as much as so many rules. */
const PRIOR_RULES = 100;

/**
 * What rules' effects are like in this market: mostly none, some faint, a few strong. The shares are learned from all the
 * rules together, so that many faint effects are kept where there are many, and shrunk away where there is only noise.
 */
export class EffectPrior {
  /** By size: the mean chance, over the rules seen lately, that a rule's effect is of that size. */
  readonly seen = Float64Array.from(FIRST_SHARES);
  /** Of the last `weigh`: the share of the least-squares weight to keep, and the log odds that there is an effect. */
  kept = 0;
  logOdds = 0;
  private readonly chances = new Float64Array(SIZES.length);

  constructor(private readonly rules: number) {}

  /**
   * `score` is the squared number of standard errors by which a rule's slope is off 0, over so many rows. `handicap` is
   * the logarithm of how much less likely it was to have an effect than a plain rule.
   */
  weigh(score: number, rows: number, handicap: number): void {
    const { chances, seen, rules } = this;
    // Every likelihood is divided by e^(score / 2), which could overflow.
    const fromData = rules / (rules + PRIOR_RULES);
    let none = 1;
    let some = 0;
    let kept = 0;
    for (let size = 0; size < SIZES.length; size++) {
      const share = fromData * seen[size] + (1 - fromData) * FIRST_SHARES[size];
      const spread = 1 + SIZES[size] * SIZES[size] * rows;
      chances[size] = (share * exp(-score / (2 * spread))) / Math.sqrt(spread) + Number.MIN_VALUE;
      none -= share;
      some += chances[size];
      kept += chances[size] * (1 - 1 / spread);
    }
    this.logOdds = log(some / none) + score / 2 - handicap;
    const chance = 1 / (1 + exp(-this.logOdds));
    this.kept = (chance * kept) / some;
    for (let size = 0; size < SIZES.length; size++) chances[size] = (chance * chances[size]) / some;
  }

  /** Counts the rule that was last weighed. It must not have been picked for its score. */
  learn(): void {
    const { seen, chances, rules } = this;
    for (let size = 0; size < SIZES.length; size++) seen[size] = ewMean(seen[size], chances[size], rules);
  }
}
