import { WEIGHT_ROUNDING } from '../signals/sizing/limits.js';
import type { Holding } from './holding.js';

/** Keeps the wealth of a flawless forecaster, and sums of it, finite. */
const LARGEST_STAKE = 1e100;
/** A position within this share of wealth from its target is off by rounding alone. */
const ROUNDING_NOISE = 1e-12;
/** So much of a lot is rounding too. */
const LOT_NOISE = 1e-9;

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
 * holdings, set their targets, and call `trade`. A future is booked as if it were paid for, and `freeCash` adds that back.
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

  /** What earns interest, and what can be spent. */
  get freeCash(): number {
    let cash = this.cash;
    for (const holding of this.holdings) if (holding.isFuture) cash += holding.value;
    return cash;
  }

  /** Pays or charges a bar's interest, and its fee for borrowed cash and shares. Both are fractions. */
  accrue(interest: number, borrowFee: number): void {
    if (interest === 0 && borrowFee === 0) return;
    const { freeCash } = this;
    let borrowed = Math.max(0, -freeCash);
    for (const { isFuture, value } of this.holdings) if (!isFuture && value < 0) borrowed -= value;
    this.cash += freeCash * interest - borrowed * borrowFee;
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
   * cash there is by then: nothing is bought on credit unless the targets ask for leverage.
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
      else if (holding.target < 0 || holding.isFuture) this.add(holding, missing);
      else {
        due[purchases] = holding;
        stakes[purchases++] = missing;
        wanted += missing;
      }
    }
    if (purchases === 0) return;
    const affordable = Math.min(1, (this.freeCash + this.leverage * wealth) / wanted);
    for (let index = 0; index < purchases; index++) this.add(due[index], affordable * stakes[index]);
  }

  /** The share of wealth that the targets need to borrow. */
  private get leverage(): number {
    let longs = 0;
    for (const { isFuture, target } of this.holdings) if (!isFuture && target > 0) longs += target;
    return longs > 1 + WEIGHT_ROUNDING ? longs - 1 : 0;
  }

  /** The costs come out of the stake. Does nothing if the fixed fee takes all of it. */
  private add(holding: Holding, stake: number): void {
    const { fixedFee, variableFee, lot, leastOrder } = holding.terms;
    const spent = Math.min(stake - fixedFee, LARGEST_STAKE);
    if (!(spent > 0)) return;
    const side = Math.sign(holding.target);
    const exact = spent / (holding.fillPrice(side) * (1 + variableFee));
    const shares = lot > 0 ? Math.floor(exact / lot + LOT_NOISE) * lot : exact;
    const least = holding.shares === 0 ? leastOrder / 10 : leastOrder;
    if (shares > 0 && shares * holding.price >= least) this.transact(holding, side * shares, stake);
  }

  private cut(holding: Holding, value: number): void {
    const { fixedFee, lot, leastOrder } = holding.terms;
    if (!(value > fixedFee && value >= leastOrder)) return;
    const exact = value / holding.price;
    const shares = lot > 0 ? Math.ceil(exact / lot - LOT_NOISE) * lot : exact;
    if (shares > 0) this.transact(holding, -Math.sign(holding.shares) * Math.min(shares, Math.abs(holding.shares)));
  }

  /** After a withdrawal that is too small to move any one position, sells from the one that is furthest above its target. */
  coverOverdraft(): void {
    const { wealth, freeCash } = this;
    if (this.leverage > 0 || freeCash >= -ROUNDING_NOISE * wealth) return;
    const excessOf = ({ value, target }: Holding) => value - target * wealth;
    const [holding] = this.holdings
      .filter(({ isQuoted, isFuture, value, terms }) => isQuoted && !isFuture && value > terms.fixedFee)
      .sort((one, other) => excessOf(other) - excessOf(one));
    if (!holding) return;
    const { fixedFee, variableFee, leastOrder } = holding.terms;
    const kept = (holding.fillPrice(-1) / holding.price) * (1 - variableFee);
    this.cut(holding, Math.max((fixedFee - freeCash) / kept, leastOrder));
  }

  /** Sells a holding at its last known price, and forgets its advice. */
  drop(holding: Holding, isHalted: boolean): void {
    holding.haltedShares = isHalted ? holding.shares : 0;
    holding.quote(Number.NaN);
    this.close(holding);
    holding.target = holding.followed = 0;
  }

  /** Nobody could have sold a halted security, so the account bears its move up to the price at which it reopens. */
  reopen(holding: Holding, price: number): void {
    const gain = holding.haltedShares * (price - holding.price);
    holding.haltedShares = 0;
    holding.cashFlow += gain;
    if (this.debt === undefined) this.cash += gain;
  }

  private close(holding: Holding): void {
    if (holding.shares !== 0) this.transact(holding, -holding.shares);
  }

  /** Buys so many shares, or sells if they are negative, and gives the cash that this took. */
  transact(holding: Holding, shares: number, stake = 0): number {
    const { shares: sharesBefore, cashFlow: cashBefore, terms } = holding;
    const price = holding.fillPrice(Math.sign(shares));
    const paid = shares * price + terms.fixedFee + Math.abs(shares) * price * terms.variableFee;
    this.cash -= paid;
    holding.cashFlow -= paid;
    holding.shares += shares;
    this.transactions++;
    this.onFill?.({ holding, sharesBefore, cashBefore, wealth: this.measuredWealth, price, stake });
    return paid;
  }
}
