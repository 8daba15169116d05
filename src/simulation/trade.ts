/** A position of the simulator, from its opening to its closing. */
export interface Trade {
  readonly side: 'long' | 'short';
  /** The number of shares, always positive. */
  readonly shares: number;
  /** The bar in which it was opened, that bar's time, and the price paid or received, spread and slippage included. */
  readonly entryBar: number;
  readonly entryTime: number;
  readonly entryPrice: number;
  /** The same for its closing. */
  readonly exitBar: number;
  readonly exitTime: number;
  readonly exitPrice: number;
  /** The gain in cash, after all costs. */
  readonly profit: number;
  /** The profit as a fraction of the wealth before the trade. */
  readonly return: number;
}

/** Sums over closed trades. */
export interface TradeTotals {
  readonly count: number;
  /** Trades with a profit above 0. */
  readonly winners: number;
  readonly sumOfReturns: number;
  /** The profits of the winners, and the losses of the rest as a positive amount. */
  readonly grossProfit: number;
  readonly grossLoss: number;
  /** The sum of exitBar − entryBar. */
  readonly barsHeld: number;
}
