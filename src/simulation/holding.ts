import type { HoldingTerms } from './account-rules.js';
import type { TradingCosts } from './settings.js';

/** Costs in points can exceed a very low price. No fill is below this share of the quote. */
const LOWEST_FILL = 0.01;

/** The price of a purchase (`side` 1) or a sale (−1): the quote, made worse by half the spread and the slippage. */
export function fillPrice(quote: number, side: number, costs: TradingCosts, spread = costs.spread): number {
  const offset = (spread / 2 + costs.slippage) * (costs.costUnit === 'points' ? 1 : quote);
  return Math.max(quote + side * offset, quote * LOWEST_FILL);
}

/** What an account holds of one security, what it is advised to hold, and where the security stands. */
export class Holding {
  /** Negative when short. */
  shares = 0;
  /** The advised fraction of the account's wealth: at the newest bar, and as it was when a trade was last due. */
  advice = 0;
  target = 0;
  /** The target that was last traded to; NaN when it is to be traded to again. Until the advice changes, the shares are kept and the exposure drifts. */
  followed = 0;
  /** The last known price. It values the shares while the security has no bar. */
  price = 0;
  /** Whether it can be traded now. */
  isQuoted = false;
  /** The cash that its sales have brought in, less what its purchases took. With its value, that is its profit. */
  cashFlow = 0;
  /** The shares that it had when it stopped trading. They count as sold, but their move is booked if it reopens. */
  haltedShares = 0;
  private bid = Number.NaN;
  private ask = Number.NaN;

  constructor(public terms: HoldingTerms) {}

  /** Negative when short. */
  get value(): number {
    return this.shares * this.price;
  }

  get isFuture(): boolean {
    return this.terms.contractSize !== undefined;
  }

  /** Whether the advice has yet to be followed. */
  get hasOrder(): boolean {
    return this.target !== this.followed || Math.sign(this.target) !== Math.sign(this.shares);
  }

  get canFill(): boolean {
    return this.isQuoted && this.hasOrder;
  }

  /** A price of NaN means that it cannot be traded now. A bid and an ask take the place of the spread. */
  quote(price: number, bid = Number.NaN, ask = Number.NaN): void {
    this.isQuoted = price > 0;
    if (this.isQuoted) this.price = price;
    this.bid = bid;
    this.ask = ask;
  }

  fillPrice(side: number): number {
    const { price, bid, ask, terms } = this;
    return bid <= ask ? fillPrice(side > 0 ? ask : bid, side, terms, 0) : fillPrice(price, side, terms);
  }
}
