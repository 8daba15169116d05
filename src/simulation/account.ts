import type { Holding } from './holding.js';

/** Keeps the wealth of a flawless forecaster, and sums of it, finite. */
const LARGEST_STAKE = 1e100;
/** A position within this share of wealth from its target is off by rounding alone. */
const ROUNDING_NOISE = 1e-12;

/** One transaction, told just after it was booked. It either adds to a position or cuts it, never both. */
export interface Fill {
  readonly holding: Holding;
  readonly sharesBefore: number;
  /** The holding's cash flow before it. */
  readonly cashBefore: number;
  /** The account's, when it was last measured for trading. */
  readonly wealth: number;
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
  private measuredWealth = Number.NaN;
  /** Room for the holdings that a trade is about, and the cash that each is to be bought for. A replay makes many trades. */
  private readonly due: Holding[] = [];
  private readonly stakes: number[] = [];

  constructor(
    public cash: number,
    public holdings: readonly Holding[],
  ) {}

  /** At the last known prices. */
  get wealth(): number {
    let wealth = this.cash;
    for (let index = 0; index < this.holdings.length; index++) wealth += this.holdings[index].value;
    return wealth;
  }

  /** Brings each holding that has new advice and a price to its target, and leaves the others alone. */
  trade(): void {
    this.checkForRuin();
    if (this.debt !== undefined) return;
    const { holdings, due } = this;
    let count = 0;
    for (let index = 0; index < holdings.length; index++) {
      const holding = holdings[index];
      if (!holding.canFill) continue;
      due[count++] = holding;
      if (Math.sign(holding.target) !== Math.sign(holding.shares)) this.close(holding);
      holding.followed = holding.target;
    }
    if (count > 0) this.resize(count);
    this.checkForRuin();
  }

  checkForRuin(): void {
    if (this.debt !== undefined) return;
    const { wealth } = this;
    if (wealth > 0) {
      this.measuredWealth = wealth;
      return;
    }
    for (let index = 0; index < this.holdings.length; index++) this.close(this.holdings[index]);
    this.debt = Math.max(0, -this.cash);
    this.cash = 0;
  }

  /**
   * All are measured against the same wealth, so their order does not matter. Longs are added to last, and share what
   * cash there is by then: nothing is bought on credit.
   */
  private resize(count: number): void {
    const { wealth, due, stakes } = this;
    if (!(wealth > 0)) return;
    this.measuredWealth = wealth;
    let purchases = 0;
    let wanted = 0;
    for (let index = 0; index < count; index++) {
      const holding = due[index];
      const missing = Math.abs(holding.target) * wealth - Math.abs(holding.value);
      if (holding.shares !== 0 && Math.abs(missing) <= ROUNDING_NOISE * wealth) continue;
      if (missing < 0) this.cut(holding, -missing);
      else if (holding.target < 0) this.add(holding, missing);
      else {
        due[purchases] = holding;
        stakes[purchases++] = missing;
        wanted += missing;
      }
    }
    const affordable = Math.min(1, this.cash / wanted);
    for (let index = 0; index < purchases; index++) this.add(due[index], affordable * stakes[index]);
  }

  /** The costs come out of the stake. Does nothing if the fixed fee takes all of it. */
  private add(holding: Holding, stake: number): void {
    const spent = Math.min(stake - holding.costs.fixedFee, LARGEST_STAKE);
    if (!(spent > 0)) return;
    const side = Math.sign(holding.target);
    const price = holding.fillPrice(side);
    this.transact(holding, (side * spent) / (price * (1 + holding.costs.variableFee)), stake);
  }

  private cut(holding: Holding, value: number): void {
    if (value > holding.costs.fixedFee) this.transact(holding, (-Math.sign(holding.shares) * value) / holding.price);
  }

  /** Sells a holding at its last known price, and forgets its advice. */
  drop(holding: Holding): void {
    holding.quote(Number.NaN);
    this.close(holding);
    holding.target = holding.followed = 0;
  }

  private close(holding: Holding): void {
    if (holding.shares !== 0) this.transact(holding, -holding.shares);
  }

  private transact(holding: Holding, shares: number, stake = 0): void {
    const { shares: sharesBefore, cashFlow: cashBefore, costs } = holding;
    const price = holding.fillPrice(Math.sign(shares));
    const paid = shares * price + costs.fixedFee + Math.abs(shares) * price * costs.variableFee;
    this.cash -= paid;
    holding.cashFlow -= paid;
    holding.shares += shares;
    this.transactions++;
    this.onFill?.({ holding, sharesBefore, cashBefore, wealth: this.measuredWealth, price, stake });
  }
}
