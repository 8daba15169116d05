import { MAX_LAG } from '../layout.js';

/**
 * The arithmetic of the genes that have a form of their own. Their definitions call these functions, and the kernel in
 * assembly/ compiles this same file, so keep to plain arithmetic. Each gives NaN for an argument that is NaN, which is
 * how the kernel carries "differs by agent" upwards.
 */

/** Keeps repeated scaling finite. */
export const LARGEST_VALUE = 1e150;

function bounded(value: number): number {
  return Math.max(-LARGEST_VALUE, Math.min(LARGEST_VALUE, value));
}

export function greater(a: number, b: number): number {
  return 0 * (a - b) + +(a > b);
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
  return b === 0 ? a - a : bounded(a / b - 1);
}

export function scaledChange(value: number, lag: number, direction: number): number {
  return bounded(value * lag * direction);
}

/** q1 + lag × 0.1 × direction × (q2 − q1) */
export function limitBetween(first: number, second: number, lag: number, direction: number): number {
  return first + lag * 0.1 * direction * (second - first);
}
