/** Gives the advice of a genome for the agent that the gene inputs point to. */
export interface AdviceReader {
  /** A handle on the advice that the genome's conditions lead to, for the two methods below. */
  advice(genome: number): number;
  position(advice: number): number;
  /** A price, or `MARKET_ORDER`. */
  limit(advice: number): number;
}

export interface RuleEvaluator {
  readonly reader: AdviceReader;
  /** Must be called for a genome before the bar in which it is first read. */
  adopt(genome: number): void;
  /** Does the work that all agents share. Call it once a bar, before reading. */
  evaluateShared(): void;
}
