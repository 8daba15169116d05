import { LARGEST_VALUE } from '../../src/genome/genes/formulas';
import { Form } from '../../src/genome/layout';
import { clampPair } from '../arrays';

// The commonest formulas of src/genome/genes/formulas.ts for two securities at once, operation for operation.

function unlessPerAgent(argument: v128, result: v128): v128 {
  return f64x2.add(f64x2.mul(f64x2.splat(0), argument), result);
}

function within(pair: v128, bound: f64): v128 {
  return clampPair(pair, f64x2.splat(-bound), f64x2.splat(bound));
}

/** @inline */
function change(a: v128, b: v128): v128 {
  const changed = within(f64x2.sub(f64x2.div(a, b), f64x2.splat(1)), LARGEST_VALUE);
  return v128.bitselect(unlessPerAgent(a, f64x2.splat(0)), changed, f64x2.eq(b, f64x2.splat(0)));
}

/** The form must be a constant. @inline */
export function calculatePair(form: i32, a: v128, b: v128, c: v128): v128 {
  const ones = f64x2.splat(1);
  if (form === Form.Product) return f64x2.mul(a, b);
  if (form === Form.Greater) return unlessPerAgent(f64x2.sub(a, b), v128.and(ones, f64x2.gt(a, b)));
  if (form === Form.Side) return f64x2.sub(f64x2.add(a, a), ones);
  if (form === Form.Sharpened) return within(f64x2.mul(f64x2.splat(8), a), 1);
  if (form === Form.Not) return f64x2.sub(ones, a);
  if (form === Form.Or) return f64x2.sub(f64x2.add(a, b), f64x2.mul(a, b));
  if (form === Form.Size) return f64x2.abs(a);
  if (form === Form.Change) return change(a, b);
  // A choice. With a condition that differs by agent, it copies the condition's NaN.
  return v128.bitselect(b, v128.bitselect(c, a, f64x2.eq(a, f64x2.splat(0))), f64x2.eq(a, ones));
}
