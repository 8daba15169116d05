import type { GeneInputs } from '../inputs/gene-inputs.js';

/** By slot: each agent's genome, and where its advice goes. */
export interface AdviceColumns {
  readonly genome: Int32Array;
  /** Within ±1. */
  readonly desiredPosition: Float64Array;
  /** A price, or `MARKET_ORDER`. */
  readonly advisedLimit: Float64Array;
}

export interface RuleEvaluator {
  /** Must be told of each genome that an agent is given, and never while rules are being evaluated. */
  assign(slot: number, genome: number): void;
  /** The same for the first `count` slots, given a `Breeder`'s terms. Both arrays are in the kernel's memory. */
  assignMany(slots: Int32Array, terms: Int32Array, count: number): void;
  /** Needed when a setting that genes read has changed. Every agent must then be assigned its genome again. */
  reset(): void;
  /** Lets go of inputs that will not be evaluated on again. */
  dismiss(inputs: GeneInputs): void;
  /** Evaluates every agent's rule at the bar that the gene inputs hold. */
  advise(columns: AdviceColumns): void;
}
