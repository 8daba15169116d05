import { bar, birthBar, smoothed, smoothedBefore } from './agents';
import { Doubles, doublesFrom, gatherPair, Integers, integersFrom, pairAt, pick, setPair } from './arrays';
import { lengthBelow, listSome, maskOf } from './lists';
import { randomBelow } from './random';
import { atMost } from './stand-ins/portable';

/** Lists the slots of the agents that are at least `minAge` bars old, and returns their number. */
export function listAdults(slots: Integers, minAge: i32, size: i32): i32 {
  const births = birthBar;
  const latestBirths = i32x4.splat(bar - minAge);
  let count = 0;
  for (let slot = 0; slot < size; slot += 4) {
    const areAdult = i32x4.le_s(v128.load(changetype<usize>(integersFrom(births, slot))), latestBirths);
    count = listSome(slots, count, slot, i32x4.bitmask(areAdult));
  }
  return lengthBelow(slots, count, size);
}

/** As `recentReturnOf`, for agents that are old enough to have one. */
export function scoreRecentReturn(slots: Integers, count: i32, scores: Doubles): void {
  const present = smoothed;
  const before = smoothedBefore;
  const ones = f64x2.splat(1);
  for (let index = 0; index < count; index += 2) {
    const growth = f64x2.div(gatherPair(present, slots, index), gatherPair(before, slots, index));
    setPair(scores, index, f64x2.sub(growth, ones));
  }
}

/** 1 / (2n + 1). V8 would build a constant vector anew in every turn of a loop, while one of these costs a single load. */
const SERIES = memory.data<f64>([
  1,
  1.0 / 3,
  1.0 / 5,
  1.0 / 7,
  1.0 / 9,
  1.0 / 11,
  1.0 / 13,
  1.0 / 15,
  1.0 / 17,
  1.0 / 19,
]);

function coefficient(n: i32): v128 {
  return v128.load64_splat(SERIES + 8 * n);
}

/** Coefficient n + q × rest. */
function term(n: i32, q: v128, rest: v128): v128 {
  return f64x2.add(coefficient(n), f64x2.mul(q, rest));
}

/**
 * Replaces each x, which must be normal and above 0, by its logarithm, with the series of src/core/portable-math.ts. The
 * library's own takes 4 kB of tables. The processor overlaps two short loops better than one long one.
 */
function takeLogarithms(values: Doubles, count: i32, wholeParts: Doubles): void {
  for (let index = 0; index < count; index += 2) {
    const x = pairAt(values, index);
    // The exponent, counted from 2⁻¹⁰²⁴ so that it is never negative.
    const biased = i64x2.shr_u(i64x2.add(x, i64x2.splat((i64(1024) << 52) - reinterpret<i64>(Math.SQRT1_2))), 52);
    const twos = f64x2.sub(v128.or(biased, f64x2.splat(4503599627370496.0)), f64x2.splat(4503599627370496.0 + 1024));
    const mantissa = i64x2.sub(x, i64x2.shl(i64x2.sub(biased, i64x2.splat(1024)), 52));
    setPair(values, index, f64x2.div(f64x2.sub(mantissa, coefficient(0)), f64x2.add(mantissa, coefficient(0))));
    setPair(wholeParts, index, f64x2.mul(twos, f64x2.splat(Math.LN2)));
  }
  for (let index = 0; index < count; index += 2) {
    const s = pairAt(values, index);
    const q = f64x2.mul(s, s);
    const near = term(0, q, term(1, q, term(2, q, term(3, q, coefficient(4)))));
    const far = term(5, q, term(6, q, term(7, q, term(8, q, coefficient(9)))));
    const series = f64x2.add(near, f64x2.mul(f64x2.mul(f64x2.mul(q, q), f64x2.mul(f64x2.mul(q, q), q)), far));
    setPair(values, index, f64x2.add(pairAt(wholeParts, index), f64x2.mul(f64x2.add(s, s), series)));
  }
}

/** −ln(smoothed wealth / initial wealth) / age: the worse an agent's replacement fitness, the higher. */
export function scoreGrowth(
  slots: Integers,
  count: i32,
  scores: Doubles,
  initialWealth: Doubles,
  scratch: Doubles,
): void {
  const present = smoothed;
  const births = birthBar;
  for (let index = 0; index < count; index += 2)
    setPair(scores, index, f64x2.div(gatherPair(initialWealth, slots, index), gatherPair(present, slots, index)));
  takeLogarithms(scores, count, scratch);
  const now = i32x4.splat(bar);
  for (let index = 0; index < count; index += 2) {
    const ages = i32x4.sub(now, i32x4(births[slots[index]], births[slots[index + 1]], 0, 0));
    setPair(scores, index, f64x2.div(pairAt(scores, index), f64x2.convert_low_i32x4_s(ages)));
  }
}

/** `Math.max`, which would take a jump. */
function atLeast(value: f64, floor: f64): f64 {
  return f64x2.extract_lane(f64x2.pmax(f64x2.splat(value), f64x2.splat(floor)), 0);
}

/** The `rank`th highest score, from 1: quickselect, with each pass a copy that needs no jump. Needs 2 × (count + 1) doubles. */
function scoreAtRank(scores: Doubles, count: i32, rank: i32, scratch: Doubles): f64 {
  const higher = scratch;
  const lower = doublesFrom(scratch, count + 1);
  let source = scores;
  let length = count;
  let wanted = rank;
  while (true) {
    const a = source[0];
    const b = source[length >> 1];
    const c = source[length - 1];
    // Of three samples, take the one that is likeliest to lie near the rank.
    const middle = atLeast(atMost(a, b), atMost(atLeast(a, b), c));
    const pivot = 4 * wanted < length ? atLeast(a, atLeast(b, c)) : middle;
    let above = 0;
    let below = 0;
    for (let index = 0; index < length; index++) {
      const score = source[index];
      higher[above] = score;
      above += i32(score > pivot);
      lower[below] = score;
      below += i32(score < pivot);
    }
    if (wanted > above && wanted <= length - below) return pivot;
    source = wanted <= above ? higher : lower;
    if (wanted > above) wanted -= length - below;
    length = source === higher ? above : below;
  }
}

/**
 * A score that at least `wanted` entries reach, and not many more. The entries are dealt into twice as many groups, and
 * it is the best score of the middle group.
 */
function lowerBound(scores: Doubles, count: i32, wanted: i32, scratch: Doubles): f64 {
  const groups = 2 * wanted;
  if (count < 3 * groups) return -Infinity;
  for (let group = 0; group < groups; group += 2) setPair(scratch, group, pairAt(scores, group));
  for (let first = groups; first + 1 < count; first += groups) {
    const dealt = doublesFrom(scores, first);
    const length = min(groups, count - first - 1);
    for (let group = 0; group < length; group += 2)
      setPair(scratch, group, f64x2.pmax(pairAt(scratch, group), pairAt(dealt, group)));
  }
  return scoreAtRank(scratch, groups, wanted, doublesFrom(scratch, groups));
}

/** Copies the `wanted` entries with the highest scores. A tie goes to the earlier entry. Needs 2 × (count + 1) doubles. */
export function pickHighest(
  slots: Integers,
  scores: Doubles,
  count: i32,
  wanted: i32,
  pickedSlots: Integers,
  pickedScores: Doubles,
  scratch: Doubles,
): void {
  if (wanted === 0) return;
  const bounds = f64x2.splat(lowerBound(scores, count, wanted, scratch));
  let contenders = 0;
  for (let index = 0; index < count; index += 4) {
    const early = f64x2.lt(pairAt(scores, index), bounds);
    const late = f64x2.lt(pairAt(scores, index + 2), bounds);
    contenders = listSome(pickedSlots, contenders, index, maskOf(early, late) ^ 15);
  }
  contenders = lengthBelow(pickedSlots, contenders, count);
  for (let index = 0; index < contenders; index++) {
    pickedScores[index] = scores[pickedSlots[index]];
    pickedSlots[index] = slots[pickedSlots[index]];
  }
  const threshold = scoreAtRank(pickedScores, contenders, wanted, scratch);
  const tied = changetype<Integers>(scratch);
  let picked = 0;
  let ties = 0;
  for (let index = 0; index < contenders; index++) {
    const slot = pickedSlots[index];
    const score = pickedScores[index];
    pickedSlots[picked] = slot;
    pickedScores[picked] = score;
    picked += i32(score > threshold);
    tied[ties] = slot;
    // Written so that a NaN, which only damaged state could give, still fills the places.
    ties += 1 - i32(score > threshold) - i32(score < threshold);
  }
  for (let index = 0; picked < wanted; index++, picked++) {
    pickedSlots[picked] = tied[index];
    pickedScores[picked] = threshold;
  }
}

/** Each winner is the entry with the highest score among so many drawn ones. A tie goes to the one drawn first. */
export function holdTournaments(
  slots: Integers,
  scores: Doubles,
  count: i32,
  entrants: i32,
  winners: Integers,
  wanted: i32,
): void {
  for (let index = 0; index < wanted; index++) {
    let winner = randomBelow(count);
    for (let entrant = 1; entrant < entrants; entrant++) {
      const rival = randomBelow(count);
      winner = pick(scores[rival] > scores[winner], rival, winner);
    }
    winners[index] = slots[winner];
  }
}
