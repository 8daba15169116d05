import * as z from 'zod/mini';
import { clamp } from '../../../core/portable-math.js';
import { count, float32Array } from '../../../core/state-schema.js';
import { byCandidate, type Candidate } from '../policy.js';

/** The rounds that are remembered. A round is a week, so holidays and closing hours hardly matter, or a bar if that is longer. */
const ROUNDS = 156;
/** Before any are seen, all securities are taken to be this alike, as firmly as so many rounds would show. */
const ASSUMED_CORRELATION = 0.3;
const ASSUMED_ROUNDS = 4;
const ASSUMED_LOADING = Math.sqrt(ASSUMED_CORRELATION * ASSUMED_ROUNDS);
/** A round's move counts for at most so many standard deviations. */
const LARGEST_MOVE = 4;
/** A solution is good enough once the squares of its errors are this share of those of the right-hand side. */
const TOLERANCE = 1e-4;
const MOST_STEPS = 30;

const securityState = z.strictObject({
  symbol: z.string(),
  /** A ring of its moves by round, in standard deviations. Those from before its start are the others' mean. */
  moves: float32Array.check(z.refine(({ length }) => length === ROUNDS)),
  /** How many of the newest are its own. */
  known: count,
  /** Of the round that is open: its bars, and the sum of their moves. */
  bars: count,
  sum: z.number(),
});

export const correlationsState = z.strictObject({ securities: z.array(securityState), rounds: count });

function dot(one: ArrayLike<number>, other: ArrayLike<number>): number {
  let sum = 0;
  for (let index = 0; index < one.length; index++) sum += one[index] * other[index];
  return sum;
}

/**
 * How securities move together. The matrix is never formed: it is M Mᵀ plus a diagonal, where M holds the remembered
 * moves, each row scaled so that the diagonal is 1. Memory and a product with it take time in proportion to the securities.
 */
export class Correlations {
  state: z.infer<typeof correlationsState> = { securities: [], rounds: 0 };
  private readonly byRound = new Float64Array(ROUNDS);
  /** By security: the scale of its row, and what is left for the diagonal. Undefined once moves have changed. */
  private rows: { scale: number; own: number }[] | undefined;

  /** A newcomer is taken to have moved with the mean of the others, until its own moves have replaced those. */
  admit(candidates: readonly Candidate[]): void {
    const known = this.state.securities;
    let mean: Float32Array | undefined;
    this.state.securities = byCandidate(known, candidates, (symbol) => {
      mean ??= new Float32Array(ROUNDS).map(
        (_, round) => known.reduce((sum, { moves }) => sum + moves[round], 0) / (known.length || 1),
      );
      return { symbol, moves: mean.slice(), known: 0, bars: 0, sum: 0 };
    });
    if (this.state.securities !== known) this.rows = undefined;
  }

  /** Takes a security's return over one bar, in the standard deviations that were expected of it. */
  observe(security: number, move: number): void {
    const one = this.state.securities[security];
    one.sum += clamp(move, -2 * LARGEST_MOVE, 2 * LARGEST_MOVE);
    one.bars++;
  }

  /** What a security has moved in the open round, in standard deviations. */
  moveOf(security: number): number {
    const { sum, bars } = this.state.securities[security];
    return clamp(sum / Math.sqrt(bars || 1), -LARGEST_MOVE, LARGEST_MOVE);
  }

  closeRound(): void {
    const { state } = this;
    for (const [index, one] of state.securities.entries()) {
      one.moves[state.rounds % ROUNDS] = this.moveOf(index);
      one.known = Math.min(ROUNDS, one.known + 1);
      one.bars = one.sum = 0;
    }
    state.rounds++;
    this.rows = undefined;
  }

  /** The variance of a sum of the securities, each with this signed standard deviation. */
  varianceOf(risks: Float64Array): number {
    return dot(risks, this.times(risks, 0));
  }

  /**
   * The x for which (shrinkage × I + (1 − shrinkage) × correlations) x = right, by conjugate gradients. Securities whose
   * right-hand side is NaN are left out, and get 0.
   */
  solve(right: Float64Array, shrinkage: number): Float64Array {
    const solution = new Float64Array(right.length);
    const errors = right.map((value) => value || 0);
    const direction = errors.slice();
    let squares = dot(errors, errors);
    const enough = TOLERANCE * squares;
    for (let step = 0; step < MOST_STEPS && squares > enough; step++) {
      const product = this.times(direction, shrinkage);
      const length = squares / dot(direction, product);
      for (let index = 0; index < right.length; index++) {
        solution[index] += length * direction[index];
        if (!Number.isNaN(right[index])) errors[index] -= length * product[index];
      }
      const before = squares;
      squares = dot(errors, errors);
      for (let index = 0; index < right.length; index++)
        direction[index] = errors[index] + (squares / before) * direction[index];
    }
    return solution;
  }

  private times(vector: Float64Array, shrinkage: number): Float64Array {
    const { byRound } = this;
    const { securities } = this.state;
    this.rows ??= this.scaleRows();
    const { rows } = this;
    let assumed = 0;
    byRound.fill(0);
    for (let index = 0; index < securities.length; index++) {
      const { moves } = securities[index];
      const weight = rows[index].scale * vector[index];
      assumed += weight * ASSUMED_LOADING;
      for (let round = 0; round < ROUNDS; round++) byRound[round] += weight * moves[round];
    }
    const product = new Float64Array(vector.length);
    for (let index = 0; index < securities.length; index++) {
      const { moves } = securities[index];
      let shared = assumed * ASSUMED_LOADING;
      for (let round = 0; round < ROUNDS; round++) shared += byRound[round] * moves[round];
      const sample = rows[index].scale * shared + rows[index].own * vector[index];
      product[index] = shrinkage * vector[index] + (1 - shrinkage) * sample;
    }
    return product;
  }

  /** A round that is not a security's own counts as one of usual size. What the mean leaves of that is its own risk. */
  private scaleRows(): { scale: number; own: number }[] {
    const { securities, rounds } = this.state;
    const kept = Math.min(rounds, ROUNDS);
    return securities.map(({ moves, known }) => {
      let shared = ASSUMED_LOADING * ASSUMED_LOADING;
      let total = ASSUMED_ROUNDS;
      for (let age = 0; age < kept; age++) {
        const move = moves[(rounds - 1 - age) % ROUNDS];
        shared += move * move;
        total += age < known ? move * move : Math.max(1, move * move);
      }
      return { scale: 1 / Math.sqrt(total), own: 1 - shared / total };
    });
  }
}
