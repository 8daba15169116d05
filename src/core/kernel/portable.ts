/**
 * What TypeScript and AssemblyScript spell differently. A file that the kernel compiles too takes these from here, and
 * the kernel's build puts assembly/stand-ins/portable.ts in this file's place.
 */

/** A 32-bit integer. In the kernel, dividing one by another drops the remainder, so write `2.0 / bars`. */
export type Whole = number;
export type Doubles = Float64Array;
export type Integers = Int32Array;

/** For a value that is a small whole number already. */
export function whole(value: number): Whole {
  return value | 0;
}

/** The same 32 bits, read as a number from 0 to 2³² − 1. */
export function unsigned(bits: Whole): number {
  return bits >>> 0;
}

/** The low 32 bits of the product. */
export function wrappedProduct(a: Whole, b: Whole): Whole {
  return Math.imul(a, b);
}

const double = new DataView(new ArrayBuffer(8));

export function powerOfTwo(exponent: Whole): number {
  double.setUint32(0, (exponent + 1023) << 20);
  double.setUint32(4, 0);
  return double.getFloat64(0);
}

/** ⌊log₂ x⌋, for a normal x above 0. */
export function exponentOf(x: number): Whole {
  double.setFloat64(0, x);
  return (double.getUint32(0) >>> 20) - 1023;
}

/** x / 2 ^ exponentOf(x) */
export function mantissaOf(x: number): number {
  double.setFloat64(0, x);
  double.setUint32(0, (double.getUint32(0) & 0xfffff) | 0x3ff00000);
  return double.getFloat64(0);
}

/** `Math.min`, which in the kernel would take a jump. */
export function atMost(value: number, cap: number): number {
  return Math.min(cap, value);
}
