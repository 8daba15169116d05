import {
  FULL_BITS,
  JOIN_WORDS,
  RowKind,
  SHARP_CODE,
  SUMS_PER_ITEM,
  Sum,
  SumWord,
  TASK_SUMS,
} from '../src/agents/regression/layout';
import { Bytes, Doubles, doublesFrom, Floats, Integers, integersFrom, quadAt, setQuad, sumOf } from './arrays';

// The loops of src/agents/regression/track-record.ts. A column holds one signed byte a row, and is read 16 rows at a
// time, so `from` and `to` are multiples of 16. What it is multiplied by is 16-bit, so sums are exact in any order.

const FULL = 1 << FULL_BITS;
/** The products of so many rows cannot overflow a lane of 32 bits. */
const BLOCK_ROWS = 2048;
/** A sweep takes all columns through so many rows, whose vector then stays in the nearest caches. */
const STRETCH_ROWS = 8 * BLOCK_ROWS;

function sumOfLanes(lanes: v128): f64 {
  const pairs = i64x2.add(i64x2.extend_low_i32x4_s(lanes), i64x2.extend_high_i32x4_s(lanes));
  return f64(i64x2.extract_lane(pairs, 0) + i64x2.extract_lane(pairs, 1));
}

/** Writes `count` rows, each of a byte for every agent, into the agents' columns. `columns` is where the first goes. */
export function appendRows(rows: StaticArray<Bytes>, count: i32, columns: usize, stride: i32, agents: i32): void {
  // A column takes a cache line's worth at a time, from as many rows as the cache holds.
  for (let first = 0; first < count; first += 64) {
    const end = min(count, first + 64);
    for (let slot = 0; slot < agents; slot++)
      for (let row = first; row < end; row++) store<u8>(columns + slot * stride + row, rows[row][slot]);
  }
}

export function clearColumn(column: usize, rows: i32): void {
  for (let row = 0; row < rows; row += 16) v128.store(column + row, i8x16.splat(0));
}

/** Does one task of a sum: see `SumWord`. */
export function sumRows(words: Integers, task: i32): void {
  const itemStep = words[SumWord.ItemStep];
  const rowStep = words[SumWord.RowStep];
  const first = task * itemStep;
  const end = itemStep > 0 ? min(words[SumWord.Items], first + itemStep) : words[SumWord.Items];
  const from = words[SumWord.From] + task * rowStep;
  const to = rowStep > 0 ? min(words[SumWord.To], from + rowStep) : words[SumWord.To];
  const sums = doublesFrom(changetype<Doubles>(words[SumWord.Sums]), rowStep > 0 ? task * TASK_SUMS : 0);
  const columns = usize(words[SumWord.Columns]);
  const stride = words[SumWord.Stride];
  const vector = usize(words[SumWord.Vector]);
  if (words[SumWord.Kind] === Sum.Sweep) {
    sweepColumns(columns + first * stride, stride, end - first, vector, from, to, doublesFrom(sums, first));
    return;
  }
  for (let item = first; item < end; item++) {
    const own = doublesFrom(sums, SUMS_PER_ITEM * item);
    const join = integersFrom(changetype<Integers>(words[SumWord.Joins]), JOIN_WORDS * item);
    if (words[SumWord.Kind] === Sum.Columns) measureColumn(columns + item * stride, vector, from, to, own);
    else measureJoin(columns + join[0] * stride, join[1], columns + join[2] * stride, join[3], vector, from, to, own);
  }
}

/** Adds the products of sixteen values, in two halves, with sixteen others. */
function withProducts(sum: v128, low: v128, high: v128, otherLow: v128, otherHigh: v128): v128 {
  return i32x4.add(sum, i32x4.add(i32x4.dot_i16x8_s(low, otherLow), i32x4.dot_i16x8_s(high, otherHigh)));
}

function measureColumn(column: usize, residuals: usize, from: i32, to: i32, sums: Doubles): void {
  let allProducts: f64 = 0;
  let allSquares: f64 = 0;
  for (let start = from; start < to; start += BLOCK_ROWS) {
    const end = min(to, start + BLOCK_ROWS);
    let products = i32x4.splat(0);
    let squares = products;
    for (let row = start; row < end; row += 16) {
      const low = v128.load8x8_s(column + row);
      const high = v128.load8x8_s(column + row, 8);
      products = withProducts(products, low, high, v128.load(residuals + 2 * row), v128.load(residuals + 2 * row, 16));
      squares = withProducts(squares, low, high, low, high);
    }
    allProducts += sumOfLanes(products);
    allSquares += sumOfLanes(squares);
  }
  sums[0] = allProducts;
  sums[1] = allSquares;
  sums[2] = 0;
}

function lessened(residuals: Floats, row: i32, values: v128, weights: v128): v128 {
  const quad = f32x4.sub(quadAt(residuals, row), f32x4.mul(weights, f32x4.convert_i32x4_s(values)));
  setQuad(residuals, row, quad);
  // Adding 1.5 × 2²³ leaves the nearest whole number in a float's low bits.
  return i32x4.sub(f32x4.add(quad, f32x4.splat(12582912)), f32x4.splat(12582912));
}

/** Takes weight × column off the residuals, and rounds those anew into `rounded`. */
export function subtractColumn(column: usize, weight: f32, residuals: Floats, rounded: usize, to: i32): void {
  const weights = f32x4.splat(weight);
  for (let row = 0; row < to; row += 8) {
    const values = v128.load8x8_s(column + row);
    const low = lessened(residuals, row, i32x4.extend_low_i16x8_s(values), weights);
    const high = lessened(residuals, row + 4, i32x4.extend_high_i16x8_s(values), weights);
    v128.store(rounded + 2 * row, i16x8.narrow_i32x4_s(low, high));
  }
}

/** Sixteen positions in a shape: see `SHARP_CODE`. `limit` is the threshold, or where a sharpened position is full. @inline */
function shaped(positions: v128, shape: i32, limit: v128, above: v128, rest: v128): v128 {
  if (shape === 0) return positions;
  if (shape !== SHARP_CODE) return v128.bitselect(above, rest, i8x16.gt_s(positions, limit));
  const once = i8x16.max_s(i8x16.min_s(positions, limit), i8x16.neg(limit));
  const twice = i8x16.add(once, once);
  const fourTimes = i8x16.add(twice, twice);
  return i8x16.add(fourTimes, fourTimes);
}

function limitOf(shape: i32): v128 {
  return i8x16.splat(i8(shape === SHARP_CODE ? FULL >> 3 : shape));
}

/** The product of eight positions with eight others, to the nearest, with a tie upwards. */
function productOf(one: v128, other: v128): v128 {
  return i16x8.shr_s(i16x8.add(i16x8.mul(one, other), i16x8.splat(i16(FULL >> 1))), FULL_BITS);
}

/** Writes the product of two columns, each in a shape. */
export function joinColumns(one: usize, oneShape: i32, other: usize, otherShape: i32, joined: usize, to: i32): void {
  for (let row = 0; row < to; row += 16) {
    const first = shaped(v128.load(one + row), oneShape, limitOf(oneShape), aboveOf(oneShape), restOf(oneShape));
    const second = shaped(
      v128.load(other + row),
      otherShape,
      limitOf(otherShape),
      aboveOf(otherShape),
      restOf(otherShape),
    );
    const low = productOf(i16x8.extend_low_i8x16_s(first), i16x8.extend_low_i8x16_s(second));
    const high = productOf(i16x8.extend_high_i8x16_s(first), i16x8.extend_high_i8x16_s(second));
    v128.store(joined + row, i8x16.narrow_i16x8_s(low, high));
  }
}

function aboveOf(shape: i32): v128 {
  return i8x16.splat(i8(shape >> 8));
}

function restOf(shape: i32): v128 {
  return i8x16.splat(i8(shape >> 16));
}

function isThreshold(shape: i32): bool {
  return shape !== 0 && shape !== SHARP_CODE;
}

/** Measures that product without writing it. */
function measureJoin(
  one: usize,
  oneShape: i32,
  other: usize,
  otherShape: i32,
  residuals: usize,
  from: i32,
  to: i32,
  sums: Doubles,
): void {
  if (isThreshold(oneShape)) measureProduct(true, one, oneShape, other, otherShape, residuals, from, to, sums);
  else if (isThreshold(otherShape)) measureProduct(true, other, otherShape, one, oneShape, residuals, from, to, sums);
  else measureProduct(false, one, oneShape, other, otherShape, residuals, from, to, sums);
}

/** A threshold gives a full position or none, so with `isCut`, a constant, the first column takes no multiplying. @inline */
function measureProduct(
  isCut: bool,
  one: usize,
  oneShape: i32,
  other: usize,
  otherShape: i32,
  residuals: usize,
  from: i32,
  to: i32,
  sums: Doubles,
): void {
  const isAlways = isCut && i8(oneShape >> 8) === i8(oneShape >> 16);
  const isSide = i8(oneShape >> 16) < 0;
  const oneLimit = isAlways ? i8x16.splat(i8.MIN_VALUE) : limitOf(oneShape);
  const flip = i8x16.splat(i8(oneShape >> 8) === 0 ? 0 : -1);
  const otherLimit = limitOf(otherShape);
  const otherAbove = aboveOf(otherShape);
  const otherRest = restOf(otherShape);
  let allProducts: f64 = 0;
  let allSquares: f64 = 0;
  let allValues: f64 = 0;
  for (let start = from; start < to; start += BLOCK_ROWS) {
    const end = min(to, start + BLOCK_ROWS);
    let products = i32x4.splat(0);
    let squares = products;
    // A block's values cannot overflow a lane of 16 bits.
    let values = products;
    for (let row = start; row < end; row += 16) {
      let second = shaped(v128.load(other + row), otherShape, otherLimit, otherAbove, otherRest);
      if (isCut) {
        // The rows whose first factor is not a full long position.
        const isOff = v128.xor(i8x16.gt_s(v128.load(one + row), oneLimit), flip);
        second = isSide ? i8x16.sub(v128.xor(second, isOff), isOff) : v128.andnot(second, isOff);
      }
      let low = i16x8.extend_low_i8x16_s(second);
      let high = i16x8.extend_high_i8x16_s(second);
      if (!isCut) {
        const first = shaped(v128.load(one + row), oneShape, oneLimit, oneLimit, oneLimit);
        low = productOf(i16x8.extend_low_i8x16_s(first), low);
        high = productOf(i16x8.extend_high_i8x16_s(first), high);
      }
      products = withProducts(products, low, high, v128.load(residuals + 2 * row), v128.load(residuals + 2 * row, 16));
      squares = withProducts(squares, low, high, low, high);
      values = i16x8.add(values, i16x8.add(low, high));
    }
    allProducts += sumOfLanes(products);
    allSquares += sumOfLanes(squares);
    allValues += sumOfLanes(i32x4.extadd_pairwise_i16x8_s(values));
  }
  sums[0] = allProducts;
  sums[1] = allSquares;
  sums[2] = allValues;
}

/**
 * Copies positions into a column, and writes their calls: each less the mean of its bar's rows, or without `startsBar` of
 * all rows. A bar's row for that mean gets it as its call. Returns the last such mean.
 */
export function inheritColumn(joined: Bytes, positions: Bytes, calls: Bytes, startsBar: Bytes, rows: i32): f64 {
  let mean: f64 = 0;
  for (let first = 0, end = 0; first < rows; first = end) {
    end = changetype<usize>(startsBar) ? first + 1 : rows;
    if (changetype<usize>(startsBar) && startsBar[first] === RowKind.Mean) {
      const isAlone = first === 0 || startsBar[first - 1] === RowKind.Mean;
      positions[first] = calls[first] = isAlone ? joined[first] : u8(i32(mean + 256.5) - 256);
      continue;
    }
    while (end < rows && !startsBar[end]) end++;
    let sum = 0;
    for (let row = first; row < end; row++) {
      positions[row] = joined[row];
      sum += i8(joined[row]);
    }
    mean = f64(sum) / (end - first);
    // A mean of whole numbers is never so near a half that rounding it first would differ.
    const usual = 256 - i32(256.5 - mean);
    for (let row = first; row < end; row++) calls[row] = u8(min(127, max(-127, i32(i8(joined[row])) - usual)));
  }
  return mean;
}

/** Writes numbers in proportion to column × residual, and returns the sum of their squares. */
export function weighResiduals(column: usize, residuals: usize, weighted: usize, from: i32, to: i32): f64 {
  let squares = f32x4.splat(0);
  for (let row = from; row < to; row += 8) {
    // A byte shifted up by 8 is its value over 128 as a 16-bit fraction, so the product stays within 16 bits.
    const half = i16x8.q15mulr_sat_s(i16x8.shl(v128.load8x8_s(column + row), 8), v128.load(residuals + 2 * row));
    v128.store(weighted + 2 * row, half);
    squares = f32x4.add(squares, f32x4.convert_i32x4_s(i32x4.dot_i16x8_s(half, half)));
  }
  return sumOf(squares);
}

function withColumn(sum: v128, at: usize, low: v128, high: v128): v128 {
  return withProducts(sum, v128.load8x8_s(at), v128.load8x8_s(at, 8), low, high);
}

/** Takes four columns at a time, which share each load of the vector. `sums` may get up to three more than `count`. */
function sweepColumns(columns: usize, stride: i32, count: i32, vector: usize, from: i32, to: i32, sums: Doubles): void {
  for (let index = 0; index < count; index++) sums[index] = 0;
  for (let stretch = from; stretch < to; stretch += STRETCH_ROWS) {
    const stretchEnd = min(to, stretch + STRETCH_ROWS);
    for (let index = 0; index < count; index += 4) {
      const a = columns + index * stride;
      const b = columns + min(index + 1, count - 1) * stride;
      const c = columns + min(index + 2, count - 1) * stride;
      const d = columns + min(index + 3, count - 1) * stride;
      for (let start = stretch; start < stretchEnd; start += BLOCK_ROWS) {
        const end = min(stretchEnd, start + BLOCK_ROWS);
        let ofA = i32x4.splat(0);
        let ofB = ofA;
        let ofC = ofA;
        let ofD = ofA;
        for (let row = start; row < end; row += 16) {
          const low = v128.load(vector + 2 * row);
          const high = v128.load(vector + 2 * row, 16);
          ofA = withColumn(ofA, a + row, low, high);
          ofB = withColumn(ofB, b + row, low, high);
          ofC = withColumn(ofC, c + row, low, high);
          ofD = withColumn(ofD, d + row, low, high);
        }
        sums[index] += sumOfLanes(ofA);
        sums[index + 1] += sumOfLanes(ofB);
        sums[index + 2] += sumOfLanes(ofC);
        sums[index + 3] += sumOfLanes(ofD);
      }
    }
  }
}
