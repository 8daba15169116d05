import type { Prices } from '../signals/adviser.js';
import { Account } from './account.js';
import { Holding } from './holding.js';
import { hasDrifted } from './schedule.js';
import type { SimulatorSettings, TradingCosts } from './settings.js';

// How an account follows advice through bars. At every bar: `fillEarlierOrders`, set the holdings' targets, and
// `fillAtClose`. The simulator does so as bars come, and `replay` over bars that have been.

export type FillRules = TradingCosts &
  Pick<SimulatorSettings, 'fill'> & {
    /** Makes a late fill pay the bars' own bid and ask too, as `fill: 'bidAsk'` does at the close. */
    readonly paysQuotes?: boolean;
    /** Whether positions that have drifted from their targets are traded back to them, as a portfolio's are. */
    readonly rebalances?: boolean;
  };

export function fillsAtClose(fill: FillRules['fill']): boolean {
  return fill === 'close' || fill === 'bidAsk';
}

/** The quote at which an order is filled that was placed after the bar before `bar` had closed. */
export function quoteForOrder(fill: FillRules['fill'], bar: number, prices: Pick<Prices, 'open' | 'close'>): number {
  if (fillsAtClose(fill)) return prices.close.at(bar - 1);
  const open = prices.open.at(bar);
  return fill === 'nextOpen' && open > 0 ? open : prices.close.at(bar);
}

/** A bar's bid and ask are those of its close. Around any other price they lie equally far apart. */
function quote(holding: Holding, price: number, prices: Prices, bar: number, rules: FillRules): void {
  if (rules.fill !== 'bidAsk' && !rules.paysQuotes) {
    holding.quote(price);
    return;
  }
  const bid = prices.bid.at(bar);
  const ask = prices.ask.at(bar);
  if (price === prices.close.at(bar)) holding.quote(price, bid, ask);
  else holding.quote(price, price - (ask - bid) / 2, price + (ask - bid) / 2);
}

export function quoteAtClose(holding: Holding, prices: Prices, bar: number, rules: FillRules): void {
  quote(holding, prices.close.at(bar), prices, bar, rules);
}

const hasOrder = (holding: Holding) => holding.hasOrder;

/** Fills what was advised before `bar`, and values the account at its close. `securities` go with the holdings. */
export function fillEarlierOrders(account: Account, securities: readonly Prices[], bar: number, rules: FillRules) {
  const { holdings } = account;
  const isImmediate = fillsAtClose(rules.fill);
  for (let index = 0; index < holdings.length; index++)
    if (securities[index].ended?.at(bar)) account.drop(holdings[index]);
  if (!isImmediate || holdings.some(hasOrder)) {
    for (let index = 0; index < holdings.length; index++) {
      const prices = securities[index];
      quote(holdings[index], quoteForOrder(rules.fill, bar, prices), prices, isImmediate ? bar - 1 : bar, rules);
    }
    account.trade();
  }
  for (let index = 0; index < holdings.length; index++) quoteAtClose(holdings[index], securities[index], bar, rules);
  account.checkForRuin();
}

/** Fills the new advice if fills are immediate. A session's end is known in advance, so leaving then never waits. */
export function fillAtClose(account: Account, rules: FillRules, isLeavingAtClose = false): void {
  if (rules.rebalances && hasDrifted(account)) for (const holding of account.holdings) holding.followed = Number.NaN;
  if (fillsAtClose(rules.fill) || isLeavingAtClose) account.trade();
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
  fill: FillRules['fill'],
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
export function replay(
  securities: readonly Prices[],
  advice: Advice,
  rules: FillRules & Pick<SimulatorSettings, 'startCapital'>,
): Replay {
  const { firstBar, exposures, isLeavingAtClose } = advice;
  const holdings = securities.map(() => new Holding(rules));
  const account = new Account(rules.startCapital, holdings);
  const isImmediate = fillsAtClose(rules.fill);
  const canCoast = securities.length === 1 && !securities[0].ended && !rules.rebalances;
  const wealth = new Array<number>(exposures[0].length);
  let index = 0;
  while (index < wealth.length && account.debt === undefined) {
    const bar = firstBar + index;
    fillEarlierOrders(account, securities, bar, rules);
    for (let security = 0; security < holdings.length; security++)
      holdings[security].target = exposures[security][index];
    fillAtClose(account, rules, !isImmediate && isLeavingAtClose?.(bar));
    wealth[index] = index === 0 ? rules.startCapital : account.wealth;
    index++;
    if (canCoast && !holdings[0].hasOrder) index = coast(account, securities[0], advice, rules.fill, wealth, index);
  }
  return { wealth: wealth.fill(0, index), transactions: account.transactions };
}
