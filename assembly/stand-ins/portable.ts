// Stands in for src/core/kernel/portable.ts, which documents these.

export type Whole = i32;
export type Doubles = StaticArray<f64>;
export type Integers = StaticArray<i32>;

/** The sum exposes a small whole number in its last bits, with no conversion. */
export function whole(value: f64): i32 {
  return i32(reinterpret<i64>(value + 4503599627370496.0));
}

export function unsigned(bits: i32): f64 {
  return f64(u32(bits));
}

export function wrappedProduct(a: i32, b: i32): i32 {
  return a * b;
}

export function powerOfTwo(exponent: i32): f64 {
  return reinterpret<f64>(i64(exponent + 1023) << 52);
}

export function exponentOf(x: f64): i32 {
  return i32(reinterpret<u64>(x) >> 52) - 1023;
}

export function mantissaOf(x: f64): f64 {
  return reinterpret<f64>((reinterpret<u64>(x) & ((u64(1) << 52) - 1)) | reinterpret<u64>(1.0));
}

export function atMost(value: f64, cap: f64): f64 {
  return f64x2.extract_lane(f64x2.pmin(f64x2.splat(value), f64x2.splat(cap)), 0);
}
