import { FULL_BITS } from '../src/agents/regression/layout';
import { Bytes, Doubles, Floats, pairAt, setPair, setQuad } from './arrays';

// The loops over the agents on one security's sheet: see src/agents/regression/regression-vote.ts. Positions and calls are
// signed bytes. Most loops take four agents at a time, in columns whose padding holds agents with no position.

const FULL = f64(i32(1) << FULL_BITS);

function quadOf(bytes: Bytes, slot: i32): v128 {
  return i32x4.extend_low_i16x8_s(i16x8.extend_low_i8x16_s(v128.load32_zero(changetype<usize>(bytes) + slot)));
}

function lowPair(quad: v128): v128 {
  return f64x2.convert_low_i32x4_s(quad);
}

function highPair(quad: v128): v128 {
  return f64x2.convert_low_i32x4_s(v128.shuffle<i32>(quad, quad, 2, 3, 2, 3));
}

/** Two numbers above −`offset` as the nearest whole ones, with a tie upwards, in the first two lanes. */
function rounded(pair: v128, offset: i32): v128 {
  return i32x4.sub(i32x4.trunc_sat_f64x2_s_zero(f64x2.add(pair, f64x2.splat(offset + 0.5))), i32x4.splat(offset));
}

/** Two positions within ±1 as a sheet holds them, in the first two lanes. */
export function bytesOfPositions(pair: v128): v128 {
  return rounded(f64x2.mul(pair, f64x2.splat(FULL)), 128);
}

export function notePositions(desired: Doubles, positions: Bytes, agents: i32): void {
  for (let slot = 0; slot < agents; slot++) positions[slot] = u8(i32(desired[slot] * FULL + 128.5) - 128);
}

export function addPositions(positions: Bytes, sums: Doubles, agents: i32): void {
  for (let slot = 0; slot < agents; slot += 4) {
    const quad = quadOf(positions, slot);
    setPair(sums, slot, f64x2.add(pairAt(sums, slot), lowPair(quad)));
    setPair(sums, slot + 2, f64x2.add(pairAt(sums, slot + 2), highPair(quad)));
  }
}

/** Moves each agent's usual position towards this one, as a mean over at most `memory` bars. */
export function followPositions(positions: Bytes, usual: Doubles, counts: Doubles, memory: f64, agents: i32): void {
  for (let slot = 0; slot < agents; slot += 2) {
    const count = f64x2.pmin(f64x2.add(pairAt(counts, slot), f64x2.splat(1)), f64x2.splat(memory));
    const step = f64x2.div(f64x2.sub(lowPair(quadOf(positions, slot)), pairAt(usual, slot)), count);
    setPair(counts, slot, count);
    setPair(usual, slot, f64x2.add(pairAt(usual, slot), step));
  }
}

/** A call is a position less the usual one, within a byte. */
export function makeCalls(positions: Bytes, usual: Doubles, calls: Bytes, agents: i32): void {
  for (let slot = 0; slot < agents; slot += 4) {
    const quad = quadOf(positions, slot);
    const low = rounded(f64x2.sub(lowPair(quad), pairAt(usual, slot)), 256);
    const high = rounded(f64x2.sub(highPair(quad), pairAt(usual, slot + 2)), 256);
    const wide = i32x4.max_s(v128.shuffle<i64>(low, high, 0, 2), i32x4.splat(-127));
    const narrow = i16x8.narrow_i32x4_s(wide, wide);
    v128.store32_lane(changetype<usize>(calls) + slot, i8x16.narrow_i16x8_s(narrow, narrow), 0);
  }
}

/** Writes the calls with a full position as 1. */
export function showCalls(calls: Bytes, shown: Floats, agents: i32): void {
  for (let slot = 0; slot < agents; slot += 4)
    setQuad(shown, slot, f32x4.mul(f32x4.convert_i32x4_s(quadOf(calls, slot)), f32x4.splat(f32(1 / FULL))));
}

/** Σ weight × call, with a full position as 1. Most agents have no weight. */
export function weighCalls(calls: Bytes, weights: Doubles, agents: i32): f64 {
  let sum: f64 = 0;
  for (let first = 0; first < agents; first += 4) {
    if (!v128.any_true(v128.or(pairAt(weights, first), pairAt(weights, first + 2)))) continue;
    for (let slot = first; slot < first + 4; slot++) sum += weights[slot] * i8(calls[slot]);
  }
  return sum / FULL;
}

/** @inline */
function addCalls(calls: v128, residuals: v128, products: Doubles, powers: Doubles, slot: i32): void {
  setPair(products, slot, f64x2.add(pairAt(products, slot), f64x2.mul(calls, residuals)));
  const squares = f64x2.mul(f64x2.mul(calls, calls), f64x2.splat(1 / (FULL * FULL)));
  setPair(powers, slot, f64x2.add(pairAt(powers, slot), squares));
}

/** Adds call × residual to `products` and call² to `powers`, with a full position as 1. */
export function tallyCalls(calls: Bytes, residual: f64, products: Doubles, powers: Doubles, agents: i32): void {
  const residuals = f64x2.splat(residual / FULL);
  for (let slot = 0; slot < agents; slot += 4) {
    const quad = quadOf(calls, slot);
    addCalls(lowPair(quad), residuals, products, powers, slot);
    addCalls(highPair(quad), residuals, products, powers, slot + 2);
  }
}
