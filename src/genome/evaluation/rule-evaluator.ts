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
  /** Must be called for a genome before the bar in which it is first evaluated. */
  adopt(genome: number): void;
  /** Forgets every genome. Needed when a setting that genes read has changed. */
  reset(): void;
  /** Evaluates every agent's rule at the bar that the gene inputs hold: its own, or those of a portfolio's security. */
  advise(columns: AdviceColumns, inputs?: GeneInputs): void;
}
