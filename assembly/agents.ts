import { Doubles, Integers, pairAt, setPair } from './arrays';
import { fetchDouble } from './fetch';

/** The population's columns at the present bar. `bindAgents` sets them. */
export let cash = changetype<Doubles>(0);
export let shares = changetype<Doubles>(0);
export let birthBar = changetype<Integers>(0);
/** Smoothed wealth at this bar, and one fitness span ago. */
export let smoothed = changetype<Doubles>(0);
export let smoothedBefore = changetype<Doubles>(0);
/** The last real close. */
export let price: f64 = 0;
export let bar = 0;
let fitnessSpan = 0;

export function bindAgents(
  cashColumn: Doubles,
  sharesColumn: Doubles,
  birthBarColumn: Integers,
  presentRow: Doubles,
  spanRow: Doubles,
  close: f64,
  presentBar: i32,
  span: i32,
): void {
  cash = cashColumn;
  shares = sharesColumn;
  birthBar = birthBarColumn;
  smoothed = presentRow;
  smoothedBefore = spanRow;
  price = close;
  bar = presentBar;
  fitnessSpan = span;
}

/** What `positionOf` will read. */
export function fetchAgent(slot: i32): void {
  fetchDouble(cash, slot);
  fetchDouble(shares, slot);
}

export function positionOf(slot: i32): f64 {
  const holding = shares[slot] * price;
  return holding / (cash[slot] + holding);
}

/** The breeding fitness return; 0 for an agent that is too young to have one. */
export function recentReturnOf(slot: i32): f64 {
  return bar - birthBar[slot] >= fitnessSpan ? smoothed[slot] / smoothedBefore[slot] - 1 : 0;
}

/** Moves smoothed wealth towards wealth at the last close. Returns how many agents' wealth is not between 0 and `most`. */
export function markAgents(previous: Doubles, weight: f64, most: f64, from: i32, to: i32): i32 {
  const cashColumn = cash;
  const sharesColumn = shares;
  const present = smoothed;
  const prices = f64x2.splat(price);
  const weights = f64x2.splat(weight);
  const ceiling = f64x2.splat(most);
  let solvent = i64x2.splat(0);
  for (let slot = from; slot < to; slot += 2) {
    const wealth = f64x2.add(pairAt(cashColumn, slot), f64x2.mul(pairAt(sharesColumn, slot), prices));
    const before = pairAt(previous, slot);
    setPair(present, slot, f64x2.add(before, f64x2.mul(weights, f64x2.sub(wealth, before))));
    solvent = i64x2.sub(solvent, v128.and(f64x2.gt(wealth, f64x2.splat(0)), f64x2.lt(wealth, ceiling)));
  }
  // The padding after an odd population has no wealth, so it never counts as solvent.
  return to - from - i32(i64x2.extract_lane(solvent, 0) + i64x2.extract_lane(solvent, 1));
}
