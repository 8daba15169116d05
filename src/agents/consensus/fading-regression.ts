import * as z from 'zod/mini';
import { float64Array } from '../../core/state-schema.js';

/** What a coefficient is taken to be without data, and how firmly: as the sum of its input's squares that would weigh as much. */
export interface Prior {
  value: number;
  strength: number;
}

export const fadingRegressionState = z.strictObject({ inputs: float64Array, moments: float64Array });

/** Ridge regression with a fading memory: (XᵀX + diag strength) β = Xᵀy + strength × value. */
export class FadingRegression {
  /** The caller writes these, then calls `predict`, and `learn` once the outcome is known. */
  readonly inputs: Float64Array;
  /** Row by row: XᵀX, with Xᵀy as a last column. */
  readonly moments: Float64Array;
  /** As of the last `predict`. */
  readonly coefficients: Float64Array;
  private readonly system: Float64Array;

  constructor(private readonly priors: readonly Prior[]) {
    const { length } = priors;
    this.inputs = new Float64Array(length);
    this.coefficients = new Float64Array(length);
    this.moments = new Float64Array(length * (length + 1));
    this.system = new Float64Array(length * (length + 1));
  }

  learn(outcome: number, memory: number): void {
    const { inputs, moments } = this;
    const keep = 1 - 1 / memory;
    for (let row = 0, at = 0; row < inputs.length; row++) {
      for (let column = 0; column <= inputs.length; column++, at++) {
        moments[at] = moments[at] * keep + inputs[row] * (column < inputs.length ? inputs[column] : outcome);
      }
    }
  }

  /** It holds the live arrays. */
  saveState(): z.infer<typeof fadingRegressionState> {
    return { inputs: this.inputs, moments: this.moments };
  }

  /** Gauss-Jordan elimination. The priors make the system positive definite, so it needs no pivoting. */
  predict(): number {
    const { system, priors, inputs, coefficients } = this;
    const last = priors.length;
    const width = last + 1;
    system.set(this.moments);
    for (let row = 0; row < last; row++) {
      system[row * width + row] += priors[row].strength;
      system[row * width + last] += priors[row].strength * priors[row].value;
    }
    for (let pivot = 0; pivot < last; pivot++) {
      for (let row = 0; row < last; row++) {
        const factor = row === pivot ? 0 : system[row * width + pivot] / system[pivot * width + pivot];
        for (let column = pivot; column < width; column++)
          system[row * width + column] -= factor * system[pivot * width + column];
      }
    }
    let prediction = 0;
    for (let row = 0; row < last; row++) {
      coefficients[row] = system[row * width + last] / system[row * width + row];
      prediction += coefficients[row] * inputs[row];
    }
    return prediction;
  }
}
