/**
 * The arithmetic of the genes that read nothing but their arguments. Their definitions call `calculate`, and the kernel
 * compiles this same file. A value that differs by agent is NaN in the kernel's table of shared values, so each formula
 * must give NaN for an argument that is NaN. Arithmetic does so by itself. A result that does not come from arithmetic
 * goes through `unlessPerAgent`.
 */
import { atMost } from '../../core/kernel/portable.js';
import { clamp } from '../../core/portable-math.js';
import { Form, MAX_LAG } from '../layout.js';

/** Keeps repeated scaling finite. */
export const LARGEST_VALUE = 1e150;

function bounded(value: number): number {
  return clamp(value, -LARGEST_VALUE, LARGEST_VALUE);
}

/** `result`, or NaN if `argument` is: the product is 0 for any other number, and takes no jump. */
function unlessPerAgent(argument: number, result: number): number {
  return 0 * argument + result;
}

/** a / b − 1, or 0 when b is 0. */
export function change(a: number, b: number): number {
  return b === 0 ? unlessPerAgent(a, 0) : bounded(a / b - 1);
}

export function isArithmetic(form: Form): boolean {
  return (form >= Form.Greater && form <= Form.Sharpened) || form === Form.ScaledChange || form === Form.Limit;
}

/** For a form that `isArithmetic`. @inline */
export function calculate(form: Form, a: number, b: number, c: number, d: number): number {
  switch (form) {
    case Form.Greater:
      return unlessPerAgent(a - b, +(a > b));
    case Form.And:
    case Form.Product:
      return a * b;
    case Form.Or:
      return a + b - a * b;
    case Form.Not:
      return 1 - a;
    case Form.Change:
      return change(a, b);
    case Form.LagSum:
      return atMost(a + b, MAX_LAG);
    case Form.LeverageSum:
      return atMost(a + b, 1);
    case Form.Size:
      return Math.abs(a);
    case Form.Side:
      return 2 * a - 1;
    case Form.Sharpened:
      return clamp(8 * a, -1, 1);
    case Form.ScaledChange:
      return bounded(a * b * c);
    default:
      return a + c * 0.1 * d * (b - a);
  }
}
