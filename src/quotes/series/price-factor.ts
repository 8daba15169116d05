/** How many times the larger of two positive prices is the smaller. */
export function factorBetween(one: number, other: number): number {
  return Math.max(one / other, other / one);
}

/** 100 or 1,000 if a jump by this factor is one from pence to pounds or the like, with a day's move on top. */
export function unitFactor(jump: number): number | undefined {
  return jump > 50 ? [100, 1000].find((unit) => factorBetween(jump, unit) < 1.3) : undefined;
}
