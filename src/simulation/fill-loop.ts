import { ENDINGS } from '../forecast/portfolio-record.js';
import type { AdvisedSecurity, Prices } from '../signals/adviser.js';
import { Account } from './account.js';
import { type AccountRules, termsOf } from './account-rules.js';
import { Holding } from './holding.js';
import { accruedBetween, type Clock, interestBetween } from './interest.js';
import { placeOrders, startsPeriod } from './schedule.js';

// How an account follows advice through bars. At every bar: `fillEarlierOrders`, set the holdings' advice, and
// `fillAtClose`. The simulator does so as bars come, and `replay` over bars that have been.

/** The bars that an account trades on. `securities` go with its holdings. */
export interface Market {
  readonly securities: readonly Pick<AdvisedSecurity, 'symbol' | 'prices'>[];
  readonly clock: Clock;
}

export function fillsAtClose(fill: AccountRules['fill']): boolean {
  return fill === 'close' || fill === 'bidAsk';
}

/** The quote at which an order is filled that was placed after the bar before `bar` had closed. */
export function quoteForOrder(fill: AccountRules['fill'], bar: number, prices: Pick<Prices, 'open' | 'close'>): number {
  if (fillsAtClose(fill)) return prices.close.at(bar - 1);
  const open = prices.open.at(bar);
  return fill === 'nextOpen' && open > 0 ? open : prices.close.at(bar);
}

/** A bar's bid and ask are those of its close. Around any other price they lie equally far apart. */
function quote(holding: Holding, price: number, prices: Prices, bar: number, rules: AccountRules): void {
  if (rules.fill !== 'bidAsk' && !rules.paysQuotes) {
    holding.quote(price);
    return;
  }
  const bid = prices.bid.at(bar);
  const ask = prices.ask.at(bar);
  if (price === prices.close.at(bar)) holding.quote(price, bid, ask);
  else holding.quote(price, price - (ask - bid) / 2, price + (ask - bid) / 2);
}

export function quoteAtClose(holding: Holding, prices: Prices, bar: number, rules: AccountRules): void {
  quote(holding, prices.close.at(bar), prices, bar, rules);
}

const hasOrder = (holding: Holding) => holding.hasOrder;

/** Pays the interest since the bar before, fills what was advised then, and values the account at the close of `bar`. */
export function fillEarlierOrders(account: Account, { securities, clock }: Market, bar: number, rules: AccountRules) {
  const { holdings } = account;
  const isImmediate = fillsAtClose(rules.fill);
  account.accrue(interestBetween(clock, bar - 1, bar), accruedBetween(clock, bar - 1, bar, rules.borrowFee));
  for (let index = 0; index < holdings.length; index++) {
    const holding = holdings[index];
    const { ended, close } = securities[index].prices;
    const ending = ended?.at(bar);
    if (ending) account.drop(holding, ending === ENDINGS.halted);
    else if (holding.haltedShares !== 0 && close.at(bar) > 0) account.reopen(holding, close.at(bar));
  }
  if (!isImmediate || holdings.some(hasOrder)) {
    for (let index = 0; index < holdings.length; index++) {
      const { prices } = securities[index];
      quote(holdings[index], quoteForOrder(rules.fill, bar, prices), prices, isImmediate ? bar - 1 : bar, rules);
    }
    account.trade();
  }
  quoteAllAtClose(account, securities, bar, rules);
  account.checkForRuin();
}

export function quoteAllAtClose(
  { holdings }: Account,
  securities: Market['securities'],
  bar: number,
  rules: AccountRules,
) {
  for (let index = 0; index < holdings.length; index++)
    quoteAtClose(holdings[index], securities[index].prices, bar, rules);
}

/**
 * Orders the new advice if a trade is due, and returns whether one is. It is filled now if fills are immediate. A
 * session's end is known in advance, so leaving then never waits.
 */
export function fillAtClose(
  account: Account,
  rules: AccountRules,
  isOnSchedule: boolean,
  isLeavingAtClose = false,
): boolean {
  const isDue = placeOrders(account, rules, isOnSchedule || isLeavingAtClose);
  if (fillsAtClose(rules.fill) || isLeavingAtClose) account.trade();
  return isDue;
}

/** What was advised after each of a stretch of bars. */
export interface Advice {
  readonly firstBar: number;
  /** For each security, its advised exposure after each bar from the first. */
  readonly exposures: readonly ArrayLike<number>[];
  isLeavingAtClose?(bar: number): boolean;
}

/** What following some advice came to. */
export interface Replay {
  /** At each close, after its transactions; but the first is the start capital, so that returns bear every cost. */
  readonly wealth: number[];
  readonly transactions: number;
}

/**
 * Values an account of one security, from the bar at `index` on, for as long as there is nothing to fill and no ruin.
 * Gives the index of the first bar that needs more. Most bars are such, and a verdict replays them dozens of times.
 */
function coast(
  { cash, holdings }: Account,
  { open, close }: Prices,
  advice: Advice,
  fill: AccountRules['fill'],
  wealth: number[],
  index: number,
): number {
  const holding = holdings[0];
  const { shares, target } = holding;
  const { firstBar } = advice;
  const exposures = advice.exposures[0];
  for (; index < exposures.length && exposures[index] === target; index++) {
    const price = close.at(firstBar + index);
    const now = cash + shares * price;
    if (!(price > 0 && now > 0) || (fill === 'nextOpen' && cash + shares * open.at(firstBar + index) <= 0)) break;
    holding.price = price;
    wealth[index] = now;
  }
  return index;
}

/** Trades past advice as the simulator would have. */
export function replay(market: Market, advice: Advice, rules: AccountRules): Replay {
  const { firstBar, exposures, isLeavingAtClose } = advice;
  const { securities, clock } = market;
  const holdings = securities.map(({ symbol }) => new Holding(termsOf(rules, symbol)));
  const account = new Account(rules.startCapital, holdings);
  const wealth = new Array<number>(exposures[0].length);
  const accrues = rules.borrowFee > 0 || clock.cashIndex.at(firstBar + wealth.length - 1) > 0;
  const canCoast = !rules.tradesDrift && securities.length === 1 && rules.rebalance === 'bar' && !accrues;
  let index = 0;
  while (index < wealth.length && account.debt === undefined) {
    const bar = firstBar + index;
    if (index === 0) quoteAllAtClose(account, securities, bar, rules);
    else fillEarlierOrders(account, market, bar, rules);
    for (let security = 0; security < holdings.length; security++)
      holdings[security].advice = exposures[security][index];
    const isOnSchedule = index === 0 || startsPeriod(clock, bar - 1, bar, rules.rebalance);
    fillAtClose(account, rules, isOnSchedule, isLeavingAtClose?.(bar));
    wealth[index] = index === 0 ? rules.startCapital : account.wealth;
    index++;
    if (canCoast && !holdings[0].hasOrder)
      index = coast(account, securities[0].prices, advice, rules.fill, wealth, index);
  }
  return { wealth: wealth.fill(0, index), transactions: account.transactions };
}
