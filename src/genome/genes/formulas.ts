import { MAX_LAG } from '../layout.js';

/**
 * The arithmetic of the genes that have a form of their own. Their definitions call these functions, and the kernel in
 * assembly/ compiles this same file, so keep to plain arithmetic. A value that differs by agent is NaN in the
 * kernel's table of shared values, so each formula must give NaN for an argument that is NaN. Arithmetic does so by
 * itself. A result that does not come from arithmetic goes through `unlessPerAgent`.
 */

/** Keeps repeated scaling finite. */
export const LARGEST_VALUE = 1e150;

function bounded(value: number): number {
  return Math.max(-LARGEST_VALUE, Math.min(LARGEST_VALUE, value));
}

/** `result`, or NaN if `argument` is: the product is 0 for any other number, and takes no jump. */
function unlessPerAgent(argument: number, result: number): number {
  return 0 * argument + result;
}

export function greater(a: number, b: number): number {
  return unlessPerAgent(a - b, +(a > b));
}

export function and(a: number, b: number): number {
  return a * b;
}

export function or(a: number, b: number): number {
  return a + b - a * b;
}

export function not(a: number): number {
  return 1 - a;
}

export function product(a: number, b: number): number {
  return a * b;
}

export function lagSum(a: number, b: number): number {
  return Math.min(MAX_LAG, a + b);
}

export function leverageSum(a: number, b: number): number {
  return Math.min(1, a + b);
}

/** a / b − 1, or 0 when b is 0. */
export function change(a: number, b: number): number {
  return b === 0 ? unlessPerAgent(a, 0) : bounded(a / b - 1);
}

export function scaledChange(value: number, lag: number, direction: number): number {
  return bounded(value * lag * direction);
}

/** q1 + lag × 0.1 × direction × (q2 − q1) */
export function limitBetween(first: number, second: number, lag: number, direction: number): number {
  return first + lag * 0.1 * direction * (second - first);
}
