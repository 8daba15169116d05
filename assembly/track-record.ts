import { Doubles, Floats, quadAt, setQuad, sumOf } from './arrays';

// The loops of src/agents/regression/track-record.ts. A column holds one signed byte a row, and is read 16 rows at a
// time, so `from` and `to` are multiples of 16.

/** A full position is 1 << FULL_BITS. */
const FULL_BITS = 6;
const SHARP = 1 << 24;
/** The products of so many rows cannot overflow a lane of 32 bits. */
const BLOCK_ROWS = 1024;

function sumOfLanes(lanes: v128): f64 {
  const pairs = i64x2.add(i64x2.extend_low_i32x4_s(lanes), i64x2.extend_high_i32x4_s(lanes));
  return f64(i64x2.extract_lane(pairs, 0) + i64x2.extract_lane(pairs, 1));
}

/** Writes Σ value × residual, Σ value² and Σ value into `sums`. The residuals are 16-bit, so the sums are exact. */
export function measureColumn(column: usize, residuals: usize, to: i32, sums: Doubles): void {
  const ones = i16x8.splat(1);
  let allProducts: f64 = 0;
  let allSquares: f64 = 0;
  let allValues: f64 = 0;
  for (let start = 0; start < to; start += BLOCK_ROWS) {
    const end = min(to, start + BLOCK_ROWS);
    let products = i32x4.splat(0);
    let squares = products;
    let values = products;
    for (let row = start; row < end; row += 16) {
      const first = v128.load8x8_s(column + row);
      const second = v128.load8x8_s(column + row, 8);
      const at = residuals + 2 * row;
      products = i32x4.add(
        products,
        i32x4.add(i32x4.dot_i16x8_s(first, v128.load(at)), i32x4.dot_i16x8_s(second, v128.load(at, 16))),
      );
      squares = i32x4.add(squares, i32x4.add(i32x4.dot_i16x8_s(first, first), i32x4.dot_i16x8_s(second, second)));
      values = i32x4.add(values, i32x4.dot_i16x8_s(i16x8.add(first, second), ones));
    }
    allProducts += sumOfLanes(products);
    allSquares += sumOfLanes(squares);
    allValues += sumOfLanes(values);
  }
  sums[0] = allProducts;
  sums[1] = allSquares;
  sums[2] = allValues;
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

/**
 * Writes a column in a shape. A shape of 0 leaves it plain, and SHARP multiplies it by 8, within a full position. Any
 * other holds a threshold, the value for those above it, and that for the rest, as its bytes 0 to 2.
 */
function shapeColumn(column: usize, shape: i32, shaped: usize, to: i32): usize {
  if (shape === 0) return column;
  if (shape === SHARP) {
    const eighth = i8x16.shl(i8x16.splat(1), FULL_BITS - 3);
    for (let row = 0; row < to; row += 16)
      v128.store(
        shaped + row,
        i8x16.shl(i8x16.max_s(i8x16.min_s(v128.load(column + row), eighth), i8x16.neg(eighth)), 3),
      );
    return shaped;
  }
  const threshold = i8x16.splat(i8(shape));
  const above = i8x16.splat(i8(shape >> 8));
  const rest = i8x16.splat(i8(shape >> 16));
  for (let row = 0; row < to; row += 16)
    v128.store(shaped + row, v128.bitselect(above, rest, i8x16.gt_s(v128.load(column + row), threshold)));
  return shaped;
}

/** Writes the product of two columns, each in a shape. `scratch` is as long as `joined`. */
export function joinColumns(
  one: usize,
  oneShape: i32,
  other: usize,
  otherShape: i32,
  joined: usize,
  scratch: usize,
  to: i32,
): void {
  const first = shapeColumn(one, oneShape, joined, to);
  const second = shapeColumn(other, otherShape, scratch, to);
  const half = i16x8.shl(i16x8.splat(1), FULL_BITS - 1);
  for (let row = 0; row < to; row += 16) {
    const low = i16x8.mul(v128.load8x8_s(first + row), v128.load8x8_s(second + row));
    const high = i16x8.mul(v128.load8x8_s(first + row, 8), v128.load8x8_s(second + row, 8));
    v128.store(
      joined + row,
      i8x16.narrow_i16x8_s(i16x8.shr_s(i16x8.add(low, half), FULL_BITS), i16x8.shr_s(i16x8.add(high, half), FULL_BITS)),
    );
  }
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

/** Writes Σ value × weighted for each of `count` columns, which lie `stride` apart. */
export function sweepColumns(
  columns: usize,
  stride: i32,
  count: i32,
  weighted: usize,
  from: i32,
  to: i32,
  sums: Doubles,
): void {
  for (let index = 0; index < count; index++) sums[index] = 0;
  for (let start = from; start < to; start += BLOCK_ROWS) {
    const end = min(to, start + BLOCK_ROWS);
    for (let index = 0; index < count; index++) {
      const column = columns + index * stride;
      let first = i32x4.splat(0);
      let second = first;
      for (let row = start; row < end; row += 16) {
        first = i32x4.add(first, i32x4.dot_i16x8_s(v128.load8x8_s(column + row), v128.load(weighted + 2 * row)));
        second = i32x4.add(
          second,
          i32x4.dot_i16x8_s(v128.load8x8_s(column + row, 8), v128.load(weighted + 2 * row, 16)),
        );
      }
      sums[index] += sumOfLanes(i32x4.add(first, second));
    }
  }
}
