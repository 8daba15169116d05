/** A position of the simulator, from its opening to its closing. */
export interface Trade {
  /** Whether it bought first or sold first. */
  readonly side: 'long' | 'short';
  /** The number of shares, always positive. */
  readonly shares: number;
  /** The bar in which it was opened, counting from 1 with the warm-up included. */
  readonly entryBar: number;
  /** That bar's time, in epoch milliseconds. */
  readonly entryTime: number;
  /** The price paid or received on opening, spread and slippage included. */
  readonly entryPrice: number;
  /** The bar in which it was closed. */
  readonly exitBar: number;
  /** That bar's time, in epoch milliseconds. */
  readonly exitTime: number;
  /** The price received or paid on closing, spread and slippage included. */
  readonly exitPrice: number;
  /** The gain in cash, after all costs. */
  readonly profit: number;
  /** The profit as a fraction of the wealth before the trade. */
  readonly return: number;
}
