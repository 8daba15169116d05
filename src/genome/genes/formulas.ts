import { clamp } from '../../core/portable-math.js';
import { MAX_LAG } from '../gene.js';

/**
 * The arithmetic of the genes that have a form of their own. Their definitions and the fast evaluator's loops both call
 * these. Each gives NaN for an argument that is NaN, which is how that evaluator carries "differs by agent" upwards.
 */

/** Keeps repeated scaling finite. */
export const LARGEST_VALUE = 1e150;

export const choose = (condition: number, whenTrue: number, whenFalse: number) => (condition ? whenTrue : whenFalse);
export const greater = (a: number, b: number) => Number(a > b) + 0 * (a - b);
export const and = (a: number, b: number) => a * b;
export const or = (a: number, b: number) => a + b - a * b;
export const not = (a: number) => 1 - a;
export const product = (a: number, b: number) => a * b;
export const lagSum = (a: number, b: number) => Math.min(MAX_LAG, a + b);
export const leverageSum = (a: number, b: number) => Math.min(1, a + b);

/** a / b − 1, or 0 when b is 0. */
export const change = (a: number, b: number) => (b === 0 ? a - a : clamp(a / b - 1, -LARGEST_VALUE, LARGEST_VALUE));

export const scaledChange = (value: number, lag: number, direction: number) =>
  clamp(value * lag * direction, -LARGEST_VALUE, LARGEST_VALUE);

/** q1 + lag × 0.1 × direction × (q2 − q1) */
export const limitBetween = (first: number, second: number, lag: number, direction: number) =>
  first + lag * 0.1 * direction * (second - first);
