/** −0 prints, compares and is saved differently from 0, and means the same. */
export const withoutNegativeZero = (value: number) => value + 0;

/** An exponentially weighted mean after one more value, which weighs 1 / `bars`. Of squared returns, it is their variance. */
export const ewMean = (mean: number, value: number, bars: number) => mean + (value - mean) / bars;

export function sumOfSizes(values: ArrayLike<number>): number {
  let sum = 0;
  for (let index = 0; index < values.length; index++) sum += Math.abs(values[index]);
  return sum;
}
