import { Integers } from './arrays';

// Picks indexes four at a time, with no jump that the processor must guess.

/** By a mask of four bits: a byte for each bit that is set, with its place. */
const SET_BITS = memory.data<u32>([
  0, 0, 0x1, 0x100, 0x2, 0x200, 0x201, 0x20100, 0x3, 0x300, 0x301, 0x30100, 0x302, 0x30200, 0x30201, 0x3020100,
]);

/** Adds to a list those of `first` to `first + 3` whose bit in `mask` is set, and returns its length. It may write three more. @inline */
export function listSome(list: Integers, length: i32, first: i32, mask: i32): i32 {
  const places = i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(v128.load32_zero(SET_BITS + (mask << 2))));
  v128.store(changetype<usize>(list) + (length << 2), i32x4.add(i32x4.splat(first), places));
  return length + popcnt(mask);
}

/** A bit for each of four doubles: its sign, which a comparison sets where it holds. */
export function maskOf(early: v128, late: v128): i32 {
  return i32x4.bitmask(v128.shuffle<i32>(early, late, 1, 3, 5, 7));
}

/** The length of a rising list without its entries from `bound` on. */
export function lengthBelow(list: Integers, length: i32, bound: i32): i32 {
  let kept = length;
  while (kept > 0 && list[kept - 1] >= bound) kept--;
  return kept;
}
