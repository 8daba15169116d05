/** The numbers that the regression and the kernel in assembly/ must agree on. Both compile this file, so it imports nothing. */

/** A full position is remembered as 1 << FULL_BITS. */
export const FULL_BITS = 6;
/**
 * A shape of 0 leaves a position plain, and this one multiplies it by 8, within a full position. Any other holds a
 * threshold, the value for those above it, and that for the rest, as its bytes 0 to 2.
 */
export const SHARP_CODE = 1 << 24;

/** A row of the track record is a bar's first security, a later one, or the mean of that bar's securities. */
export enum RowKind {
  Later,
  First,
  Mean,
}

/** What is summed over rows of the track record, for each of some items. */
export enum Sum {
  /** Of a column: Σ value × vector, Σ value², and 0. */
  Columns,
  /** Of the product of two columns, each in a shape: the same two, and Σ value. */
  Joins,
  /** Of a column: only Σ value × vector. */
  Sweep,
}
export const SUMS_PER_ITEM = 3;
/** A join is listed as a column's number and shape, and the other's. */
export const JOIN_WORDS = 4;

/** The integers that describe such sums. Tasks share out either the items or the rows, and the other step is 0. */
export enum SumWord {
  Kind,
  /** The address of the first column, and the bytes from one to the next. */
  Columns,
  Stride,
  /** The address of the list of joins. */
  Joins,
  /** The address of a 16-bit number for each row. */
  Vector,
  Items,
  ItemStep,
  From,
  To,
  RowStep,
  /** Its address. Tasks that share out rows write theirs `TASK_SUMS` apart. */
  Sums,
  Length,
}
/** Rows are shared out only for so few items. */
export const FEW_ITEMS = 3;
/** Room for their sums, in whole cache lines. */
export const TASK_SUMS = 16;
