export type Doubles = StaticArray<f64>;
export type Integers = StaticArray<i32>;
export type Bytes = StaticArray<u8>;

/** Two neighbouring doubles as one vector. Arrays are padded, so the second may be read just past the end. */
export function pairAt(array: Doubles, index: i32): v128 {
  return v128.load(changetype<usize>(array) + (index << 3));
}

export function setPair(array: Doubles, index: i32, pair: v128): void {
  v128.store(changetype<usize>(array) + (index << 3), pair);
}

/** The same element of two arrays as one vector. */
export function pairOf(one: Doubles, other: Doubles, index: i32): v128 {
  return v128.load64_lane(
    changetype<usize>(other) + (index << 3),
    v128.load64_zero(changetype<usize>(one) + (index << 3)),
    1,
  );
}

/** The two doubles that neighbouring entries of `places` name. The second entry may be a stale one, or padding. */
export function gatherPair(array: Doubles, places: Integers, index: i32): v128 {
  const both = changetype<usize>(places) + (index << 2);
  const second = changetype<usize>(array) + (load<i32>(both, 4) << 3);
  return v128.load64_lane(second, v128.load64_zero(changetype<usize>(array) + (load<i32>(both) << 3)), 1);
}

/** The array that starts at an element of another. */
export function doublesFrom(array: Doubles, index: i32): Doubles {
  return changetype<Doubles>(changetype<usize>(array) + (index << 3));
}

export function integersFrom(array: Integers, index: i32): Integers {
  return changetype<Integers>(changetype<usize>(array) + (index << 2));
}

/** Has the processor choose by a mask where it would otherwise jump on a condition that it cannot predict. */
export function pick(condition: bool, whenTrue: i32, whenFalse: i32): i32 {
  return whenFalse ^ ((whenTrue ^ whenFalse) & -i32(condition));
}

export function clampPair(pair: v128, lowest: v128, highest: v128): v128 {
  return f64x2.pmin(f64x2.pmax(pair, lowest), highest);
}

export type Floats = StaticArray<f32>;

export function quadAt(array: Floats, index: i32): v128 {
  return v128.load(changetype<usize>(array) + (index << 2));
}

export function setQuad(array: Floats, index: i32, quad: v128): void {
  v128.store(changetype<usize>(array) + (index << 2), quad);
}

export function sumOf(quad: v128): f64 {
  return (
    f64(f32x4.extract_lane(quad, 0) + f32x4.extract_lane(quad, 1)) +
    f64(f32x4.extract_lane(quad, 2) + f32x4.extract_lane(quad, 3))
  );
}
