// From bits to random numbers. The kernel compiles this file too.
import { unsigned, type Whole, wrappedProduct } from './kernel/portable.js';
import { log } from './portable-math.js';

export const TWO_TO_THE_32 = 4294967296.0;

/** A stream's numbers are drawn so many at a time, into a block whose one further entry is how many are used up. */
export const BLOCK_DRAWS = 512;

/** In (0, 1). */
export function uniformOf(bits: Whole): number {
  return (unsigned(bits) + 0.5) / TWO_TO_THE_32;
}

/** Scrambles 32 bits so that inputs one bit apart give unrelated outputs. */
export function scramble(value: Whole): Whole {
  let mixed = wrappedProduct(value ^ (value >>> 16), 0x85ebca6b);
  mixed = wrappedProduct(mixed ^ (mixed >>> 13), 0xc2b2ae35);
  return mixed ^ (mixed >>> 16);
}

/** A uniform number in (0, 1) that depends only on its keys, never on the order in which it is asked for. */
export function keyedUniform(key: Whole, index: Whole): number {
  return uniformOf(scramble(scramble((index + 0x9e3779b9) | 0) ^ key));
}

/** A standard normal number from two uniform ones, by Marsaglia's polar method. NaN asks for two others. */
export function polarNormal(first: number, second: number): number {
  const x = 2 * first - 1;
  const y = 2 * second - 1;
  const square = x * x + y * y;
  return square < 1 && square > 0 ? x * Math.sqrt((-2 * log(square)) / square) : Number.NaN;
}
