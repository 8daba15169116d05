/** The midpoint, without the noise that binary arithmetic adds to decimal prices. */
export function midOf(bid: number, ask: number): number {
  return Number(((bid + ask) / 2).toPrecision(15));
}
