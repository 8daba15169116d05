import { upperQuantile, upperTail } from './normal.js';

const EULER_MASCHERONI = 0.5772156649015329;

export interface SharpeSample {
  /** The Sharpe ratio, and its variance over the trials, both annual. */
  readonly sharpe: number;
  readonly trialVariance: number;
  readonly trials: number;
  readonly barsPerYear: number;
  readonly bars: number;
  readonly skewness: number;
  /** 3 for a normal distribution. */
  readonly kurtosis: number;
}

/**
 * Bailey and López de Prado's deflated Sharpe ratio. `hurdle` is the annual ratio that the best of N worthless trials is
 * expected to show, √V ((1 − γ) Φ⁻¹(1 − 1/N) + γ Φ⁻¹(1 − 1/(N e))). With ratios S and S₀ per bar, the `probability` that
 * the true ratio is above it is Φ((S − S₀) √(T − 1) / √(1 − skewness S + (kurtosis − 1) S² / 4)).
 */
export function deflateSharpe(sample: SharpeSample): { hurdle: number; probability: number } {
  const { trials, skewness, kurtosis } = sample;
  const expectedBest =
    (1 - EULER_MASCHERONI) * upperQuantile(1 / trials) + EULER_MASCHERONI * upperQuantile(1 / (trials * Math.E));
  const hurdle = trials === 1 ? 0 : Math.sqrt(sample.trialVariance) * expectedBest;
  const toPerBar = 1 / Math.sqrt(sample.barsPerYear);
  const sharpe = sample.sharpe * toPerBar;
  const error = Math.sqrt((1 - skewness * sharpe + ((kurtosis - 1) / 4) * sharpe * sharpe) / (sample.bars - 1));
  return { hurdle, probability: upperTail((hurdle * toPerBar - sharpe) / error) };
}
