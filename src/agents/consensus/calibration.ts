import * as z from 'zod/mini';
import { exp } from '../../core/portable-math.js';
import { copyArrays } from '../../core/state-schema.js';
import { FadingRegression, fadingRegressionState, type Prior } from './fading-regression.js';

/** The bars over which the forecast's size and its probability are calibrated. */
export const CALIBRATION_MEMORY = 2000;
export const DRIFT_PRIOR = { value: 0, strength: 300 };
/** For normal returns, the mean sign is √(2/π) times a small expected return. */
export const SIGN_PRIOR = { value: 0.8, strength: 8 };

export function riseProbabilityOf(expectedMove: number, meanSignPerMove: number): number {
  // Held above 0, so that the probability never points the other way than the price.
  const meanSign = Math.max(0.05, meanSignPerMove) * expectedMove;
  return 1 / (1 + exp(-2 * meanSign));
}

export const calibrationState = z.strictObject({ size: fadingRegressionState, sign: fadingRegressionState });

/** Turns two votes into an expected move and a chance of a rise. It learns only from votes cast before their outcome. */
export class Calibration {
  /** From a constant and the votes to the outcome. */
  private readonly size: FadingRegression;
  /** From the expected move to the outcome's sign. */
  private readonly sign = new FadingRegression([SIGN_PRIOR]);

  constructor(votes: readonly Prior[]) {
    this.size = new FadingRegression([DRIFT_PRIOR, ...votes]);
  }

  /** The recent mean outcome, which is no agent's doing. */
  get drift(): number {
    return this.size.coefficients[0];
  }

  /** A vote that has been wrong is ignored, not turned round. */
  worthOf(vote: number): number {
    return Math.max(0, this.size.coefficients[vote + 1]);
  }

  solve(): void {
    this.size.predict();
    this.sign.predict();
  }

  expectedMove(first: number, second: number): number {
    return this.drift + this.worthOf(0) * first + this.worthOf(1) * second;
  }

  riseProbability(expectedMove: number): number {
    return riseProbabilityOf(expectedMove, this.sign.coefficients[0]);
  }

  /** It is called `perBar` times a bar. */
  learn(outcome: number, perBar: number, first: number, second: number): void {
    const { size, sign } = this;
    size.inputs[0] = 1;
    size.inputs[1] = first;
    size.inputs[2] = second;
    size.learn(outcome, CALIBRATION_MEMORY * perBar);
    sign.inputs[0] = this.expectedMove(first, second);
    if (outcome !== 0) sign.learn(Math.sign(outcome), CALIBRATION_MEMORY * perBar);
  }

  /** It holds the live arrays. */
  saveState(): z.infer<typeof calibrationState> {
    return { size: this.size.saveState(), sign: this.sign.saveState() };
  }

  loadState({ size, sign }: z.infer<typeof calibrationState>): void {
    copyArrays(size, this.size.saveState());
    copyArrays(sign, this.sign.saveState());
    this.solve();
  }
}
