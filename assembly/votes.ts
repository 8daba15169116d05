import { Doubles, Floats, Integers, pairAt, quadAt, setQuad, sumOf } from './arrays';
import { allocate } from './host';

// The loops of src/agents/consensus/ballot.ts, which explains the quantities. They take four agents at a time, in
// columns whose padding holds agents with no call and no weight.

function positionsAt(desired: Doubles, slot: i32): v128 {
  return v128.shuffle<f32>(
    f32x4.demote_f64x2_zero(pairAt(desired, slot)),
    f32x4.demote_f64x2_zero(pairAt(desired, slot + 2)),
    0,
    1,
    4,
    5,
  );
}

/** Rolls each agent's last move into its signature; see src/agents/consensus/twins.ts. */
export function signMoves(desired: Doubles, lastPositions: Floats, peaks: Floats, signatures: Floats, size: i32): void {
  for (let slot = 0; slot < size; slot += 4) {
    const position = positionsAt(desired, slot);
    const move = f32x4.div(
      f32x4.abs(f32x4.sub(position, quadAt(lastPositions, slot))),
      f32x4.pmax(quadAt(peaks, slot), f32x4.splat(1e-6)),
    );
    const eighths = i32x4.trunc_sat_f32x4_s(f32x4.nearest(f32x4.mul(move, f32x4.splat(8))));
    setQuad(lastPositions, slot, position);
    setQuad(
      signatures,
      slot,
      i32x4.add(i32x4.shl(quadAt(signatures, slot), 1), i32x4.mul(eighths, i32x4.splat(0x61c88647))),
    );
  }
}

/** call = (desired position − its mean) / the largest position that the agent has asked for. */
export function centreCalls(
  desired: Doubles,
  calls: Floats,
  means: Floats,
  peaks: Floats,
  counts: Floats,
  memory: f32,
  size: i32,
): void {
  for (let slot = 0; slot < size; slot += 4) {
    const position = positionsAt(desired, slot);
    const count = f32x4.pmin(f32x4.add(quadAt(counts, slot), f32x4.splat(1)), f32x4.splat(memory));
    const peak = f32x4.pmax(quadAt(peaks, slot), f32x4.abs(position));
    const mean = f32x4.add(quadAt(means, slot), f32x4.div(f32x4.sub(position, quadAt(means, slot)), count));
    setQuad(counts, slot, count);
    setQuad(peaks, slot, peak);
    setQuad(means, slot, withoutDust(mean));
    setQuad(calls, slot, withoutDust(f32x4.div(f32x4.sub(position, mean), f32x4.pmax(peak, f32x4.splat(1e-6)))));
  }
}

const DUST: f32 = 1e-12;

/** A value that fades without end would become subnormal, and arithmetic on those is very slow. */
function withoutDust(quad: v128): v128 {
  return v128.and(quad, f32x4.gt(f32x4.abs(quad), f32x4.splat(DUST)));
}

/** Adds Σ weight × estimate to `sums[0]`, and Σ weight to `sums[1]`. */
export function countBallot(
  calls: Floats,
  products: Floats,
  squares: Floats,
  weights: Floats,
  caution: f32,
  sums: Doubles,
  size: i32,
): void {
  let weighted = f32x4.splat(0);
  let total = f32x4.splat(0);
  for (let slot = 0; slot < size; slot += 4) {
    const slope = f32x4.div(quadAt(products, slot), f32x4.add(quadAt(squares, slot), f32x4.splat(caution)));
    weighted = f32x4.add(weighted, f32x4.mul(quadAt(weights, slot), f32x4.mul(slope, quadAt(calls, slot))));
    total = f32x4.add(total, quadAt(weights, slot));
  }
  sums[0] += sumOf(weighted);
  sums[1] += sumOf(total);
}

/** Agents are judged so many at a time, in two short loops, which the processor overlaps better than one long one. */
const GROUP = 256;
let dissents = changetype<Floats>(0);

// V8 would build a local vector anew in every turn of a loop, while one of these costs a single load.
let cautions = f32x4.splat(0);
let keeps = f32x4.splat(0);
let outcomes = f32x4.splat(0);
let votes = f32x4.splat(0);
let surprises = f32x4.splat(0);
let retentions = f32x4.splat(0);
let revivals = f32x4.splat(0);
let halves = f32x4.splat(0);
let ones = f32x4.splat(0);
let minusOnes = f32x4.splat(0);
let heaviest = f32x4.splat(0);
let dust = f32x4.splat(0);
let magnitudeBits = f32x4.splat(0);

/** Moves each agent's weight by how much better than `vote` it foretold `outcome`, and then its slope. */
export function judgeBallot(
  calls: Floats,
  products: Floats,
  squares: Floats,
  weights: Floats,
  priors: Floats,
  caution: f32,
  keep: f32,
  outcome: f32,
  vote: f32,
  retention: f32,
  revival: f32,
  size: i32,
): void {
  if (!dissents) dissents = changetype<Floats>(allocate(GROUP, sizeof<f32>()));
  cautions = f32x4.splat(caution);
  keeps = f32x4.splat(keep);
  outcomes = f32x4.splat(outcome);
  votes = f32x4.splat(vote);
  surprises = f32x4.splat(outcome - vote);
  retentions = f32x4.splat(retention);
  revivals = f32x4.splat(revival);
  halves = f32x4.splat(0.5);
  ones = f32x4.splat(1);
  minusOnes = f32x4.splat(-1);
  heaviest = f32x4.splat(1e15);
  dust = f32x4.splat(DUST);
  magnitudeBits = i32x4.splat(i32.MAX_VALUE);
  for (let first = 0; first < size; first += GROUP) {
    const end = min(size, first + GROUP);
    for (let slot = first; slot < end; slot += 4) {
      const call = quadAt(calls, slot);
      const product = quadAt(products, slot);
      const square = quadAt(squares, slot);
      const slope = f32x4.div(product, f32x4.add(square, cautions));
      setQuad(dissents, slot - first, f32x4.sub(f32x4.mul(slope, call), votes));
      setQuad(products, slot, swept(f32x4.add(f32x4.mul(product, keeps), f32x4.mul(call, outcomes))));
      setQuad(squares, slot, swept(f32x4.add(f32x4.mul(square, keeps), f32x4.mul(call, call))));
    }
    for (let slot = first; slot < end; slot += 4) {
      const dissent = quadAt(dissents, slot - first);
      const gain = f32x4.mul(dissent, f32x4.sub(surprises, f32x4.mul(halves, dissent)));
      // e^g as (1 + h + h² / 2)², with h = g / 2 held above −1, where that stops falling.
      const h = f32x4.pmax(f32x4.mul(gain, halves), minusOnes);
      const root = f32x4.add(ones, f32x4.mul(h, f32x4.add(ones, f32x4.mul(halves, h))));
      const weight = f32x4.mul(f32x4.mul(quadAt(weights, slot), retentions), f32x4.mul(root, root));
      setQuad(weights, slot, f32x4.pmin(f32x4.add(weight, f32x4.mul(quadAt(priors, slot), revivals)), heaviest));
    }
  }
}

/** `withoutDust`, from the vectors that `judgeBallot` has set. */
function swept(quad: v128): v128 {
  return v128.and(quad, f32x4.gt(v128.and(quad, magnitudeBits), dust));
}

export function keepHighest(highest: Floats, one: Floats, other: Floats, size: i32): void {
  for (let slot = 0; slot < size; slot += 4)
    setQuad(highest, slot, f32x4.pmax(quadAt(highest, slot), f32x4.pmax(quadAt(one, slot), quadAt(other, slot))));
}

/** weight × squares / (squares + `idleness`): an agent whose call hardly varies has no skill, whatever its weight. */
export function scoreSkill(
  slots: Integers,
  count: i32,
  scores: Doubles,
  weights: Floats,
  squares: Floats,
  idleness: f64,
  factor: f64,
): void {
  for (let index = 0; index < count; index++) {
    const slot = slots[index];
    scores[index] = (factor * weights[slot] * squares[slot]) / (squares[slot] + idleness);
  }
}
