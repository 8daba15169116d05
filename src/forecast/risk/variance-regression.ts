import * as z from 'zod/mini';
import { float64Array } from '../../core/state-schema.js';

/** The weights start as firm as so many bars would make them. */
const PRIOR_BARS = 30;
/** What each weight's uncertainty grows by in a bar, which gives a memory of some thousands of bars. */
const DRIFT = 1.6e-7;

export const varianceRegressionState = z.strictObject({
  inputs: float64Array,
  weights: float64Array,
  covariance: float64Array,
});

/** ln variance = Σ weight × input, fitted by one step of Fisher scoring a bar. */
export class VarianceRegression {
  /** The caller writes these, then calls `predict`, and `learn` once the outcome is known. */
  readonly inputs: Float64Array;
  readonly weights: Float64Array;
  /** Of the weights, row by row. */
  readonly covariance: Float64Array;
  private readonly gains: Float64Array;

  constructor(firstWeights: readonly number[]) {
    const { length } = firstWeights;
    this.weights = Float64Array.from(firstWeights);
    this.inputs = new Float64Array(length);
    this.gains = new Float64Array(length);
    this.covariance = new Float64Array(length * length);
    for (let row = 0; row < length; row++) this.covariance[row * length + row] = 1 / PRIOR_BARS;
  }

  predict(): number {
    let sum = 0;
    for (let index = 0; index < this.inputs.length; index++) sum += this.weights[index] * this.inputs[index];
    return sum;
  }

  /** `surprise` is the variance that the move showed, over the one that was forecast. */
  learn(surprise: number): void {
    const { inputs, weights, covariance, gains } = this;
    const { length } = inputs;
    let spread = 1;
    for (let row = 0; row < length; row++) {
      let gain = 0;
      for (let column = 0; column < length; column++) gain += covariance[row * length + column] * inputs[column];
      gains[row] = gain;
      spread += gain * inputs[row];
    }
    const share = 1 / spread;
    for (let row = 0; row < length; row++) {
      weights[row] += gains[row] * share * (surprise - 1);
      for (let column = 0; column < length; column++)
        covariance[row * length + column] -= gains[row] * gains[column] * share;
      covariance[row * length + row] += DRIFT;
    }
  }
}
