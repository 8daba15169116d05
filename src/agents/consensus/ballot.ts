import * as z from 'zod/mini';
import type { Kernel } from '../../core/kernel/kernel.js';
import { float32Array } from '../../core/state-schema.js';

/** An agent's slope is shrunk as if it had begun with this many full calls that foretold nothing. */
const CAUTION = 30;
/** Of a weight, what is left after a bar. An agent must keep earning its place. */
const RETENTION = 0.9998;
/** Of its prior weight, what an agent gets back every bar, so that one that was wrong for long can return. */
const REVIVAL = 0.00005;
/** Not 0, which has no logarithm. */
const NO_SAY = 1e-6;

export const ballotState = z.strictObject({ products: float32Array, squares: float32Array, weights: float32Array });

/**
 * One vote of all agents, with one memory; the loops are in assembly/votes.ts.
 *
 * Each agent has a slope, Σ call × outcome / (Σ call² + caution), with both sums fading. Its estimate is its slope times
 * its call, so a reliably wrong agent counts against its own call. Its weight is multiplied every bar by the likelihood
 * of the outcome under its estimate, relative to that under the whole vote.
 */
export class Ballot {
  readonly products: Float32Array;
  readonly squares: Float32Array;
  readonly weights: Float32Array;

  /** `standing` scales the weights that agents start with here. */
  constructor(
    private readonly kernel: Kernel,
    private readonly calls: Float32Array,
    private readonly standing: number,
  ) {
    this.products = kernel.allocate(Float32Array, calls.length);
    this.squares = kernel.allocate(Float32Array, calls.length);
    this.weights = kernel.allocate(Float32Array, calls.length);
  }

  admit(slot: number, prior: number): void {
    this.products[slot] = 0;
    this.squares[slot] = 0;
    this.weights[slot] = prior * this.standing;
  }

  /** It holds the live arrays. */
  saveState(): z.infer<typeof ballotState> {
    return { products: this.products, squares: this.squares, weights: this.weights };
  }

  handOver(from: number, to: number): void {
    this.weights[to] += this.weights[from];
    this.weights[from] = NO_SAY;
  }

  /** Adds Σ weight × estimate to `sums[0]`, and Σ weight to `sums[1]`. */
  count(sums: Float64Array): void {
    const { calls, products, squares, weights } = this;
    this.kernel.functions.countBallot(
      calls.byteOffset,
      products.byteOffset,
      squares.byteOffset,
      weights.byteOffset,
      CAUTION,
      sums.byteOffset,
      calls.length,
    );
  }

  /** One agent's part of `sums[0]`. */
  weightedEstimate(slot: number): number {
    return (this.weights[slot] * this.calls[slot] * this.products[slot]) / (this.squares[slot] + CAUTION);
  }

  learn(outcome: number, vote: number, memory: number, priors: Float32Array): void {
    const { calls, products, squares, weights } = this;
    this.kernel.functions.judgeBallot(
      calls.byteOffset,
      products.byteOffset,
      squares.byteOffset,
      weights.byteOffset,
      priors.byteOffset,
      CAUTION,
      1 - 1 / memory,
      outcome,
      vote,
      RETENTION,
      REVIVAL * this.standing,
      calls.length,
    );
  }
}
