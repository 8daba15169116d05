/**
 * The tick between two others. Halfway goes to the even tick, since always rounding up would lean every forecast
 * towards a rise. The kernel in assembly/ compiles this file too.
 */
export function midpoint(lowTicks: number, highTicks: number): number {
  const middle = (lowTicks + highTicks) / 2;
  const below = Math.floor(middle);
  return middle === below || Math.floor(below / 2) === below / 2 ? below : below + 1;
}
