import { varianceRatio } from './variance-ratio.js';

/** The rounds in the two averages of a correlation. */
const RECENT_ROUNDS = 10;
const USUAL_ROUNDS = 400;
/** A newcomer is taken to move this much with a long holding. Its own moves take over in the course of so many rounds. */
const ASSUMED_CORRELATION = 0.5;
const SETTLING_ROUNDS = 20;

/** One holding's risk over the horizon. */
export interface Holding {
  /** Its weight times the standard deviation of its return; below 0 for a short. */
  readonly risk: number;
  /** Its past moves in its own standard deviations, by round from the newest back to its first; 0 where it had no bar. */
  readonly moves: Float64Array;
}

/**
 * Adds holdings up, with no matrix of correlations. Each is correlated with the sum of those before it, over its own life:
 * variance = before + risk² + 2 × correlation × risk × √before. That is never negative, takes one pass over each
 * holding's moves, and loses none of the older ones' history to a late start, provided that the oldest are added first.
 */
export class JointRisk {
  private variance = 0;
  private netRisk = 0;
  private grossRisk = 0;
  /** The moves that the holdings so far would have made together, by round from the newest. */
  private readonly moves: Float64Array;
  private length = 0;

  /** `recentShare` is the say of the recent correlations beside the usual ones. */
  constructor(
    rounds: number,
    private readonly recentShare: number,
  ) {
    this.moves = new Float64Array(rounds);
  }

  add({ risk, moves }: Holding): void {
    const { recentShare } = this;
    const measured =
      recentShare * correlation(moves, this.moves, RECENT_ROUNDS) +
      (1 - recentShare) * correlation(moves, this.moves, USUAL_ROUNDS);
    const assumed = (ASSUMED_CORRELATION * this.netRisk) / (this.grossRisk || 1);
    const expected = assumed + Math.min(1, moves.length / SETTLING_ROUNDS) * (measured - assumed);
    this.variance = Math.max(0, this.variance + risk * risk + 2 * expected * risk * Math.sqrt(this.variance));
    this.netRisk += risk;
    this.grossRisk += Math.abs(risk);
    this.length = Math.max(this.length, moves.length);
    for (let age = 0; age < moves.length; age++) this.moves[age] += risk * moves[age];
  }

  /** The standard deviation of their sum. It counts what one market passes on to another a round later. */
  volatilityOver(bars: number): number {
    return Math.sqrt(this.variance * varianceRatio(this.moves.subarray(0, this.length), bars));
  }
}

/** About 0, over the length of the first list, with weights that fade from the newest. 0 if either never moved. */
function correlation(one: Float64Array, other: Float64Array, span: number): number {
  let products = 0;
  let oneSquares = 0;
  let otherSquares = 0;
  const kept = 1 - 1 / span;
  for (let age = one.length - 1; age >= 0; age--) {
    products = kept * products + one[age] * other[age];
    oneSquares = kept * oneSquares + one[age] * one[age];
    otherSquares = kept * otherSquares + other[age] * other[age];
  }
  const scale = Math.sqrt(oneSquares * otherSquares);
  return scale > 0 ? products / scale : 0;
}
