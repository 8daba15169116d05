const MOST_DECIMALS = 22;

/** Converts between prices and whole numbers of ticks. */
export class TickScale {
  readonly ticksPerUnit: number = 1;
  /** The tick as a fraction, so that 3 ticks of 0.1 are 0.3 and not 0.30000000000000004. */
  private readonly numerator: number = 1;
  private readonly denominator: number = 1;

  constructor(readonly size: number) {
    let denominator = 1;
    const isWhole = (scaled: number) => Math.abs(scaled - Math.round(scaled)) <= 1e-12 * scaled;
    for (let decimals = 0; decimals < MOST_DECIMALS && !isWhole(size * denominator); decimals++) denominator *= 10;
    this.denominator = denominator;
    this.numerator = Math.round(size * denominator);
    this.ticksPerUnit = denominator / this.numerator;
  }

  /** The nearest tick, and at least one. */
  toTicks(price: number): number {
    const ticks = Math.floor(price * this.ticksPerUnit + 0.5);
    return Math.max(ticks, 1);
  }

  toPrice(ticks: number): number {
    return (ticks * this.numerator) / this.denominator;
  }
}
