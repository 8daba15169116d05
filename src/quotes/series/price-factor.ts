/** How many times the larger of two positive prices is the smaller. */
export function factorBetween(one: number, other: number): number {
  return Math.max(one / other, other / one);
}
