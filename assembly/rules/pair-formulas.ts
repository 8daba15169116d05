import { LARGEST_VALUE } from '../../src/genome/genes/formulas';
import { FULL_DEVIATIONS, startOfChange } from '../../src/genome/genes/readings';
import { Form } from '../../src/genome/layout';
import { clampPair } from '../arrays';
import { GeneInputs } from '../stand-ins/gene-inputs';
import { whole } from '../stand-ins/portable';

// The commonest formulas of src/genome/genes/formulas.ts and readings.ts for two securities at once, operation for
// operation. Like those in formulas.ts, each gives NaN for an argument that is NaN.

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

/** Any lag will do for a NaN, whose result is not used. */
function lagsOf(pair: v128): v128 {
  return f64x2.pmax(f64x2.splat(1), pair);
}

/** @inline */
function inDeviations(values: v128, usual: v128): v128 {
  const measure = within(f64x2.div(values, f64x2.mul(f64x2.splat(FULL_DEVIATIONS), usual)), 1);
  return v128.and(measure, f64x2.gt(usual, f64x2.splat(0)));
}

/** What such a form reads of one security, before any arithmetic. @inline */
function valueFor(form: i32, inputs: GeneInputs, lag: i32): f64 {
  if (form === Form.Move) return inputs.real.logReturns.at(lag);
  if (form === Form.Lead) return inputs.leads.at(lag);
  return form === Form.Trend ? inputs.real.logReturns.sum(lag) : inputs.real.close.at(lag);
}

/** For `Scale`, `RateOfChange`, `Move`, `Lead` and `Trend`. The form must be a constant. @inline */
export function readPair(form: i32, one: GeneInputs, other: GeneInputs, a: v128, b: v128): v128 {
  const volatilities = f64x2(one.real.recentVolatility(), other.real.recentVolatility());
  if (form === Form.Scale) return unlessPerAgent(a, inDeviations(a, volatilities));
  const lags = lagsOf(a);
  const oneLag = whole(f64x2.extract_lane(lags, 0));
  const otherLag = whole(f64x2.extract_lane(lags, 1));
  const values = f64x2(valueFor(form, one, oneLag), valueFor(form, other, otherLag));
  if (form === Form.Trend) return unlessPerAgent(a, inDeviations(values, f64x2.mul(volatilities, f64x2.sqrt(lags))));
  if (form !== Form.RateOfChange) return unlessPerAgent(a, inDeviations(values, volatilities));
  const bars = lagsOf(b);
  const before = f64x2(
    one.real.close.at(startOfChange(oneLag, whole(f64x2.extract_lane(bars, 0)))),
    other.real.close.at(startOfChange(otherLag, whole(f64x2.extract_lane(bars, 1)))),
  );
  return unlessPerAgent(f64x2.add(a, b), change(values, before));
}
