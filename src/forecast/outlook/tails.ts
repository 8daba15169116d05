/**
 * The shape of a return, in forecast standard deviations, is close to Tukey's lambda distribution at every horizon. It has
 * the quantile (p^λ − (1 − p)^λ) / λ. Only ratios are taken from it: each security learns its own width at one in twenty.
 */
import { pow } from '../../core/portable-math.js';
import { TAIL } from '../risk/risk-forecaster.js';

/** About as fat as Student's t with six degrees of freedom. */
const LAMBDA = -0.025;

const widthAt = (tail: number) => (pow(1 - tail, LAMBDA) - pow(tail, LAMBDA)) / LAMBDA;

/** How many times wider an interval of this level is than one that holds nine closes in ten. */
export function widthRatio(level: number): number {
  return level === 1 - 2 * TAIL ? 1 : widthAt((1 - level) / 2) / widthAt(TAIL);
}

/**
 * The mean of the falls beyond the one-in-twenty width, as a multiple of it. Markets show 1.4 to 1.5 at every horizon,
 * since falls are fatter than rises. The normal curve has 1.25.
 */
export const SHORTFALL_RATIO = 1.45;
