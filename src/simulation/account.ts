import type { TradingCosts } from './settings.js';

/** Costs in points can exceed a very low price. No fill is below this share of the quote. */
const LOWEST_FILL = 0.01;
/** Keeps the wealth of a flawless forecaster, and sums of it, finite. */
const LARGEST_STAKE = 1e100;

/** The price of a purchase (`side` 1) or a sale (−1): the quote, made worse by half the spread and the slippage. */
export function fillPrice(quote: number, side: number, costs: TradingCosts): number {
  const offset = (costs.spread / 2 + costs.slippage) * (costs.costUnit === 'points' ? 1 : quote);
  return Math.max(quote + side * offset, quote * LOWEST_FILL);
}

/** Cash and a position that is all in or all out. Every simulated result takes its costs from here. */
export class Account {
  /** Negative when short. */
  shares = 0;

  constructor(public cash: number) {}

  /** 1 when long, −1 when short, 0 in cash. */
  get direction(): number {
    return Math.sign(this.shares);
  }

  wealthAt(quote: number): number {
    return this.cash + this.shares * quote;
  }

  /** From cash, goes long or short with all that the fees leave. Does nothing if they leave nothing. */
  open(direction: number, quote: number, costs: TradingCosts): void {
    const stake = Math.min(this.cash - costs.fixedFee, LARGEST_STAKE);
    if (direction === 0 || stake <= 0) return;
    const price = fillPrice(quote, direction, costs);
    this.transact((direction * stake) / (price * (1 + costs.variableFee)), price, costs);
  }

  close(quote: number, costs: TradingCosts): void {
    if (this.shares !== 0) this.transact(-this.shares, fillPrice(quote, -this.direction, costs), costs);
  }

  /** Takes the position `direction`. An account that is ruined at this quote is closed and left with nothing. */
  follow(direction: number, quote: number, costs: TradingCosts): void {
    const isRuined = this.wealthAt(quote) <= 0;
    if (direction === this.direction && !isRuined) return;
    this.close(quote, costs);
    if (isRuined || this.cash < 0) this.cash = 0;
    this.open(direction, quote, costs);
  }

  private transact(shares: number, price: number, costs: TradingCosts): void {
    this.cash -= shares * price + costs.fixedFee + Math.abs(shares) * price * costs.variableFee;
    this.shares += shares;
  }
}
