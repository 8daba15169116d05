import { Holding } from './holding.js';
import type { TradingCosts } from './settings.js';

/** Keeps the wealth of a flawless forecaster, and sums of it, finite. */
const LARGEST_STAKE = 1e100;
/** A position within this share of wealth from its target is off by rounding alone. */
const ROUNDING_NOISE = 1e-12;

/** One transaction, told just after it was booked. It either adds to a position or cuts it, never both. */
export interface Fill {
  readonly holding: Holding;
  readonly sharesBefore: number;
  readonly cashBefore: number;
  /** Spread and slippage included. */
  readonly price: number;
  /** The wealth that went into an addition, costs included; 0 for a cut. */
  readonly stake: number;
}

/**
 * Cash, and shares of one or more securities. Every simulated result takes its arithmetic from here: quote the
 * holdings, set their targets, and call `trade`.
 */
export class Account {
  /** A switch between long and short counts as two. */
  transactions = 0;
  /** Once it is ruined, what a real account would be left owing. It then holds nothing, for good. */
  debt: number | undefined;
  onFill: ((fill: Fill) => void) | undefined;
  /** Room for the holdings that a trade is about, and the cash that each is to be bought for. A replay makes many trades. */
  private readonly due: Holding[] = [];
  private readonly stakes: number[] = [];

  constructor(
    public cash: number,
    readonly holdings: Holding[] = [new Holding()],
  ) {}

  /** At the last known prices. */
  get wealth(): number {
    let wealth = this.cash;
    for (let index = 0; index < this.holdings.length; index++) wealth += this.holdings[index].value;
    return wealth;
  }

  /** Brings each holding that has new advice and a price to its target, and leaves the others alone. */
  trade(costs: TradingCosts): void {
    this.checkForRuin(costs);
    if (this.debt !== undefined) return;
    const { holdings, due } = this;
    let count = 0;
    for (let index = 0; index < holdings.length; index++) {
      const holding = holdings[index];
      if (!holding.canFill) continue;
      due[count++] = holding;
      if (Math.sign(holding.target) !== Math.sign(holding.shares)) this.close(holding, costs);
      holding.followed = holding.target;
    }
    if (count > 0 && this.wealth > 0) this.resize(count, costs);
    this.checkForRuin(costs);
  }

  checkForRuin(costs: TradingCosts): void {
    if (this.debt !== undefined || this.wealth > 0) return;
    for (let index = 0; index < this.holdings.length; index++) this.close(this.holdings[index], costs);
    this.debt = Math.max(0, -this.cash);
    this.cash = 0;
  }

  /**
   * All are measured against the same wealth, so their order does not matter. Longs are added to last, and share what
   * cash there is by then: nothing is bought on credit.
   */
  private resize(count: number, costs: TradingCosts): void {
    const { wealth, due, stakes } = this;
    let purchases = 0;
    let wanted = 0;
    for (let index = 0; index < count; index++) {
      const holding = due[index];
      const missing = Math.abs(holding.target) * wealth - Math.abs(holding.value);
      if (holding.shares !== 0 && Math.abs(missing) <= ROUNDING_NOISE * wealth) continue;
      if (missing < 0) this.cut(holding, -missing, costs);
      else if (holding.target < 0) this.add(holding, missing, costs);
      else {
        due[purchases] = holding;
        stakes[purchases++] = missing;
        wanted += missing;
      }
    }
    const affordable = Math.min(1, this.cash / wanted);
    for (let index = 0; index < purchases; index++) this.add(due[index], affordable * stakes[index], costs);
  }

  /** The costs come out of the stake. Does nothing if the fixed fee takes all of it. */
  private add(holding: Holding, stake: number, costs: TradingCosts): void {
    const spent = Math.min(stake - costs.fixedFee, LARGEST_STAKE);
    if (!(spent > 0)) return;
    const side = Math.sign(holding.target);
    const price = holding.fillPrice(side, costs);
    this.transact(holding, (side * spent) / (price * (1 + costs.variableFee)), costs, stake);
  }

  private cut(holding: Holding, value: number, costs: TradingCosts): void {
    if (value > costs.fixedFee) this.transact(holding, (-Math.sign(holding.shares) * value) / holding.price, costs);
  }

  close(holding: Holding, costs: TradingCosts): void {
    if (holding.shares !== 0) this.transact(holding, -holding.shares, costs);
  }

  private transact(holding: Holding, shares: number, costs: TradingCosts, stake = 0): void {
    const sharesBefore = holding.shares;
    const cashBefore = this.cash;
    const price = holding.fillPrice(Math.sign(shares), costs);
    this.cash -= shares * price + costs.fixedFee + Math.abs(shares) * price * costs.variableFee;
    holding.shares += shares;
    this.transactions++;
    this.onFill?.({ holding, sharesBefore, cashBefore, price, stake });
  }
}
