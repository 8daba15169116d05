/** Beyond this, a figure is written with an exponent rather than with all its digits. */
const LARGEST_PLAIN = 1e9;

export const NO_VALUE = 'n/a';

export function decimal(value: number | null | undefined, digits = 2): string {
  if (value === null || value === undefined) return NO_VALUE;
  return Math.abs(value) < LARGEST_PLAIN ? value.toFixed(digits) : value.toExponential(1);
}

export function percent(value: number | null | undefined, digits = 1): string {
  return value === null || value === undefined ? NO_VALUE : `${decimal(100 * value, digits)}%`;
}
