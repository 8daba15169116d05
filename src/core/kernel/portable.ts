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

/** From 2⁻¹⁰²² to 2¹⁰²³. Writing a double in halves and reading it whole would make the processor wait. */
const POWERS_OF_TWO = new Float64Array(2046);
for (let index = 0, power = 2.2250738585072014e-308; index < POWERS_OF_TWO.length; index++, power *= 2)
  POWERS_OF_TWO[index] = power;

export function powerOfTwo(exponent: Whole): number {
  return POWERS_OF_TWO[exponent + 1022];
}

/** ⌊log₂ x⌋, for a normal x above 0. */
export function exponentOf(x: number): Whole {
  double.setFloat64(0, x);
  return (double.getUint32(0) >>> 20) - 1023;
}

/** x / 2 ^ exponentOf(x) */
export function mantissaOf(x: number): number {
  return x / powerOfTwo(exponentOf(x));
}

/** `Math.min`, which in the kernel would take a jump. */
export function atMost(value: number, cap: number): number {
  return Math.min(cap, value);
}
