/** The numbers that the regression and the kernel in assembly/ must agree on. Both compile this file, so it imports nothing. */

/** A full position is remembered as 1 << FULL_BITS. */
export const FULL_BITS = 6;
/**
 * A shape of 0 leaves a position plain, and this one multiplies it by 8, within a full position. Any other holds a
 * threshold, the value for those above it, and that for the rest, as its bytes 0 to 2.
 */
export const SHARP_CODE = 1 << 24;

/** What is summed over rows of the track record. */
export enum Sum {
  /** Σ value × vector, and Σ value², of one column. */
  Column,
  /** The same of the product of two columns, each in a shape, and then Σ value. */
  Join,
  /** Σ value × vector for each of many columns. */
  Sweep,
}

/** The integers that describe such a sum. Task t takes `Span` rows from `From` + t × `Span`, and writes row t of `Sums`. */
export enum SumWord {
  Kind,
  From,
  To,
  Span,
  /** The address of a 16-bit number for each row. */
  Vector,
  Sums,
  /** The doubles in a row of `Sums`. */
  SumsWidth,
  /** The bytes from one column to the next. */
  Stride,
  Column,
  /** Of a sweep. */
  Count,
  /** Of a join. */
  Shape,
  OtherColumn,
  OtherShape,
  Length,
}
